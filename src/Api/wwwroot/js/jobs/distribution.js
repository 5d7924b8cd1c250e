// The support distribution, as a scatter plot whose areas are the weights, and as a table.
/** @import { Distribution, JobRequest } from "../types.js" */
/** @import { Domain } from "../search/domain.js" */
import { card, html, table } from "../dom.js";
import { coordinate, counted, rounded, whole } from "../format.js";
import { frame } from "../plots/plane.js";
import { legend } from "../plots/legend.js";
import { projected, rankCoordinates } from "../plots/projection.js";

const mostRows = 100;
const mostColumns = 8;
/** The plot is fitted to points with at least this share of the largest weight. The rest are often far away, and weigh 1e-20. */
const leastShare = 1e-3;

/**
 * @param {Distribution} distribution
 * @param {JobRequest} request
 * @param {Domain} domain
 */
export function distributionCard({ support, mean, gap }, request, domain) {
  const points = support.toSorted((a, b) => b.weight - a.weight);
  const heavy = points.filter(({ weight }) => weight >= leastShare * points[0].weight);
  const spreads = mean.map((centre, i) => Math.max(...heavy.map(({ point }) => Math.abs(point[i] - centre))));
  const meaning = request.task === "expectedFixedPoint"
    ? "Drawn at random with these weights, x is a fixed point on average, as far as the chosen operators can tell."
    : points.length === 1 ? "All the weight is on one point."
    : "These evaluations carry the search's cuts, each with its multiplier as weight.";
  const words = html("p", {}, meaning, gap !== null && ` The gap is ${rounded(gap)}, and can be recomputed from the download alone.`);
  const numbers = html("div", {}, words, ...supportTable(points, Math.max(...spreads), mean));
  const plot = projected(rankCoordinates(spreads), axes => scatter(heavy, mean, axes, domain));
  plot.append(
    legend([["mass", "area is weight"], ["cross", "mean"]]),
    html("p", { class: "hint" },
      heavy.length < points.length && `Not drawn: ${counted(points.length - heavy.length, "point")} of almost no weight.`));
  return card("Support distribution", html("div", { class: "beside numbers" }, plot, numbers));
}

/**
 * @param {Distribution["support"]} points The heaviest first.
 * @param {number[]} mean
 * @param {number[]} axes
 * @param {Domain} domain
 */
function scatter(points, mean, axes, domain) {
  const place = (/** @type {number[]} */ point, /** @type {number} */ weight) =>
    [point[axes[0]], axes.length > 1 ? point[axes[1]] : weight];
  const places = points.map(({ point, weight }) => place(point, weight));
  const context = points.length === 1 ? domain.outline(axes) ?? [] : [];
  const description = `${counted(points.length, "point")}, each with an area in proportion to its weight`;
  const plane = frame([...places, place(mean, 0), ...context], axes, domain, description, "weight");
  points.forEach(({ weight }, index) => {
    const radius = Math.max(1.5, 26 * Math.sqrt(weight / points[0].weight));
    plane.dot(places[index], radius, "mass", `Point ${index + 1}, weight ${rounded(weight)}`);
  });
  plane.numbers(places.slice(0, 20).map((at, index) => ({ at, text: String(index + 1) })));
  plane.cross(place(mean, 0));
  return plane.element;
}

/**
 * @param {Distribution["support"]} points
 * @param {number} spread
 * @param {number[]} mean
 */
function supportTable(points, spread, mean) {
  const columns = mean.slice(0, mostColumns).map((_, i) => i);
  // The points often agree in their first ten digits.
  const digits = spread > 0 ? Math.min(17, 3 + Math.max(2, Math.ceil(Math.log10(Math.max(...mean.map(Math.abs)) / spread)))) : 12;
  const rows = points.slice(0, mostRows).map(({ point, weight }, index) =>
    [String(index + 1), rounded(weight), ...columns.map(i => rounded(point[i], digits))]);
  const cut = [
    points.length > mostRows && `the ${mostRows} heaviest of ${whole(points.length)} points`,
    mean.length > mostColumns && `the first ${mostColumns} of ${whole(mean.length)} coordinates`,
  ].filter(Boolean);
  return [
    table("Support points, heaviest first", ["Point", "Weight", ...columns.map(coordinate)], rows),
    cut.length > 0 && html("p", { class: "hint" }, `The table shows ${cut.join(" and ")}. The downloads have all.`),
  ];
}
