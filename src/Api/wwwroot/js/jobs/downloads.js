// Files are fetched and then saved from memory, because a plain link could not send the API key.
/** @import { Distribution, Job, JobRequest } from "../types.js" */
import { call, jobPath } from "../api.js";
import { button, card, html } from "../dom.js";
import { writeJson } from "../editor/notation.js";
import { toCsv } from "./csv.js";

/** @typedef {() => Promise<{content: Blob, mark?: string}>} Source */

/**
 * @param {Job} job
 * @param {JobRequest} request
 * @param {Distribution | null} distribution
 */
export function downloadsCard(job, request, distribution) {
  /** @type {(route: string) => Source} */
  const served = route => async () => {
    const response = await call(`${jobPath(job.id)}/${route}`);
    return { content: await response.blob(), mark: response.headers.get("Trace-Thinned") === "true" ? "-thinned" : "" };
  };
  /** @type {(write: () => string) => Source} */
  const made = write => async () => ({ content: new Blob([write()], { type: "text/csv" }) });
  /** @type {(name: string, formats: Record<string, Source>) => HTMLElement} */
  const offer = (name, formats) => html("div", { class: "actions" }, html("span", {}, name),
    ...Object.entries(formats).map(([format, source]) => button(format, async () => {
      const { content, mark = "" } = await source();
      save(content, `${job.id}-${name}${mark}.${format}`.toLowerCase());
    }, { "aria-label": `${name} as ${format}` })));

  return card("Downloads", html("div", { class: "downloads" },
    offer("Result", { CSV: made(() => resultCsv(job)), JSON: served("result") }),
    distribution && offer("Distribution", { CSV: made(() => distributionCsv(distribution)), JSON: served("distribution") }),
    offer("Trace", { CSV: served("trace?format=csv") }),
    offer("Request", { JSON: served("request") })),
  requestDetails(request));
}

/**
 * It is written out only when opened, because a request may be megabytes long.
 * @param {JobRequest} request
 */
function requestDetails(request) {
  const text = html("pre", { tabindex: 0 });
  return html("details", { class: "request", toggle: () => (text.textContent ||= writeJson(request)) },
    html("summary", {}, "Show the request"), text);
}

/** @param {Job} job */
function resultCsv({ id, name, status, result }) {
  const { outcome, stopReason, summary, residual, distanceBound, evaluations } = result ?? {};
  const fields = { id, name, status, outcome, stopReason, summary, residual, distanceBound, evaluations };
  const point = result?.point ?? [];
  // Without a byte-order mark, Excel garbles a name or a summary that is not ASCII.
  return `\uFEFF${toCsv([[...Object.keys(fields), ...columns("x", point)], [...Object.values(fields), ...point]])}`;
}

/** @param {Distribution} distribution */
function distributionCsv({ support, mean }) {
  return toCsv([
    ["weight", ...columns("x", mean), ...columns("fx", mean)],
    ...support.map(({ weight, point, image }) => [weight, ...point, ...image]),
  ]);
}

/**
 * @param {string} prefix
 * @param {number[]} vector
 */
function columns(prefix, vector) {
  return vector.map((_, index) => `${prefix}${index}`);
}

/**
 * @param {Blob} content
 * @param {string} name
 */
function save(content, name) {
  const href = URL.createObjectURL(content);
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
