/** @import { Job, Result } from "../types.js" */
import { html } from "../dom.js";

/** @type {Record<Result["outcome"] | Exclude<Job["status"], "succeeded"> | "waiting", {label: string, tone: string}>} */
const standings = {
  queued: { label: "Queued", tone: "" },
  running: { label: "Running", tone: "busy" },
  waiting: { label: "Waiting for f", tone: "busy" },
  failed: { label: "Failed", tone: "bad" },
  cancelled: { label: "Cancelled", tone: "" },
  fixedPoint: { label: "Fixed point", tone: "good" },
  expectedFixedPoint: { label: "Expected fixed point", tone: "good" },
  allFixedPoints: { label: "All fixed points", tone: "good" },
  contractionViolation: { label: "Contraction violation", tone: "warn" },
  feasibilityViolation: { label: "Feasibility violation", tone: "warn" },
  inconclusive: { label: "Inconclusive", tone: "warn" },
};

/**
 * The outcome of a job that succeeded, else its status. "Succeeded" alone would suggest a fixed point where there may be none.
 * @param {Job} job
 */
export function standingOf({ status, question, result }) {
  const outcome = status === "succeeded" ? result?.outcome ?? "inconclusive" : status;
  const name = question ? /** @type {const} */ ("waiting") : outcome;
  return { name, ...standings[name] };
}

/** @param {Job} job */
export function badge(job) {
  const { label, tone } = standingOf(job);
  return html("span", { class: `badge ${tone}` }, label);
}

/** @param {Job} job */
export function titleOf({ name, id }) {
  return name?.trim() ? name : `Job ${id.slice(-8)}`;
}
