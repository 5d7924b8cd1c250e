// Every call to the service. Paths are relative, so the page also works under a proxy's prefix.
/** @import { Problem } from "./types.js" */
import { apiKey, askForKey } from "./key.js";

/** A call that was refused, or that got no answer at all, in which case the status is 0. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {Problem} problem
   */
  constructor(status, problem) {
    super(problem.detail ?? problem.title ?? `The service answered with status ${status}.`);
    this.status = status;
    this.problem = problem;
  }
}

/**
 * @param {string} path
 * @param {RequestInit} [options]
 */
export async function call(path, options = {}) {
  const key = apiKey.get();
  const headers = {
    ...(typeof options.body === "string" && { "Content-Type": "application/json" }),
    ...(key && { Authorization: `Bearer ${key}` }),
  };
  const response = await fetch(path, { ...options, headers, cache: "no-store" }).catch(() => {
    options.signal?.throwIfAborted();
    throw new ApiError(0, { detail: "The service cannot be reached." });
  });
  if (response.ok) {
    return response;
  }
  // A late refusal of a key that has since been replaced says nothing of the new one.
  const needsKey = response.status === 401 && key === apiKey.get();
  throw new ApiError(response.status, needsKey ? { detail: askForKey() } : await response.json().catch(() => ({})));
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function get(path, signal) {
  return (await call(path, { signal })).json();
}

/**
 * @param {string} path
 * @param {AbortSignal} [signal]
 */
export async function getText(path, signal) {
  return (await call(path, { signal })).text();
}

/**
 * @param {string} path
 * @param {string | FormData} [body]
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
export async function post(path, body, signal) {
  return (await call(path, { method: "POST", body, signal })).json();
}

/** The service counts a vector with more numbers as long. The page reads only the head of one. */
export const longestShort = 5000;
export const headLength = 12;
export const headOnly = `head=${headLength}`;

/** @param {string} id */
export function jobPath(id) {
  return `v1/jobs/${encodeURIComponent(id)}`;
}

/**
 * @param {unknown} error
 * @param {number} status
 * @returns {error is ApiError}
 */
export function hasStatus(error, status) {
  return error instanceof ApiError && error.status === status;
}

/**
 * @param {number} milliseconds
 * @param {AbortSignal} signal
 */
export async function pause(milliseconds, signal) {
  await new Promise(resolve => setTimeout(resolve, milliseconds));
  signal.throwIfAborted();
}

/**
 * Repeats a call through an outage, until it succeeds or is refused for good.
 * @template T
 * @param {() => Promise<T>} action
 * @param {AbortSignal} signal
 * @param {(error: ApiError) => void} [onOutage]
 */
export async function persist(action, signal, onOutage) {
  for (;;) {
    try {
      return await action();
    } catch (error) {
      if (!(error instanceof ApiError) || (error.status > 0 && error.status < 500)) {
        throw error;
      }
      onOutage?.(error);
      await pause(2000, signal);
    }
  }
}
