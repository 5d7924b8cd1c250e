// The evidence that a map broke its promise, drawn and in full digits.
/** @import { ContractionViolation, FeasibilityViolation, JobRequest, Result, Vector } from "../types.js" */
/** @import { Domain } from "../search/domain.js" */
import { card, html, table } from "../dom.js";
import { coordinate, rounded, whole } from "../format.js";
import { projected, rankCoordinates } from "../plots/projection.js";
import { frame } from "../plots/plane.js";

const mostRows = 8;

/**
 * @param {Result} result
 * @param {JobRequest} request
 * @param {Domain} domain
 */
export function certificateCards({ certificates, outcome }, request, domain) {
  const aside = outcome === "fixedPoint" ? " This was met on the way, and takes nothing from the fixed point's residual." : "";
  const cards = [
    certificates.contractionViolation && contractionCard(certificates.contractionViolation, request.norm?.factor ?? 1, domain, aside),
    certificates.feasibilityViolation && feasibilityCard(certificates.feasibilityViolation, domain, aside),
  ];
  return outcome === "feasibilityViolation" ? cards.reverse() : cards;
}

/**
 * @param {ContractionViolation} violation
 * @param {number} factor
 * @param {Domain} domain
 * @param {string} aside
 */
function contractionCard({ x, y, fx, fy, ratio }, factor, domain, aside) {
  const ranked = rankCoordinates(x.map((_, i) => Math.abs(fx[i] - fy[i]) + Math.abs(x[i] - y[i])));
  const plot = projected(ranked, axes => {
    const [[a, fa], [b, fb]] = [placed(x, fx, axes), placed(y, fy, axes)];
    const plane = frame([a, b, fa, fb], axes, domain, "The points x and y, with arrows to their images, which lie further apart");
    plane.bow(a, fa);
    plane.bow(b, fb);
    plane.line([a, b], "span before");
    plane.line([fa, fb], "span after");
    const side = a[0] + fa[0] <= b[0] + fb[0] ? -1 : 1;
    plane.marker(a, "x", "before", side);
    plane.marker(b, "y", "before", -side);
    plane.marker(fa, "f(x)", "after", side);
    plane.marker(fb, "f(y)", "after", -side);
    return plane.element;
  });
  // A ratio a hair above the factor must not be rounded down to it.
  const digits = Math.min(17, 3 + Math.max(0, Math.ceil(-Math.log10(Math.abs(ratio / factor - 1)))));
  return card("Certificate: two points that f moves too far apart", html("div", { class: "beside numbers" }, plot, html("div", {},
    html("p", {}, "The images f(x) and f(y) are ", html("strong", {}, `${rounded(ratio, digits)} times`),
      ` as far apart as x and y, where the promise was at most ${factor}. Evaluate f at both points to check it.${aside}`),
    html("div", { class: "lengths" },
      ...lengthBar("‖x − y‖", 1 / Math.max(1, ratio), "before"),
      ...lengthBar("‖f(x) − f(y)‖", Math.min(1, ratio), "after")),
    ...coordinateTable(ranked, { x, y }),
    ...coordinateTable(ranked, { "f(x)": fx, "f(y)": fy }))));
}

/**
 * @param {FeasibilityViolation} violation
 * @param {Domain} domain
 * @param {string} aside
 */
function feasibilityCard({ x, fx }, domain, aside) {
  const bounds = domain.bounds ?? domain.sides;
  const beyond = fx.map((value, i) => (bounds ? Math.max(0, bounds.lower[i] - value, value - bounds.upper[i]) : 0));
  const ranked = rankCoordinates(beyond.some(Boolean) ? beyond : x.map((value, i) => Math.abs(fx[i] - value)));
  const plot = projected(ranked, axes => {
    const [a, fa] = placed(x, fx, axes);
    const plane = frame([a, fa, ...(domain.outline(axes) ?? [])], axes, domain,
      "The point x, with an arrow to its image outside the domain");
    const side = a[0] <= fa[0] ? -1 : 1;
    plane.bow(a, fa);
    plane.marker(a, "x", "before", side);
    plane.marker(fa, "f(x)", "after", -side);
    return plane.element;
  });
  const worst = ranked[0];
  return card("Certificate: a point that f takes out of the domain", html("div", { class: "beside numbers" }, plot, html("div", {},
    html("p", {}, "The point x is in the domain and its image f(x) is not",
      beyond[worst] > 0 && `: ${coordinate(worst)} lands ${rounded(beyond[worst])} beyond its range`,
      `. Evaluate f at x to check it.${aside}`),
    ...coordinateTable(ranked, { x, "f(x)": fx }))));
}

/**
 * Where a point and its image are drawn. With one coordinate, the image goes on a line below the point's.
 * @param {Vector} point
 * @param {Vector} image
 * @param {number[]} axes
 */
function placed(point, image, axes) {
  return axes.length === 1 ? [[point[0], 1], [image[0], 0]] : [point, image].map(vector => axes.map(axis => vector[axis]));
}

/**
 * @param {string} label
 * @param {number} share
 * @param {string} kind
 */
function lengthBar(label, share, kind) {
  const bar = html("span", { class: `bar ${kind}` });
  bar.style.width = `${100 * share}%`;
  return [html("span", {}, label), bar];
}

/**
 * @param {number[]} ranked
 * @param {Record<string, Vector>} vectors
 */
function coordinateTable(ranked, vectors) {
  const shown = ranked.slice(0, mostRows).sort((a, b) => a - b);
  const names = Object.keys(vectors);
  return [
    table(names.join(" and "), ["Index", ...names],
      shown.map(i => [String(i), ...Object.values(vectors).map(vector => String(vector[i]))])),
    ranked.length > mostRows
      && html("p", { class: "hint" }, `The ${mostRows} of ${whole(ranked.length)} coordinates that matter most. The JSON result has all.`),
  ];
}
