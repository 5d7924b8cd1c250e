// All the fixed points of a box, and what is left undecided: drawn, and in tables with their proved digits.
/** @import { Box, JobRequest, ProvedPoint, Result } from "../types.js" */
/** @import { Domain } from "../search/domain.js" */
import { card, html, table } from "../dom.js";
import { coordinate, provedDigits, rounded, whole } from "../format.js";
import { allPointsFigure } from "../search/all-points-figure.js";
import { rateOf } from "./answer.js";

const mostRows = 200;
const mostColumns = 8;

/**
 * @param {Result} result
 * @param {JobRequest} request
 * @param {Domain} domain
 * @param {AbortSignal} signal
 */
export function allPointsCard({ fixedPoints, undecided }, request, domain, signal) {
  if (!fixedPoints || !undecided || !domain.bounds) {
    return null;
  }
  const columns = Array.from({ length: Math.min(domain.dimension, mostColumns) }, (_, axis) => axis);
  const isCut = domain.dimension > mostColumns || Math.max(fixedPoints.length, undecided.length) > mostRows;
  const tables = html("div", {},
    ...(fixedPoints.length > 0 ? pointTable(fixedPoints, columns) : [html("p", {}, "No fixed point was found.")]),
    ...(undecided.length > 0 ? undecidedTable(undecided, columns) : []),
    isCut && html("p", { class: "hint" }, `A table stops at ${mostRows} rows and ${mostColumns} coordinates. The result's JSON has all.`));
  const figure = allPointsFigure({ fixedPoints, undecided }, request, domain, domain.bounds, signal);
  return card("Fixed points in the box", html("div", { class: "beside numbers" }, figure, tables));
}

/**
 * @param {ProvedPoint[]} points
 * @param {number[]} columns
 */
function pointTable(points, columns) {
  const rows = points.slice(0, mostRows).map(({ enclosure: { lower, upper, unique }, stability }, index) => [
    `${index + 1}${unique ? "" : " *"}`,
    ...columns.map(axis => provedDigits(lower[axis], upper[axis])),
    stability?.kind ?? "unknown",
    stability ? rateOf(stability) : "–",
  ]);
  return [
    table("Fixed points", ["Point", ...columns.map(coordinate), "Stability", "Rate"], rows),
    html("p", { class: "hint" },
      "Every digit of a coordinate is proved. Stability and rate are estimates.",
      points.some(({ enclosure }) => !enclosure.unique) && " * There may be several with these digits."),
  ];
}

/**
 * @param {Box[]} boxes
 * @param {number[]} columns
 */
function undecidedTable(boxes, columns) {
  const rows = boxes.slice(0, mostRows).map(({ lower, upper }, index) =>
    [String(index + 1), ...columns.map(axis => range(lower[axis], upper[axis]))]);
  return [
    html("h3", {}, `Undecided boxes: ${whole(boxes.length)}`),
    table("Undecided boxes", ["Box", ...columns.map(coordinate)], rows),
    html("p", { class: "hint" }, "Such a box may hold more fixed points, or none."),
  ];
}

/**
 * With enough digits to tell the ends apart.
 * @param {number} low
 * @param {number} high
 */
function range(low, high) {
  const shared = high > low ? Math.ceil(Math.log10(Math.max(-low, high) / (high - low))) : 17;
  const digits = Math.min(17, Math.max(0, shared) + 3);
  return `${rounded(low, digits)} to ${rounded(high, digits)}`;
}
