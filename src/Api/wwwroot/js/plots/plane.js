/** @import { Box, Vector } from "../types.js" */
/** @import { Domain } from "../search/domain.js" */
import { svg } from "../dom.js";
import { coordinate } from "../format.js";
import { boxAround } from "../search/viewport.js";
import { ticksFor } from "./ticks.js";

const side = 360;
const margin = { left: 72, top: 8, right: 22, bottom: 42 };
// Browsers draw in single precision, so a shape that reaches much further than this lands in the wrong place.
const reach = 30_000;
const mostNumbers = 30;
const leastBox = 4;

/** A square plot in SVG, drawn on in the problem's own coordinates. Its colours come from the style sheet. */
export class Plane {
  #view;
  #marks = svg("svg", { width: side, height: side });

  /**
   * @param {Box} view The two ranges shown.
   * @param {string[]} names Of the axes. An axis with an empty name has no scale.
   * @param {string} description
   */
  constructor(view, names, description) {
    this.#view = view;
    const viewBox = [-margin.left, -margin.top, side + margin.left + margin.right, side + margin.top + margin.bottom].join(" ");
    this.element = svg("svg", { class: "plane", viewBox, role: "img", "aria-label": description },
      this.#marks,
      ...names.flatMap((name, axis) => (name ? this.#scale(name, axis) : [])),
      svg("rect", { class: "border", width: side, height: side }));
  }

  /** @param {Vector} at */
  shows(at) {
    return this.#toScreen(at).every(position => position >= 0 && position <= side);
  }

  /**
   * @param {Vector[]} points
   * @param {string} kind
   */
  line(points, kind) {
    const corners = points.map(point => this.#toScreen(point));
    if (corners.flat().every(position => Math.abs(position) < reach)) {
      this.#marks.append(svg("polygon", { class: kind, points: corners.join(" ") }));
    }
  }

  /**
   * @param {Vector} from
   * @param {Vector} to It may lie far outside the view.
   * @param {string} kind
   */
  arrow(from, to, kind) {
    const [[x, y], [toX, toY]] = [this.#toScreen(from), this.#toScreen(to)];
    const length = Math.min(Math.hypot(toX - x, toY - y), 2 * side);
    const head = Math.min(length / 2.5, kind === "flow" ? 4.5 : 8);
    if (length > 1) {
      this.#stroke(from, to, kind, `M0 0H${length}m${-head} ${-head / 2}l${head} ${head / 2}l${-head} ${head / 2}`);
    }
  }

  /**
   * An arrow from a point to its image. It is bent, so that it cannot hide beneath a straight line between the same points.
   * @param {Vector} from
   * @param {Vector} to
   */
  bow(from, to) {
    const [[x, y], [toX, toY]] = [this.#toScreen(from), this.#toScreen(to)];
    const length = Math.hypot(toX - x, toY - y);
    if (length > 16) {
      this.#stroke(from, to, "bow", `M0 0Q${length / 2} ${-length / 4} ${length - 6} -3m-9 0l9 0l-5.4 -7.2`);
    }
  }

  /**
   * @param {Vector} at
   * @param {number} radius
   * @param {string} kind
   * @param {string} title
   */
  dot(at, radius, kind, title) {
    const [cx, cy] = this.#toScreen(at);
    this.#marks.append(svg("circle", { class: `dot ${kind}`, cx, cy, r: radius }, svg("title", {}, title)));
  }

  /**
   * @param {Vector} at
   * @param {string} name
   * @param {string} kind
   * @param {number} direction −1 puts the name on the left, and 1 on the right.
   */
  marker(at, name, kind, direction) {
    const [x, y] = this.#toScreen(at);
    this.dot(at, 5, kind, name);
    const place = { x: x + 8 * direction, y: y + (kind === "after" ? 18 : -9), "text-anchor": direction < 0 ? "end" : "start" };
    this.#marks.append(svg("text", { class: `name ${kind}`, ...place }, name));
  }

  /**
   * @param {Vector} at
   * @param {string} d A path around the origin, in the plot's own units.
   * @param {string} kind
   * @param {string} title
   */
  symbol(at, d, kind, title) {
    const transform = `translate(${this.#toScreen(at).join(" ")})`;
    this.#marks.append(svg("path", { class: `symbol ${kind}`, d, transform }, svg("title", {}, title)));
  }

  /**
   * Each is drawn large enough to be seen.
   * @param {Box[]} boxes
   * @param {string} kind
   */
  boxes(boxes, kind) {
    const outlines = boxes.map(({ lower, upper }) => {
      const [[left, bottom], [right, top]] = [this.#toScreen(lower), this.#toScreen(upper)];
      const [width, height] = [Math.max(right - left, leastBox), Math.max(bottom - top, leastBox)];
      return `M${(left + right - width) / 2} ${(top + bottom - height) / 2}h${width}v${height}h${-width}z`;
    });
    this.#marks.append(svg("path", { class: kind, d: outlines.join("") }));
  }

  /** @param {Vector} at */
  cross(at) {
    if (this.shows(at)) {
      const [x, y] = this.#toScreen(at);
      this.#marks.append(svg("path", { class: "cross", d: `M${x - 7} ${y}h14m-7 -7v14` }));
    }
  }

  /**
   * Labels points, leaving out any label that would cover an earlier one.
   * @param {{at: Vector, text: string}[]} labels
   */
  numbers(labels) {
    /** @type {Vector[]} */
    const taken = [];
    for (const { at, text } of labels) {
      const [x, y] = this.#toScreen(at);
      const width = 7.5 * text.length + 3;
      const place = [x + width + 8 > side ? x - width - 4 : x + 6, y < 18 ? y + 16 : y - 6];
      if (taken.length < mostNumbers && taken.every(([left, top]) => Math.abs(left - place[0]) > width || Math.abs(top - place[1]) > 12)) {
        taken.push(place);
        this.#marks.append(svg("text", { class: "number", x: place[0], y: place[1] }, text));
      }
    }
  }

  /**
   * Shades cells of a square grid over the view.
   * @param {Uint8Array} cells Row by row from the bottom; 1 to shade.
   * @param {string} kind
   */
  shade(cells, kind) {
    const size = Math.sqrt(cells.length);
    let d = "";
    for (let row = 0; row < size; row++) {
      const line = cells.subarray(row * size, (row + 1) * size);
      for (let start = line.indexOf(1), end = 0; start >= 0; start = line.indexOf(1, end)) {
        end = line.includes(0, start) ? line.indexOf(0, start) : size;
        d += `M${start} ${size - 1 - row}H${end}v1H${start}z`;
      }
    }
    this.#marks.append(svg("path", { class: `shade ${kind}`, d, transform: `scale(${side / size})` }));
  }

  /**
   * @param {Vector} from
   * @param {Vector} to
   * @param {string} kind
   * @param {string} d A path along the x-axis, which is turned to lead from the one point towards the other.
   */
  #stroke(from, to, kind, d) {
    const [[x, y], [toX, toY]] = [this.#toScreen(from), this.#toScreen(to)];
    const transform = `translate(${x} ${y}) rotate(${(Math.atan2(toY - y, toX - x) * 180) / Math.PI})`;
    this.#marks.append(svg("path", { class: `arrow ${kind}`, d, transform }));
  }

  /** @param {Vector} at */
  #toScreen(at) {
    const { lower, upper } = this.#view;
    return [side * ((at[0] - lower[0]) / (upper[0] - lower[0])), side * ((upper[1] - at[1]) / (upper[1] - lower[1]))];
  }

  /**
   * @param {string} name
   * @param {number} axis
   */
  #scale(name, axis) {
    const { title, ticks } = ticksFor(name, this.#view.lower[axis], this.#view.upper[axis]);
    const transform = axis === 0 ? `translate(${side / 2} ${side + 36})` : `translate(-60 ${side / 2}) rotate(-90)`;
    return [
      svg("text", { class: "title", transform }, title),
      ...ticks.flatMap(({ value, label }) => {
        const at = this.#toScreen([value, value])[axis];
        return [
          svg("path", { class: "border", d: axis === 0 ? `M${at} ${side}v4` : `M0 ${at}h-4` }),
          svg("text", axis === 0 ? { x: at, y: side + 17, "text-anchor": "middle" } : { x: -7, y: at + 4, "text-anchor": "end" }, label),
        ];
      }),
    ];
  }
}

/**
 * A plane around some points, with the domain drawn on it. Both axes have the same scale, unless the domain's own sides differ widely.
 * @param {Vector[]} points
 * @param {number[]} axes One coordinate or two.
 * @param {Domain} domain
 * @param {string} description
 * @param {string} [height] What the vertical axis shows if there is one coordinate.
 */
export function frame(points, axes, domain, description, height = "") {
  const { lower: lows, upper: highs } = boxAround(points);
  const units = unitsOf(domain, axes);
  const shares = units.map((unit, axis) => (highs[axis] - lows[axis]) / unit);
  const halves = units.map((unit, axis) => Math.max(
    0.68 * unit * ((axes.length > 1 ? Math.max(...shares) : shares[axis]) || 1),
    8 * Number.EPSILON * Math.abs(highs[axis])));
  const [lower, upper] = [-1, 1].map(sign => halves.map((half, axis) => lows[axis] / 2 + highs[axis] / 2 + sign * half));
  const plane = new Plane({ lower, upper }, [coordinate(axes[0]), axes.length > 1 ? coordinate(axes[1]) : height], description);
  const outline = domain.outline(axes, { lower, upper }) ?? [];
  plane.line(axes.length > 1 ? outline : outline.map(([x, y]) => [x, y ? upper[1] + 1 : lower[1] - 1]), "domain");
  return plane;
}

/**
 * The length along each of two axes that should look the same, about the size of the domain.
 * @param {Domain} domain
 * @param {number[]} axes
 */
export function unitsOf({ bounds }, axes) {
  const widths = [0, 1].map(index => (bounds && index < axes.length ? bounds.upper[axes[index]] - bounds.lower[axes[index]] : 1));
  const widest = Math.max(...widths) || 1;
  return widths.map(width => (width === 0 || (axes.length > 1 && width > widest / 3) ? widest : width));
}
