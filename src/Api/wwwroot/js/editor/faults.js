// What is wrong with a request, as the service sees it.
/** @import { Problem } from "../types.js" */
/** @import { Upload } from "./uploads.js" */
import { ApiError, post } from "../api.js";
import { bodyOf } from "./uploads.js";

/** @typedef {{line: number, column: number}} Place */
/** @typedef {{path: string, message: string, hint?: string | null, place?: Place}} Fault */

/** The path of the request's text as a whole. */
export const wholeText = "$";

/** Larger files are not sent again with every keystroke. */
const mostBytesToCheck = 4e6;

// Any spelling of a field x that the service might accept.
const pointField = /"[^"a-z0-9]*(?:x|\\u00[57]8)[^"a-z0-9]*"\s*[:/#]/i;

/**
 * Sends the request to be evaluated without the point x. The service then checks all the rest, refuses, and calls no map or oracle.
 * @param {string} text
 * @param {Upload[]} uploads
 * @param {AbortSignal} signal
 * @returns {Promise<Fault[] | null>} Null if its files are large, or if it may hold a point, with which a check would call the map.
 */
export async function findFaults(text, uploads, signal) {
  if (pointField.test(text) || uploads.reduce((bytes, { file }) => bytes + file.size, 0) > mostBytesToCheck) {
    return null;
  }
  try {
    await post("v1/evaluate", bodyOf(text, uploads), signal);
    return null;
  } catch (error) {
    if (isRefusal(error)) {
      return faultsOf(error.problem).filter(fault => !isOnlyOfEvaluation(fault));
    }
    throw error;
  }
}

/**
 * Whether the service has found fault with a request.
 * @param {unknown} error
 * @returns {error is ApiError}
 */
export function isRefusal(error) {
  return error instanceof ApiError && [400, 413].includes(error.status);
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

/** @param {Fault} fault */
function isOnlyOfEvaluation({ path, message }) {
  return path === "x" || (path === "map.type" && message.includes("evaluate a client map"));
}

/** @param {string} message */
function placeIn(message) {
  const match = /line (\d+), column (\d+)/.exec(message);
  return match ? { line: Number(match[1]), column: Number(match[2]) } : undefined;
}
