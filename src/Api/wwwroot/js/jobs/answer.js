// The answer in plain words, and then its numbers.
/** @import { Job, Result, Vector } from "../types.js" */
import { html } from "../dom.js";
import { rounded, roundedUp, whole } from "../format.js";
import { standingOf } from "./status.js";

const mostCoordinates = 12;

/** @type {Record<string, string>} */
const headlines = {
  fixedPoint: "A fixed point was found.",
  expectedFixedPoint: "An expected fixed point was found.",
  contractionViolation: "No fixed point was found: the map breaks its promise.",
  feasibilityViolation: "No fixed point was found: the map leaves its domain.",
  inconclusive: "The search ended without an answer.",
  cancelled: "The job was cancelled.",
  failed: "The job failed.",
};

/**
 * @param {Job} job
 * @param {Result} result
 */
export function answerCard(job, result) {
  const { name, tone } = standingOf(job);
  const pointName = { fixedPoint: "Fixed point", expectedFixedPoint: "Mean" }[/** @type {string} */ (result.outcome)] ?? "Best point";
  return html("section", { class: `card answer ${tone}`, "aria-label": "Answer" },
    html("h2", {}, headlines[name]),
    html("p", { class: "summary" }, result.summary),
    job.error && !result.summary.includes(job.error) && html("p", { class: "notice bad" }, job.error),
    ...result.warnings.map(warning => html("p", { class: "notice warn" }, warning)),
    html("dl", { class: "facts" },
      result.point && fact(pointName, listed(result.point), "point"),
      result.residual !== null && fact("Residual ‖x − f(x)‖", rounded(result.residual)),
      result.distanceBound !== null && fact("Distance bound", roundedUp(result.distanceBound)),
      result.potentialBound !== null && fact("Potential bound", roundedUp(result.potentialBound)),
      fact("Evaluations", whole(result.evaluations))));
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string} [kind]
 */
function fact(name, value, kind) {
  return html("div", { class: kind }, html("dt", {}, name), html("dd", {}, value));
}

/** @param {Vector} point */
function listed(point) {
  const rest = point.length > mostCoordinates ? `, … ${whole(point.length - mostCoordinates)} more in the downloads` : "";
  return `[${point.slice(0, mostCoordinates).map(value => rounded(value, 12)).join(", ")}${rest}]`;
}
