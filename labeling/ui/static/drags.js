// Dragging one thing on a map, with the pointer or the arrow keys. Points and boxes are in page pixels.

export const DRAG_THRESHOLD = 4;
export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export function putAt(node, [x0, y0, x1, y1]) {
  Object.assign(node.style, { left: `${x0}px`, top: `${y0}px`, width: `${x1 - x0}px`, height: `${y1 - y0}px` });
  return node;
}

// The box, moved by as much of the offset as keeps it within the bounds.
export function movedWithin([x0, y0, x1, y1], offset, bounds) {
  const dx = Math.min(Math.max(offset[0], bounds[0] - x0), bounds[2] - x1);
  const dy = Math.min(Math.max(offset[1], bounds[1] - y0), bounds[3] - y1);
  return [x0 + dx, y0 + dy, x1 + dx, y1 + dy];
}

// `hold` gets the offset and the start. A press that `accepts` turns down is left to the map. Returns a way to give up.
export function listenForDrags(node, stage, { accepts = () => true, hold, drop, cancel, click }) {
  let start = null;
  let dragging = false;
  const end = (then) => {
    if (start) then?.(start);
    [start, dragging] = [null, false];
  };
  node.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || !accepts(event)) return;
    event.stopPropagation();
    node.setPointerCapture(event.pointerId);
    start = stage.pointOf(event);
  });
  node.addEventListener("pointermove", (event) => {
    if (!start) return;
    event.stopPropagation();
    const offset = stage.pointOf(event).map((value, axis) => value - start[axis]);
    dragging ||= Math.hypot(...offset) >= DRAG_THRESHOLD;
    if (dragging) hold(offset, start);
  });
  node.addEventListener("pointerup", () => end(dragging ? drop : click));
  node.addEventListener("pointercancel", () => end(cancel));
  return () => end(cancel);
}
