// One interactive map: Plotly figures of the ground and the places, which follow the camera, and the labels over them.

import { loadFonts } from "./assets.js";
import { camera } from "./camera.js";
import { Card, putBeside } from "./card.js";
import { appearing, button, changed, element } from "./dom.js";
import { listenForGestures } from "./gestures.js";
import { Handles, putAt } from "./handles.js";
import { Overlay, Plot } from "./layer.js";
import { link } from "./link.js";
import { Messages } from "./messages.js";

const CLICK_RADIUS = 8;
const NO_NAMES = { items: [] };

class MapView {
  constructor(parent, role) {
    this.role = role;
    this.act = link.act;
    const part = (className, properties, ...children) => element("div", { className, ...properties }, ...children);
    const zoom = (factor) => () => {
      this.move({ factor });
      this.release();
    };
    this.title = element("strong");
    this.caption = element("span", { className: "bl-caption" });
    this.widen = button("", () => this.act({ kind: link.snapshot.fitsWindow ? "fill" : "fit" }), { hidden: true });
    const zooms = [button("+", zoom(1.5), { ariaLabel: "Zoom in" }), button("−", zoom(1 / 1.5), { ariaLabel: "Zoom out" })];
    const reset = button("Reset view", () => this.act({ kind: "reset" }));
    const tools = part("bl-row", { hidden: role !== "main" }, this.widen, ...zooms, reset);
    this.ground = new Plot("bl-base", () => this.showMessages());
    this.names = new Overlay("bl-names");
    this.dots = new Plot("bl-dots");
    this.page = new Overlay("bl-page");
    this.handles = new Handles(this);
    this.ring = part("bl-selected", { hidden: true });
    this.surface = part("bl-surface", { tabIndex: 0, role: "group", ariaLabel: "Map. Arrow keys pan; + and - zoom." });
    this.surface.append(this.ground.root, this.dots.root, this.names.root, this.page.root, this.ring, this.handles.root);
    this.tooltip = part("bl-tooltip", { hidden: true, role: "tooltip" });
    this.card = new Card((id) => (this.handles.nodes.get(id) ?? this.surface).focus({ preventScroll: true }));
    this.stage = part("bl-stage", {}, this.surface, this.tooltip, this.card.root);
    this.messages = new Messages(() => this.surface.focus({ preventScroll: true }));
    const header = part("bl-header", {}, this.title, this.caption, tools);
    this.root = part("bl-map", { id: `bl-${role}`, ariaBusy: "true" }, header, this.stage, this.messages.root);
    parent.append(this.root);

    listenForGestures(this.surface, this);
    this.root.addEventListener("keydown", (event) => event.key === "Escape" && this.select(null));
    camera.watch(this.root, () => this.follow());
    link.watch(this.root, () => this.update());
    new ResizeObserver(() => this.fit()).observe(this.root);
    this.update();
  }

  async update() {
    const data = link.snapshot?.maps[this.role];
    if (!data) return;
    if (data !== this.data) {
      await loadFonts(data.fonts);
      if (data !== link.snapshot.maps[this.role] || !this.root.isConnected) return;
      if (data !== this.data) this.draw(data);
    }
    // Drawing a figure would make a gesture stutter.
    if (!camera.isMoving) {
      this.ground.show(link.ground.base);
      this.dots.show(link.dots[data.dots]);
    }
    this.names.show(link.ground.names[this.role] ?? NO_NAMES);
    this.surface.style.background = link.ground.base.color ?? "";
    if (!link.acting) this.handles.rest();
    this.follow();
    this.showMessages();
  }

  draw(data) {
    const { screen, fitsWindow } = link.snapshot;
    this.data = data;
    this.title.textContent = data.title;
    this.caption.textContent = this.caption.title = data.caption;
    this.enter(screen);
    this.widen.hidden = screen !== "Map" || link.snapshot.stacked;
    this.widen.textContent = fitsWindow ? "Widen the page" : "Fit the window";
    if (changed(this.page, data.drawing)) {
      this.page.show({ items: data.page });
      this.handles.show(data.labels);
    }
    const [x, y] = data.card?.point ?? [];
    putAt(this.ring, [x - 10, y - 10, x + 10, y + 10]).hidden = x === undefined;
    this.card.show(data.card);
    this.fit();
  }

  // In a narrow window a screen's panel lies below the map, where choosing it would seem to do nothing.
  async enter(screen) {
    const isNew = (this.root.dataset.screen ?? screen) !== screen;
    this.root.dataset.screen = screen;
    if (!isNew || !link.snapshot.stacked || ["Compare", "Map"].includes(screen)) return;
    if (await appearing(`.st-key-bl-panel-${screen}`)) this.root.scrollIntoView({ behavior: "smooth" });
  }

  get middle() {
    const [x0, y0, x1, y1] = this.data.frame.box;
    return [(x0 + x1) / 2, (y0 + y1) / 2];
  }

  get selected() {
    return link.snapshot.maps.main.card?.id ?? null;
  }

  // A page that is larger than its place in the window is scaled down as a whole, text included.
  fit() {
    if (!this.data || !this.root.clientWidth) return;
    const [width, height] = this.data.size;
    const room = Math.max(innerHeight - link.snapshot.reserved, 380);
    this.scale = Math.min(1, this.root.clientWidth / width, room / height);
    const size = [width * this.scale, height * this.scale];
    Object.assign(this.surface.style, { width: `${width}px`, height: `${height}px` });
    this.surface.style.transform = this.scale < 0.998 ? `scale(${this.scale})` : "";
    Object.assign(this.stage.style, { width: `${size[0]}px`, height: `${size[1]}px` });
    this.root.style.setProperty("--bl-page", `${size[0]}px`);
    const anchor = this.data.card?.point ?? this.middle;
    if (this.data.card) putBeside(this.card.root, [anchor[0] * this.scale, anchor[1] * this.scale], size);
  }

  // Until the server has labeled the camera's view, the old map is shifted there and its labels are dimmed.
  follow() {
    if (!this.data) return;
    const shift = camera.shiftFrom(this.data.view);
    this.shifted = Boolean(shift && !shift.none);
    this.root.classList.toggle("bl-shifted", this.shifted);
    this.root.ariaBusy = String(this.shifted || link.acting || this.data !== link.snapshot.maps[this.role]);
    for (const layer of [this.ground, this.dots, this.names]) layer.follow(this.middle);
  }

  showMessages() {
    this.messages.show(this.data, { main: this.role === "main", tilesFailed: this.ground.tilesFailed });
  }

  pointOf(event) {
    const { left, top } = this.surface.getBoundingClientRect();
    return [(event.clientX - left) / this.scale, (event.clientY - top) / this.scale];
  }

  contains([x, y]) {
    if (!this.data) return false;
    const [x0, y0, x1, y1] = this.data.frame.box;
    if (this.data.frame.shape === "circle") return Math.hypot(x - this.middle[0], y - this.middle[1]) <= (x1 - x0) / 2;
    return x >= x0 && x <= x1 && y >= y0 && y <= y1;
  }

  // The markers and dots, as [id, name, category, x, y].
  get targets() {
    const { content, matrix } = this.dots;
    const shifted = ([id, name, category, x, y]) => [id, name, category, x * matrix.a + matrix.e, y * matrix.d + matrix.f];
    return [...this.data.targets, ...(matrix ? content.targets.map(shifted) : [])];
  }

  // The place whose label or dot is at the point. A labeled place wins over a dot just as near.
  placeAt([x, y]) {
    if (!this.data || this.shifted) return null;
    const holds = (box) => x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
    const label = this.data.labels.find(({ box, grip }) => holds(box) || holds(grip));
    if (label || !this.contains([x, y])) return label ?? null;
    let [nearest, least] = [null, CLICK_RADIUS];
    for (const [id, name, category, placeX, placeY] of this.targets) {
      const distance = Math.hypot(placeX - x, placeY - y) - (this.handles.nodes.has(id) ? 1.5 : 0);
      if (distance < least) [nearest, least] = [{ id, name, category }, distance];
    }
    return nearest;
  }

  hover(point) {
    const place = point && this.placeAt(point);
    this.surface.style.cursor = place ? "pointer" : point && this.contains(point) ? "grab" : "";
    this.tooltip.hidden = !place || place.id === this.data.card?.id;
    if (this.tooltip.hidden) return;
    const category = element("span", { className: "bl-muted", dir: "auto" }, place.category);
    this.tooltip.replaceChildren(element("strong", { dir: "auto" }, place.name), category);
    const size = [this.stage.clientWidth, this.stage.clientHeight];
    putBeside(this.tooltip, [point[0] * this.scale, point[1] * this.scale], size);
  }

  click(point) {
    this.select(this.placeAt(point)?.id ?? null);
  }

  select(id, { focus = false } = {}) {
    this.tooltip.hidden = true;
    if (focus) Card.focusNext = id;
    if (id || this.selected) this.act({ kind: "select", id });
  }

  move({ about = this.middle, ...motion }) {
    this.tooltip.hidden = true;
    camera.move({ ...motion, about: [about[0] - this.middle[0], about[1] - this.middle[1]] });
  }

  release() {
    const view = camera.release();
    if (view) this.act({ kind: "pan", ...view });
  }
}

export default function ({ parentElement, data }) {
  if (!parentElement.mapView?.root.isConnected) parentElement.mapView = new MapView(parentElement, data.role);
}
