// What is wrong with a request, as the service sees it.
/** @import { Problem } from "../types.js" */
import { hasStatus, post } from "../api.js";

/** @typedef {{line: number, column: number}} Place */
/** @typedef {{path: string, message: string, hint?: string | null, place?: Place}} Fault */

/** The path of the request's text as a whole. */
export const wholeText = "$";

// Any spelling of a field x that the service might accept.
const pointField = /"[^"a-z0-9]*(?:x|\\u00[57]8)[^"a-z0-9]*"\s*[:/#]/i;

/**
 * Sends the request to be evaluated without the point x. The service then checks all the rest, refuses, and calls no map or oracle.
 * @param {string} text
 * @param {AbortSignal} signal
 * @returns {Promise<Fault[] | null>} Null if the text may hold a point after all, so that checking it could call the user's server.
 */
export async function findFaults(text, signal) {
  if (pointField.test(text)) {
    return null;
  }
  try {
    await post("v1/evaluate", text, signal);
    return null;
  } catch (error) {
    if (hasStatus(error, 400)) {
      return faultsOf(error.problem).filter(fault => fault.path !== "x");
    }
    throw error;
  }
}

/**
 * @param {Problem} problem
 * @returns {Fault[]}
 */
export function faultsOf({ errors, expressionErrors, detail }) {
  return Object.entries(errors ?? { [wholeText]: [detail ?? "The request was refused."] }).flatMap(([path, messages]) => {
    const located = expressionErrors?.[path];
    return located
      ? [{ path, message: located.reason, hint: located.hint, place: located }]
      : messages.map(message => /** @type {Fault} */ ({ path, message, place: path === wholeText ? placeIn(message) : undefined }));
  });
}

/**
 * Whether the path is the parent's, or that of something inside it.
 * @param {string} path
 * @param {string} parent
 */
export function isWithin(path, parent) {
  return path === parent || path.startsWith(`${parent}.`) || path.startsWith(`${parent}[`);
}

/** @param {string} message */
function placeIn(message) {
  const match = /line (\d+), column (\d+)/.exec(message);
  return match ? { line: Number(match[1]), column: Number(match[2]) } : undefined;
}
