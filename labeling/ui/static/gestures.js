// Turns pointer, wheel and keyboard input on a map into moves, releases and clicks. Points are page pixels.
// A magnified page is only scrolled, so that reading it cannot change the map.

import { DRAG_THRESHOLD } from "./drags.js";

const PAUSE_MS = 120; // A wheel or a key has no release, so a pause ends its gesture.
const KEYS = {
  ArrowLeft: { dx: 40 },
  ArrowRight: { dx: -40 },
  ArrowUp: { dy: 40 },
  ArrowDown: { dy: -40 },
  "+": { factor: 1.5 },
  "=": { factor: 1.5 },
  "-": { factor: 1 / 1.5 },
};

export function listenForGestures(surface, map) {
  const { stage } = map;
  const pointers = new Map();
  let dragging = false;
  let timer;

  function step(motion) {
    map.move(motion);
    clearTimeout(timer);
    timer = setTimeout(() => dragging || map.release(), PAUSE_MS);
  }

  surface.addEventListener("pointerdown", (event) => {
    const point = stage.pointOf(event);
    if (event.button !== 0) return;
    pointers.set(event.pointerId, { point, onMap: stage.magnified || map.contains(point) });
    surface.setPointerCapture(event.pointerId);
  });

  surface.addEventListener("pointermove", (event) => {
    const point = stage.pointOf(event);
    const pointer = pointers.get(event.pointerId);
    if (!pointer?.onMap) return map.hover(point);
    const [dx, dy] = [point[0] - pointer.point[0], point[1] - pointer.point[1]];
    if (!dragging && Math.hypot(dx, dy) < DRAG_THRESHOLD) return;
    dragging = true;
    if (stage.magnified) return stage.root.scrollBy(-dx * stage.scale, -dy * stage.scale);
    const other = [...pointers.values()].find((each) => each !== pointer && each.onMap)?.point;
    if (other) {
      const span = (from) => Math.max(Math.hypot(from[0] - other[0], from[1] - other[1]), 1);
      map.move({ factor: span(point) / span(pointer.point), about: other });
    } else {
      map.move({ dx, dy });
    }
    pointer.point = point;
  });

  for (const type of ["pointerup", "pointercancel"]) {
    surface.addEventListener(type, (event) => {
      if (!pointers.delete(event.pointerId) || [...pointers.values()].some((each) => each.onMap)) return;
      if (dragging) map.release();
      else if (type === "pointerup") map.click(stage.pointOf(event));
      dragging = false;
    });
  }

  surface.addEventListener("pointerleave", () => map.hover(null));

  surface.addEventListener(
    "wheel",
    (event) => {
      const about = stage.pointOf(event);
      if (stage.magnified || !map.contains(about)) return;
      event.preventDefault();
      const pixels = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      step({ factor: 2 ** (-Math.min(Math.max(pixels, -300), 300) / 300), about });
    },
    { passive: false },
  );

  surface.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === surface) return map.enter();
    if (!KEYS[event.key] || stage.magnified || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    step(KEYS[event.key]);
  });
}
