// The view that all maps on the page share: a point of the projected plane, and pixels per unit.
//
// The camera moves with the hand at once. Each map shifts its last drawing to match, and the server's view is
// only adopted once it answers the latest gesture, so a slow answer can never pull the map back.

const listeners = new Set();
let view = null;
let gesturing = false;
let awaited = 0;

function announce() {
  for (const listener of listeners) listener();
}

export const camera = {
  get view() {
    return view;
  },

  watch(listener) {
    listeners.add(listener);
    return () => listeners.delete(listener);
  },

  // Move by (dx, dy) pixels, then zoom about a point given in pixels from the frame's middle.
  move({ dx = 0, dy = 0, factor = 1, about = [0, 0] }, [smallest, largest]) {
    const scale = Math.min(Math.max(view.scale * factor, smallest), largest);
    const x = view.x + (about[0] - dx) / view.scale - about[0] / scale;
    const y = view.y + (about[1] - dy) / view.scale - about[1] / scale;
    const mercator = view.projection === "mercator";
    const clamp = (value, limit) => Math.min(Math.max(value, -limit), limit);
    view = { ...view, scale, x: mercator ? x : clamp(x, 0.25), y: clamp(y, mercator ? 1.8 : 0.25) };
    gesturing = true;
    announce();
  },

  // Ends a gesture, and returns what to tell the server, if anything.
  release() {
    if (!gesturing) return null;
    gesturing = false;
    awaited = Math.max(Date.now(), awaited + 1);
    return { ...view, number: awaited };
  },

  adopt(serverView, answered) {
    if (!gesturing && answered >= awaited) view = serverView;
    announce();
  },

  // The scale and shift that carry a drawing of the view `drawn` to the camera's view, or null if none is needed.
  transformFrom(drawn) {
    if (!view || view.projection !== drawn.projection) return null;
    let east = drawn.x - view.x;
    if (view.projection === "mercator") east -= Math.round(east);
    const [factor, dx, dy] = [view.scale / drawn.scale, east * view.scale, (drawn.y - view.y) * view.scale];
    return Math.abs(factor - 1) < 1e-6 && Math.hypot(dx, dy) < 0.01 ? null : { factor, dx, dy };
  },
};
