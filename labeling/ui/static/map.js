// One interactive map: a Plotly figure of the whole page, with the map inside it following the camera.

import { loadAssets } from "./assets.js";
import { camera } from "./camera.js";
import { positionCard, showCard } from "./card.js";
import { button, changed, element } from "./dom.js";
import { listenForGestures } from "./gestures.js";

const CLICK_RADIUS = 8;
const TILE_WARNING = "Some map tiles could not be loaded. Check the address and the connection, or choose another basemap.";

class MapView {
  constructor(parent) {
    const part = (className, properties) => element("div", { className, ...properties });
    const zoom = (factor) => () => {
      this.move({ factor });
      this.release();
    };
    this.title = element("strong");
    this.caption = element("span", { className: "bl-caption" });
    this.tools = element(
      "div",
      { className: "bl-row" },
      button("+", zoom(1.5), { ariaLabel: "Zoom in" }),
      button("−", zoom(1 / 1.5), { ariaLabel: "Zoom out" }),
      button("Reset view", () => this.act({ kind: "reset" })),
    );
    this.plot = part("bl-plot");
    this.badges = part("bl-badges");
    this.surface = part("bl-surface", { tabIndex: 0, role: "group", ariaLabel: "Map. Arrow keys pan; + and - zoom." });
    this.surface.append(this.plot, this.badges);
    this.warnings = part("bl-warnings", { role: "alert" });
    this.tooltip = part("bl-tooltip", { hidden: true, role: "tooltip" });
    this.card = part("bl-card", { hidden: true, role: "dialog", ariaLabel: "Selected place" });
    this.stage = element("div", { className: "bl-stage" }, this.surface, this.warnings, this.tooltip, this.card);
    this.notes = part("bl-notes");
    const header = element("div", { className: "bl-header" }, this.title, this.caption, this.tools);
    this.root = element("div", { className: "bl-map", ariaBusy: "true" }, header, this.stage, this.notes);
    parent.append(this.root);

    listenForGestures(this.surface, this);
    this.root.addEventListener("keydown", (event) => event.key === "Escape" && this.act({ kind: "select", id: null }));
    const tileFailed = ({ target }) => {
      target.dataset.failed = target.href.baseVal;
      this.showWarnings();
    };
    this.plot.addEventListener("error", tileFailed, true);
    const unwatch = camera.watch(() => (this.root.isConnected ? this.follow() : unwatch()));
    new ResizeObserver(() => this.fit()).observe(this.root);
  }

  async update(component) {
    this.component = component;
    const Plotly = await loadAssets(component.data.assets);
    if (this.component !== component || !this.root.isConnected) return;
    const data = (this.data = component.data);
    this.root.id = data.main ? "bl-main" : "bl-rival";
    this.tools.hidden = !data.main;
    this.title.textContent = data.title;
    this.caption.textContent = this.caption.title = data.caption;
    this.notes.textContent = this.notes.title = data.notes.join(" ");
    if (changed(this.plot, data.drawing)) Plotly.react(this.plot, data.figure.data, data.figure.layout, data.config);
    if (data.main) camera.adopt(data.view, data.answered);
    this.follow();
    this.showBadges();
    this.showWarnings();
    showCard(this.card, data.card, (action) => this.act(action));
    this.fit();
  }

  get middle() {
    const [x0, y0, x1, y1] = this.data.frame.box;
    return [(x0 + x1) / 2, (y0 + y1) / 2];
  }

  // A page that is larger than its place in the window is scaled down as a whole, text included.
  fit() {
    if (!this.data) return;
    const { width, height } = this.data.figure.layout;
    const room = Math.max(innerHeight - this.data.reserved, 380);
    this.scale = Math.min(1, this.root.clientWidth / width, room / height);
    const size = [width * this.scale, height * this.scale];
    Object.assign(this.surface.style, { width: `${width}px`, height: `${height}px` });
    this.surface.style.transform = this.scale < 0.999 ? `scale(${this.scale})` : "";
    Object.assign(this.stage.style, { width: `${size[0]}px`, height: `${size[1]}px` });
    const [x0, y0, x1] = this.data.frame.box.map((value) => value * this.scale);
    Object.assign(this.warnings.style, { left: `${x0 + 6}px`, top: `${y0 + 6}px`, width: `${x1 - x0 - 12}px` });
    const anchor = this.data.card?.point ?? this.middle;
    if (this.data.card) positionCard(this.card, [anchor[0] * this.scale, anchor[1] * this.scale], size);
  }

  // Until the server has labeled the camera's view, the old map is shifted there and its labels are dimmed.
  follow() {
    if (!this.data) return;
    const shift = camera.transformFrom(this.data.view);
    this.root.ariaBusy = String(Boolean(shift));
    const [x, y] = this.middle;
    const transform = shift
      ? `translate(${x + shift.dx}px, ${y + shift.dy}px) scale(${shift.factor}) translate(${-x}px, ${-y}px)`
      : "";
    for (const layer of this.plot.querySelectorAll(".shapelayer, .imagelayer")) layer.style.transform = transform;
  }

  showBadges() {
    const badge = (className, [x0, y0, x1, y1]) => {
      const node = element("div", { className });
      Object.assign(node.style, { left: `${x0}px`, top: `${y0}px`, width: `${x1 - x0}px`, height: `${y1 - y0}px` });
      return node;
    };
    const nodes = this.data.labels.filter((label) => label.pinned).map((label) => badge("bl-pinned", label.box));
    const [x, y] = this.data.card?.point ?? [];
    if (x !== undefined) nodes.push(badge("bl-selected", [x - 10, y - 10, x + 10, y + 10]));
    this.badges.replaceChildren(...nodes);
  }

  showWarnings() {
    const failed = [...this.plot.querySelectorAll("image")].filter((tile) => tile.dataset.failed === tile.href.baseVal);
    for (const tile of this.plot.querySelectorAll("image")) tile.style.display = failed.includes(tile) ? "none" : "";
    const warnings = [...this.data.warnings, ...(failed.length ? [TILE_WARNING] : [])];
    this.warnings.replaceChildren(...warnings.map((text) => element("p", { dir: "auto" }, text)));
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

  // The place whose label or dot is at the point. A labeled place wins over a dot just as near.
  placeAt([x, y]) {
    if (!this.data || this.root.ariaBusy === "true") return null;
    const label = this.data.labels.find(({ box }) => x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3]);
    if (label || !this.contains([x, y])) return label ?? null;
    let [nearest, least] = [null, CLICK_RADIUS];
    for (const [id, name, category, placeX, placeY, chosen] of this.data.targets) {
      const distance = Math.hypot(placeX - x, placeY - y) - (chosen ? 1.5 : 0);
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
    positionCard(this.tooltip, [point[0] * this.scale, point[1] * this.scale], size);
  }

  click(point) {
    this.tooltip.hidden = true;
    this.act({ kind: "select", id: this.placeAt(point)?.id ?? null });
  }

  move({ about = this.middle, ...motion }) {
    this.tooltip.hidden = true;
    camera.move({ ...motion, about: [about[0] - this.middle[0], about[1] - this.middle[1]] }, this.data.scales);
  }

  release() {
    const gesture = camera.release();
    if (gesture) this.component.setStateValue("gesture", gesture);
  }

  act(action) {
    this.component.setTriggerValue("action", action);
  }
}

export default function (component) {
  const parent = component.parentElement;
  if (!parent.mapView?.root.isConnected) parent.mapView = new MapView(parent);
  parent.mapView.update(component);
}
