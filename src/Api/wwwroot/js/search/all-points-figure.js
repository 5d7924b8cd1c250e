/** @import { Box, JobRequest, ProvedPoint, Vector } from "../types.js" */
/** @import { Domain } from "./domain.js" */
import { fill, html, svg } from "../dom.js";
import { coordinate, counted } from "../format.js";
import { legend } from "../plots/legend.js";
import { Plane, unitsOf } from "../plots/plane.js";
import { axisPicker } from "../plots/projection.js";
import { canSample, fieldArrows, MapField } from "./field.js";
import { viewOf } from "./viewport.js";

/** @typedef {{fixedPoints: ProvedPoint[], undecided: Box[]}} Findings */

const mostMarks = 5000;

/**
 * Each kind has its own outline, so that none is told by its colour alone.
 * @type {Record<string, string>}
 */
const symbols = {
  attracting: "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0 -12 0",
  repelling: "M0 -7.5L7 5H-7z",
  oscillating: "M0 -7.5L7.5 0L0 7.5L-7.5 0z",
  neutral: "M-5.5 -5.5h11v11h-11z",
  unknown: "M-5 -5L5 5M-5 5L5 -5",
};

/**
 * The box with its fixed points. One variable is drawn as the graph of f against the diagonal, and two with the way f pushes.
 * @param {Findings} findings
 * @param {JobRequest} request
 * @param {Domain} domain
 * @param {Box} bounds
 * @param {AbortSignal} signal
 */
export function allPointsFigure(findings, request, domain, bounds, signal) {
  const { dimension } = domain;
  const holder = html("div");
  const field = dimension <= 2 && canSample(request) ? new MapField(request, domain, draw, signal) : null;
  let axes = dimension === 1 ? [0, 0] : [0, 1];

  function draw() {
    const onAxes = (/** @type {Vector} */ point) => axes.map(axis => point[axis]);
    const { view } = viewOf(bounds, bounds, axes, unitsOf(domain, axes));
    const [lower, upper] = [view.lower, view.upper].map(onAxes);
    const names = dimension === 1 ? ["x", "f(x)"] : axes.map(coordinate);
    const plane = new Plane({ lower, upper }, names, `The box, with ${counted(findings.fixedPoints.length, "fixed point")}`);
    const boxes = [bounds, ...findings.undecided.slice(0, mostMarks)].map(box => (dimension === 1
      ? { lower: [box.lower[0], lower[1]], upper: [box.upper[0], upper[1]] }
      : { lower: onAxes(box.lower), upper: onAxes(box.upper) }));
    plane.boxes(boxes.slice(0, 1), "domain");
    plane.boxes(boxes.slice(1), "undecided");
    if (dimension === 1) {
      plane.line([lower, upper], "diagonal");
      const graph = (field?.samples(bounds, [0]) ?? []).map(({ point, image }) => [point[0], image[0]]);
      graph.filter(at => plane.shows(at)).forEach(at => plane.dot(at, 2, "graph", `f(${at[0]}) = ${at[1]}`));
    } else {
      fieldArrows(field?.samples(bounds, axes) ?? [], bounds, axes).forEach(({ from, to }) => plane.arrow(from, to, "flow"));
    }
    const marked = findings.fixedPoints.slice(0, mostMarks).map((found, index) =>
      ({ at: onAxes(found.point), kind: kindOf(found), text: String(index + 1) }));
    marked.forEach(({ at, kind, text }) => plane.symbol(at, symbols[kind], kind, `Point ${text}, ${kind}`));
    plane.numbers(marked);
    fill(holder, plane.element);
  }

  draw();
  const isCut = Math.max(findings.fixedPoints.length, findings.undecided.length) > mostMarks;
  return html("figure", { class: "all-points" },
    holder,
    legendOf(findings, field && (dimension === 1 ? ["graph", "f(x)"] : ["flow", "f(x) − x"])),
    dimension > 2 && axisPicker(dimension, axes, chosen => {
      axes = chosen;
      draw();
    }),
    isCut && html("p", { class: "hint" }, `Only the first ${counted(mostMarks, "point")} and boxes are drawn.`));
}

/** @param {ProvedPoint} found */
function kindOf({ stability }) {
  return stability?.kind ?? "unknown";
}

/**
 * @param {Findings} findings
 * @param {[string, string] | null} ofMap
 */
function legendOf({ fixedPoints, undecided }, ofMap) {
  /** @type {[Element, string][]} */
  const kinds = [...new Set(fixedPoints.map(kindOf))].sort().map(kind => [
    svg("svg", { viewBox: "-9 -9 18 18", width: 14, "aria-hidden": "true" }, svg("path", { class: `symbol ${kind}`, d: symbols[kind] })),
    kind,
  ]);
  return legend([...kinds, undecided.length > 0 && ["undecided", "undecided"], ofMap ?? false]);
}
