// The picture on the page: framed for the room that it has, and seen through the reader's camera.

import { orbited, Projection, panned, zoomed } from "./camera.js";
import { darkTheme, eased, Motion, part, write } from "./elements.js";
import { flatten, strokeOf } from "./flatten.js";
import { mixed } from "./geometry.js";
import { Labeller } from "./labels.js";
import { Painter, strokeElement, svgElement } from "./paint.js";
import { RULES } from "./rules.js";
import { load } from "./store.js";

const SAMPLES = {
  line: [
    [0, 8],
    [21, 8],
  ],
  dots: [[14, 8]],
  fill: [
    [5, 3],
    [21, 3],
    [21, 13],
    [5, 13],
  ],
};

/** @param {Item} item */
function legendEntry(item) {
  const stroke = strokeOf(item, [], 1);
  const opacity = stroke.kind === "fill" ? Math.min(1.5 * item.opacity, 0.5) : item.opacity;
  const width = stroke.kind === "dots" ? Math.max(item.width, 2.5) : item.width;
  const sample = strokeElement({ ...stroke, points: SAMPLES[stroke.kind], opacity, width });
  return `<span>${svgElement("svg", { viewBox: "0 0 22 16" }, [sample]).outerHTML}${item.legend}</span>`;
}

/**
 * @param {LabelColumns} columns
 * @returns {Label[]}
 */
function oneByOne({ text, x, y, size, colour, opacity, align, upright }) {
  return text.map((html, k) => ({
    kind: "label",
    html,
    x: x[k],
    y: y[k],
    size: size[k],
    colour: colour[k],
    opacity: opacity[k],
    align: align[k],
    upright: upright[k],
  }));
}

export class Pane {
  /** @type {Picture | null} */
  picture = null;
  /** @type {Extent | null} what is fitted to the frame; it lags behind the picture while that moves */
  extent = null;
  /** @type {"" | "fixed" | "growing"} what a gesture under way does to the frame */
  hold = "";
  /** @type {((x: number) => number) | null} the angle at a place in the frame, in a plot over θ */
  angleAt = null;
  /** @type {Map<string, number>} */
  labelChoices = new Map();
  half = 1; // the pixels to a scene radius, at zoom 1
  glide = new Motion();
  frame = part("frame");
  painter = new Painter(part("sheet"));

  /** @param {Camera} camera */
  constructor(camera) {
    this.home = camera;
    this.camera = camera;
    new ResizeObserver(() => this.draw()).observe(this.frame);
    darkTheme.addEventListener("change", () => this.draw());
  }

  get space() {
    return this.picture?.kind === "space" ? this.picture : null;
  }

  /**
   * Begin anew, with nothing carried over from the last picture.
   * @param {Camera} camera
   */
  restart(camera) {
    [this.home, this.camera, this.extent] = [camera, camera, null];
    this.labelChoices.clear();
    part("note").style.minHeight = "";
    this.glide.stop();
  }

  /** @param {Picture | null} picture */
  show(picture) {
    this.picture = picture;
    const legends = this.space?.items.filter((item) => item.legend) ?? [];
    write(part("legend"), legends.map(legendEntry).join(""));
    const note = part("note");
    write(note, this.space?.note ?? "");
    note.style.minHeight = `${note.offsetHeight}px`; // a shorter note leaves the picture where it is
    this.frame.dataset.kind = this.space ? "space" : "chart";
    this.frame.setAttribute("aria-label", picture?.description ?? "No picture");
    this.reframe();
  }

  /** @param {Pane["hold"]} hold */
  setHold(hold) {
    if (hold === this.hold) return;
    this.hold = hold;
    this.reframe();
  }

  reframe() {
    const { space, extent: from } = this;
    this.glide.stop();
    const to = space && new Projection(this.camera, space).extent(space.plan ?? space.items);
    if (!from || !to || to.every((x, k) => x === from[k])) {
      this.extent = to;
    } else if (this.hold === "growing") {
      this.extent = from.map((x, k) => (k % 4 < 2 ? Math.min : Math.max)(x, to[k]));
    } else if (!this.hold) {
      this.glide.start(0.3, (share) => {
        this.extent = share < 1 ? mixed(from, to, eased(share)) : to;
        this.draw();
      });
      return;
    }
    this.draw();
  }

  /**
   * Follow a drag of so many pixels.
   * @param {Point} shift
   * @param {boolean} orbit otherwise, and in the plane, it pans
   */
  drag([dx, dy], orbit) {
    const { camera } = this;
    const pixels = this.half * camera.zoom;
    const turns = orbit && this.space?.dim === 3;
    this.camera = turns ? orbited(camera, -0.4 * dx, 0.4 * dy) : panned(camera, -dx / pixels, dy / pixels);
    this.reframe();
  }

  /**
   * @param {number} factor
   * @param {Point} [at] the place in the frame to hold still
   */
  zoom(factor, at) {
    const { width, height } = this.frame.getBoundingClientRect();
    const about = at ? [(at[0] - width / 2) / this.half, (height / 2 - at[1]) / this.half] : [0, 0];
    this.camera = zoomed(this.camera, factor, about);
    this.draw();
  }

  reset() {
    this.restart(this.home);
    this.reframe();
  }

  draw() {
    const { width, height } = this.frame.getBoundingClientRect();
    const { picture, extent } = this;
    if (!width || !height) return;
    const em = Number.parseFloat(getComputedStyle(this.frame).fontSize);
    this.frame.setAttribute("aria-busy", String(this.glide.request !== 0));
    part("reset").hidden = this.camera === this.home;
    this.angleAt = null;
    this.painter.sheet.style.cssText = "";
    if (picture?.kind === "chart") this.drawChart(picture, width, height, em);
    else if (picture && extent) this.drawSpace(picture, extent, [width, height], em);
    else this.painter.paint([]);
  }

  /**
   * @param {Space} space
   * @param {Extent} extent
   * @param {Point} size
   * @param {number} em
   */
  drawSpace(space, extent, size, em) {
    const projection = new Projection(this.camera, space);
    projection.fit(extent, size, em);
    this.half = projection.half;
    const { marks, shapes } = flatten(space.items, projection, em);
    const labels = new Labeller(shapes, size, projection.origin, em, this.labelChoices).run();
    this.painter.paint([...marks, ...labels]);
  }

  /**
   * Take the layout that fills most of the frame, with its text near the size of `em`.
   * @param {Chart} chart
   * @param {number} width
   * @param {number} height
   * @param {number} em
   */
  drawChart({ layouts }, width, height, em) {
    const scaleOf = (/** @type {Layout} */ layout) => Math.min(width / layout.width, height / layout.height);
    const merit = (/** @type {Layout} */ layout) => {
      const scale = scaleOf(layout);
      return (
        Math.log(layout.width * layout.height * scale ** 2) -
        Math.abs(Math.log((scale * RULES.baseFont) / em))
      );
    };
    const layout = layouts.reduce((best, next) => (merit(next) > merit(best) ? next : best));
    const [scale, cursor] = [scaleOf(layout), layout.cursor];
    const [left, top] = [(width - scale * layout.width) / 2, (height - scale * layout.height) / 2];
    const move = `translate(${left}px,${top}px) scale(${scale})`;
    this.painter.sheet.style.cssText = `width:${layout.width}px;height:${layout.height}px;transform:${move}`;
    const { marks, labels } = load(darkTheme.matches ? layout.dark : layout.light);
    this.painter.paint([...marks, ...oneByOne(labels)]);
    if (cursor) {
      this.angleAt = (x) => ((x - left) / scale - cursor[0]) / cursor[1];
      this.frame.dataset.kind = "cursor";
    }
  }
}
