// The answer in plain words, and then its numbers.
/** @import { Job, JobRequest, Result } from "../types.js" */
import { headLength } from "../api.js";
import { html } from "../dom.js";
import { counted, listed, provedDigits, rounded, roundedUp, whole } from "../format.js";
import { standingOf } from "./status.js";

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
 * @param {JobRequest} request
 */
export function answerCard(job, result, request) {
  const { headline, tone } = verdictOn(job, result, request);
  const { point, enclosure, stability } = result;
  const isProvable = request.map.type === "expression";
  const pointName = { fixedPoint: isProvable ? "Point reached" : "Fixed point", expectedFixedPoint: "Mean" }[String(result.outcome)];
  const proved = enclosure?.lower.slice(0, headLength).map((low, index) => provedDigits(low, enclosure.upper[index]));
  return html("section", { class: `card answer ${tone}`, "aria-label": "Answer" },
    html("h2", {}, headline),
    html("p", { class: "summary" }, result.summary),
    job.error && !result.summary.includes(job.error) && html("p", { class: "notice bad" }, job.error),
    ...result.warnings.map(warning => html("p", { class: "notice warn" }, warning)),
    html("dl", { class: "facts" },
      proved && fact("Proved digits", listed(proved, job.shape), "point proved"),
      point && fact(pointName ?? "Best point", listed(point.slice(0, headLength).map(value => rounded(value, 12)), job.shape), "point"),
      job.shape.length > 1 && fact("Shape", job.shape.map(whole).join(" × ")),
      result.residual !== null && fact("Residual ‖x − f(x)‖", rounded(result.residual)),
      result.distanceBound !== null && fact("Distance bound", roundedUp(result.distanceBound)),
      result.potentialBound !== null && fact("Potential bound", roundedUp(result.potentialBound)),
      stability && fact("Stability, estimated", `${stability.kind}, rate ${rateOf(stability)}`),
      result.noise !== null && fact("Noise in f, estimated", rounded(result.noise, 2)),
      fact("Evaluations", whole(result.evaluations)),
      result.jacobians > 0 && fact("Jacobians", whole(result.jacobians))));
}

/**
 * Enough digits to show on which side of 1 it is.
 * @param {{rate: number}} stability
 */
export function rateOf({ rate }) {
  return rounded(rate, Math.min(12, Math.max(3, 2 - Math.floor(Math.log10(Math.abs(rate - 1))))));
}

/**
 * A small residual alone is no fixed point, where a proof could have shown one.
 * @param {Job} job
 * @param {Result} result
 * @param {JobRequest} request
 */
function verdictOn(job, { enclosure, fixedPoints }, request) {
  const { name, tone } = standingOf(job);
  if (name === "fixedPoint" && request.map.type === "expression") {
    return enclosure
      ? { headline: "A fixed point was found, and proved.", tone }
      : { headline: "A point with a small residual was found, with no proof.", tone: "warn" };
  }
  if (fixedPoints && job.status === "succeeded") {
    const count = counted(fixedPoints.length, "fixed point");
    const settled = fixedPoints.length > 0 ? "Every fixed point in the box was found." : "The box holds no fixed point.";
    return { headline: name === "allFixedPoints" ? settled : `Part of the box is undecided, with ${count} proved.`, tone };
  }
  return { headline: headlines[name], tone };
}

/**
 * @param {string} name
 * @param {string} value
 * @param {string} [kind]
 */
function fact(name, value, kind) {
  return html("div", { class: kind }, html("dt", {}, name), html("dd", {}, value));
}
