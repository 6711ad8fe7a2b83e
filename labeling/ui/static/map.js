// One interactive map: the ground and the places, which follow the camera, and the labels over them.

import { loadFonts } from "./assets.js";
import { camera } from "./camera.js";
import { Card } from "./card.js";
import { Differences } from "./differences.js";
import { appearing, changed, element } from "./dom.js";
import { putAt } from "./drags.js";
import { listenForGestures } from "./gestures.js";
import { Handles } from "./handles.js";
import { Header } from "./header.js";
import { InsetHandles } from "./insets.js";
import { Layer, Plot } from "./layer.js";
import { link } from "./link.js";
import { Messages } from "./messages.js";
import { Picker } from "./picker.js";
import { Stage } from "./stage.js";

const CLICK_RADIUS = 8;
const NOTHING = { items: [] };
const KEYS = "Arrow keys pan, + and - zoom. Enter goes to the labels, and Escape leaves them.";

class MapView {
  constructor(parent, role) {
    this.role = role;
    this.surface = element("div", { className: "bl-surface", tabIndex: 0, role: "group", ariaLabel: `Map. ${KEYS}` });
    this.tooltip = element("div", { className: "bl-tooltip", hidden: true, role: "tooltip" });
    this.card = new Card((id) => (this.handles.nodes.get(id) ?? this.surface).focus({ preventScroll: true }), () => this.fit());
    this.stage = new Stage(this.surface, this.tooltip, this.card.root);
    this.ground = new Layer("bl-base", () => this.showMessages());
    this.routes = new Layer("bl-routes");
    this.dots = new Plot("bl-dots");
    this.names = new Layer("bl-names");
    this.insetGround = new Layer("bl-inset-ground");
    this.insetNames = new Layer("bl-inset-names");
    this.page = new Layer("bl-page");
    this.ring = element("div", { className: "bl-selected", hidden: true });
    this.insets = new InsetHandles(this);
    this.handles = new Handles(this);
    this.picker = new Picker(this);
    const layers = [this.ground, this.routes, this.dots, this.names, this.insetGround, this.insetNames, this.page];
    const controls = [this.insets, this.handles, this.picker];
    this.surface.append(...[...layers, ...controls].map(({ root }) => root), this.ring);
    this.header = new Header(this);
    this.messages = new Messages(() => this.surface.focus({ preventScroll: true }));
    this.differences = new Differences(this.messages.notes);
    this.messages.root.append(this.differences.root);
    const parts = [this.header.root, this.picker.prompt, element("div", { className: "bl-keys" }, KEYS), this.stage.root, this.messages.root];
    this.root = parent.appendChild(element("div", { className: "bl-map", id: `bl-${role}`, ariaBusy: "true" }, ...parts));

    listenForGestures(this.surface, this);
    this.root.addEventListener("keydown", ({ key }) => key === "Escape" && (this.picker.action ? this.picker.stop() : this.select(null)));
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
    // Drawing the ground would make a gesture stutter.
    if (!camera.isMoving) {
      this.ground.show(link.ground.base);
      this.dots.show(link.dots[data.dots]);
    }
    this.names.show(link.ground.names[this.role] ?? NOTHING);
    const hasInsetGround = link.ground.insets?.stamp === data.insetsStamp;
    this.insetGround.show(hasInsetGround ? link.ground.insets : data.blankInsets);
    this.insetNames.show((hasInsetGround && link.ground.names[this.role]?.insets) || NOTHING);
    this.insets.show(data);
    this.surface.style.background = link.ground.base.color ?? "";
    if (!link.acting) this.handles.rest();
    this.follow();
    this.showMessages();
  }

  draw(data) {
    this.data = data;
    this.header.show(data);
    this.differences.show(data.differences);
    this.showScreen(link.snapshot.screen);
    if (changed(this.page, data.drawing)) {
      this.page.show({ items: data.page });
      this.routes.show({ items: data.routes, view: data.view, middle: this.middle });
      this.handles.show(data.labels);
    }
    const [x, y] = data.card?.point ?? [];
    putAt(this.ring, [x - 10, y - 10, x + 10, y + 10]).hidden = x === undefined;
    this.card.show(data.card);
    this.fit();
  }

  // In a narrow window a screen's panel lies below the map, where choosing it would seem to do nothing.
  async showScreen(screen) {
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

  fit() {
    if (!this.data || !this.root.clientWidth) return;
    this.stage.fit(this.data.size, [this.root.clientWidth, Math.max(innerHeight - link.snapshot.reserved, 380)]);
    this.root.style.setProperty("--bl-page", `${this.stage.width}px`);
    if (this.data.card) this.stage.putBeside(this.card.root, this.data.card.point ?? this.middle);
  }

  toggleMagnified() {
    this.stage.magnified = !this.stage.magnified;
    this.fit();
    this.stage.scrollTo(this.data.card?.point ?? this.middle);
    this.fit();
    return this.stage.magnified;
  }

  // Until the server has labeled the camera's view, the old map is shifted there and its labels are dimmed.
  follow() {
    if (!this.data) return;
    const shift = camera.shiftFrom(this.data.view);
    this.shifted = Boolean(shift && !shift.none);
    this.root.classList.toggle("bl-shifted", this.shifted);
    this.root.ariaBusy = String(this.shifted || link.acting || this.data !== link.snapshot.maps[this.role]);
    for (const layer of [this.ground, this.routes, this.dots, this.names]) layer.follow(this.middle);
  }

  showMessages() {
    this.messages.show(this.data, { main: this.role === "main", tilesFailed: this.ground.tilesFailed });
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
    const isUnderInset = ([, , , x, y]) => this.data.insets.some((box) => holds(box, [x, y]));
    return [...this.data.targets, ...(matrix ? content.targets.map(shifted).filter((each) => !isUnderInset(each)) : [])];
  }

  // The place whose label or dot is at the point. A labeled place wins over a dot just as near.
  placeAt([x, y]) {
    if (!this.data || this.shifted) return null;
    const label = this.data.labels.find(({ box, grip }) => holds(box, [x, y]) || holds(grip, [x, y]));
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
    this.stage.putBeside(this.tooltip, point);
  }

  click(point) {
    if (this.picker.action) this.picker.pick(point);
    else this.select(this.placeAt(point)?.id ?? null);
  }

  // By keyboard, the middle of the frame stands for the pointer.
  enter() {
    if (this.picker.action) this.picker.pick(this.middle);
    else this.handles.enter();
  }

  leave() {
    this.select(null);
    this.surface.focus({ preventScroll: true });
  }

  select(id, { focus = false } = {}) {
    this.tooltip.hidden = true;
    if (focus) Card.focusNext = id;
    if (id || this.selected) link.act({ kind: "select", id });
  }

  move({ about = this.middle, ...motion }) {
    this.tooltip.hidden = true;
    camera.move({ ...motion, about: [about[0] - this.middle[0], about[1] - this.middle[1]] });
  }

  release() {
    const view = camera.release();
    if (view) link.act({ kind: "pan", ...view });
  }
}

const holds = (box, [x, y]) => x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];

export default function ({ parentElement, data }) {
  if (!parentElement.mapView?.root.isConnected) parentElement.mapView = new MapView(parentElement, data.role);
}
