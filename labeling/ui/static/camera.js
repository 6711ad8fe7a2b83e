// The view that all maps on the page share: a point of the projected plane, and pixels per unit.
//
// The camera moves with the hand at once. Each map shifts its last drawing to match, and the server's view is
// only adopted when no gesture is under way or unanswered, so a slow answer can never pull the map back.

const listeners = new Set();
let view = null;
let gesturing = false;

export const camera = {
  get isMoving() {
    return gesturing;
  },

  get view() {
    return { x: view.x, y: view.y, scale: view.scale, projection: view.projection };
  },

  watch(node, listener) {
    const call = () => (node.isConnected ? listener() : listeners.delete(call));
    listeners.add(call);
  },

  // Move by (dx, dy) pixels, then zoom about a point given in pixels from the frame's middle.
  move({ dx = 0, dy = 0, factor = 1, about = [0, 0] }) {
    const scale = Math.min(Math.max(view.scale * factor, view.scales[0]), view.scales[1]);
    const x = view.x + (about[0] - dx) / view.scale - about[0] / scale;
    const y = view.y + (about[1] - dy) / view.scale - about[1] / scale;
    const clamp = (value) => Math.min(Math.max(value, -view.reach), view.reach);
    view = { ...view, scale, x: view.wraps ? x : clamp(x), y: clamp(y) };
    gesturing = true;
    for (const listener of listeners) listener();
  },

  // Ends a gesture, and returns what to tell the server, if anything.
  release() {
    if (!gesturing) return null;
    gesturing = false;
    return this.view;
  },

  adopt(serverView) {
    if (!gesturing) view = serverView;
  },

  // The scale and shift that carry a drawing of the view `drawn` to the camera's view, or null if none can.
  shiftFrom(drawn) {
    if (view?.projection !== drawn.projection) return null;
    let east = drawn.x - view.x;
    if (view.wraps) east -= Math.round(east);
    const [factor, dx, dy] = [view.scale / drawn.scale, east * view.scale, (drawn.y - view.y) * view.scale];
    return { factor, dx, dy, none: Math.abs(factor - 1) < 1e-6 && Math.hypot(dx, dy) < 0.01 };
  },
};

// That shift as a matrix, for a drawing whose frame had its middle at `from` on a page that has it at `to`.
export function transformOf({ factor, dx, dy }, from, to) {
  return new DOMMatrix().translate(to[0] + dx, to[1] + dy).scale(factor).translate(-from[0], -from[1]);
}
