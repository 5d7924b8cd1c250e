/** @import { Box, JobRequest, Result, TraceRow } from "../types.js" */
/** @import { Domain } from "./domain.js" */
import { fill, html } from "../dom.js";
import { coordinate, rounded, whole } from "../format.js";
import { legend } from "../plots/legend.js";
import { Plane, unitsOf } from "../plots/plane.js";
import { axisPicker } from "../plots/projection.js";
import { knownNorm } from "./constraints.js";
import { canSample, fieldArrows, MapField } from "./field.js";
import { Region } from "./region.js";
import { sourceClass } from "./sources.js";
import { boxAround, viewOf } from "./viewport.js";

/** How many earlier regions show, ever paler, behind the present one. */
const earlierRegions = 4;
/** The view is fitted to the region of this many evaluations ago, so that the last cuts can be seen at work. */
const viewLag = 2;
const mostPoints = 300;
const mostCuts = 4000;

/** The search in the plane, after the paper's figure: the points asked, the region left by their cuts, and the way f pushes. */
export class Figure {
  #plot = html("div");
  #note = html("p", { class: "hint" });
  #follows = html("input", { type: "checkbox", change: () => this.#redraw() });
  #axes = [0, 1];
  /** @type {TraceRow[]} */
  #rows = [];
  /** @type {Result | null} */
  #result = null;
  #count = 0;
  #frame = 0;
  #domain;
  #region;
  #field;
  #caveat;

  /**
   * @param {JobRequest} request
   * @param {Domain} domain Of two or three dimensions.
   * @param {AbortSignal} signal
   */
  constructor(request, domain, signal) {
    const norm = request.task === "expectedFixedPoint" ? null : knownNorm(request.norm, domain.dimension);
    const isLocal = canSample(request);
    this.#domain = domain;
    this.#region = norm && domain.bounds && new Region(domain.bounds, domain.constraints(), norm);
    // With no box to start from, the path from the start is the picture.
    this.#follows.checked = domain.bounds !== null;
    this.#field = isLocal ? new MapField(request, domain, () => this.#redraw(), signal) : null;
    this.#caveat = caveatFor(request, norm !== null, domain);
    this.element = html("figure", { class: "search-figure" },
      html("h3", {}, this.#region ? "Where the fixed point can still be" : "Where f was evaluated"),
      this.#plot,
      legend([
        this.#region !== null && ["region", "still possible"],
        this.#region !== null && ["earlier", "just cut away"],
        isLocal && ["flow", "f(x) − x"],
        ["cross", "result"],
      ]),
      html("div", { class: "options" },
        html("label", {}, this.#follows, "Zoom in as it narrows"),
        domain.dimension === 3 && axisPicker(3, this.#axes, axes => {
          this.#axes = axes;
          this.#redraw();
        })),
      this.#note);
    signal.addEventListener("abort", () => cancelAnimationFrame(this.#frame));
  }

  /** @param {TraceRow[]} rows */
  setRows(rows) {
    this.#rows = rows;
    this.#region?.setRows(rows.slice(0, mostCuts));
  }

  /** @param {Result} result */
  setResult(result) {
    this.#result = result;
    this.#redraw();
  }

  /** @param {number} count How many rows to show. */
  showUpTo(count) {
    this.#count = count;
    this.#redraw();
  }

  #redraw() {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => this.#draw());
  }

  #draw() {
    const rows = this.#rows.slice(0, this.#count);
    const bounds = this.#domain.bounds ?? (rows.length > 0 ? boxAround(this.#rows.map(row => row.point)) : null);
    if (!bounds) {
      return;
    }
    const axes = this.#axes;
    const part = (this.#follows.checked && this.#focus(rows)) || bounds;
    const { view, zoom } = viewOf(bounds, part, axes, unitsOf({ ...this.#domain, bounds }, axes));
    const [lower, upper] = [view.lower, view.upper].map(corner => this.#onAxes(corner));
    const plane = new Plane({ lower, upper }, axes.map(coordinate), `The search after evaluation ${rows.at(-1)?.evaluation ?? 0}`);
    plane.line(this.#domain.outline(axes, { lower, upper }) ?? [], "domain");
    this.#drawRegions(plane, view);
    for (const { from, to } of fieldArrows(this.#field?.samples(view, axes) ?? [], view, axes)) {
      plane.arrow(from, to, "flow");
    }
    this.#drawPoints(plane, rows);
    fill(this.#plot, plane.element);
    this.#note.textContent = this.#explain(zoom);
  }

  /**
   * What the view should hold: a recent region or, where there is none, the latest points.
   * @param {TraceRow[]} rows
   */
  #focus(rows) {
    const region = this.#count <= mostCuts ? this.#region?.boundsAfter(Math.max(0, this.#count - viewLag)) : null;
    return region ?? (rows.length > 5 ? boxAround(rows.slice(-6).map(row => row.point)) : null);
  }

  /**
   * @param {Plane} plane
   * @param {Box} view
   */
  #drawRegions(plane, view) {
    const counts = Array.from({ length: earlierRegions + 1 }, (_, index) => this.#count - earlierRegions + index);
    for (const count of counts.filter(count => count >= 0)) {
      const cells = this.#region?.seenIn(view, this.#axes, count, count === this.#count);
      if (cells) {
        plane.shade(cells, count === this.#count ? "region" : "earlier");
      }
    }
  }

  /**
   * @param {Plane} plane
   * @param {TraceRow[]} rows
   */
  #drawPoints(plane, rows) {
    const latest = rows.at(-1);
    const visible = rows.map(row => ({ row, at: this.#onAxes(row.point) })).filter(({ at }) => plane.shows(at)).slice(-mostPoints);
    if (this.#result?.point) {
      plane.cross(this.#onAxes(this.#result.point));
    }
    for (const { row, at } of visible) {
      if (row === latest && row.image.every(value => value !== null)) {
        plane.arrow(at, this.#onAxes(row.image), "step");
      }
      const kind = sourceClass(row.source) + (row === latest ? " latest" : "");
      plane.dot(at, row === latest ? 5.5 : 3.8, kind, `Evaluation ${row.evaluation}, residual ${rounded(row.residual)}`);
    }
    plane.numbers(visible.reverse().map(({ row, at }) => ({ at, text: String(row.evaluation) })));
  }

  /** @param {number[]} point */
  #onAxes(point) {
    return this.#axes.map(axis => point[axis]);
  }

  /** @param {number} zoom */
  #explain(zoom) {
    return [
      zoom > 1 && `Magnified ${zoom < 1e6 ? whole(Number(zoom.toPrecision(2))) : rounded(zoom, 2)} times.`,
      this.#region?.boundsAfter(this.#count) === null
        ? "The cuts leave no place: f has no fixed point in the domain, or breaks its promise."
        : this.#region && this.#result?.certificates.contractionViolation
          && "f breaks its promise, so a fixed point may lie outside the shading.",
      this.#region && this.#count > mostCuts && `Only the first ${whole(mostCuts)} cuts are drawn.`,
      this.#domain.dimension === 3
        && `Seen along ${coordinate(3 - this.#axes[0] - this.#axes[1])}${this.#field ? "; the arrows are on one slice" : ""}.`,
      this.#caveat,
    ].filter(Boolean).join(" ");
  }
}

/**
 * @param {JobRequest} request
 * @param {boolean} hasNorm
 * @param {Domain} domain
 */
function caveatFor(request, hasNorm, domain) {
  if (request.task === "expectedFixedPoint") {
    return "";
  }
  if (domain.sides && !domain.bounds) {
    return "";
  }
  if (!hasNorm) {
    return "Declare a known norm with an even p to see the region that the cuts leave.";
  }
  if (!domain.bounds) {
    return "This polytope has too many faces for the region to be drawn.";
  }
  return request.domain.type === "oracle" ? "The shading fills the oracle's ball, because the page does not call the oracle." : "";
}
