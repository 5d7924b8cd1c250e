// Files are fetched and then saved from memory, because a plain link could not send the API key.
/** @import { Distribution, Job } from "../types.js" */
import { call, jobPath, longestShort } from "../api.js";
import { button, card, html } from "../dom.js";
import { readJson, writeJson } from "../editor/notation.js";
import { sizeOf } from "../format.js";
import { toCsv } from "./csv.js";

const longestShown = 100_000;

/** @typedef {() => Promise<{content: Blob, mark?: string}>} Source */

/**
 * @param {Job} job
 * @param {string} request Its text.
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

  // Of long vectors the page has only the head, and a spreadsheet has too few columns for them anyway.
  const isShort = sizeOf(job.shape) <= longestShort;
  const hasPoint = Boolean(job.result?.point ?? job.result?.fixedPoints);
  return card("Downloads", html("div", { class: "downloads" },
    offer("Result", {
      ...(hasPoint && { NPY: served("result?format=npy") }),
      ...(isShort && { CSV: made(() => resultCsv(job)) }),
      JSON: served("result"),
    }),
    distribution && offer("Distribution", { CSV: made(() => distributionCsv(distribution)), JSON: served("distribution") }),
    !isShort && hasPoint && offer("Distribution", { JSON: served("distribution") }),
    offer("Trace", { CSV: served("trace?format=csv") }),
    offer("Request", { JSON: served("request") })),
  requestDetails(request));
}

/**
 * It is written out only when opened, because a request may be megabytes long.
 * @param {string} request
 */
function requestDetails(request) {
  const text = html("pre", { tabindex: 0 });
  const write = () =>
    (request.length > longestShown ? `${request.slice(0, 2000)}\n… The download has the rest.` : writeJson(readJson(request)));
  return html("details", { class: "request", toggle: () => (text.textContent ||= write()) },
    html("summary", {}, "Show the request"), text);
}

/** @param {Job} job */
function resultCsv({ id, name, status, result }) {
  const { outcome, stopReason, summary, residual, distanceBound, evaluations } = result ?? {};
  const fields = { id, name, status, outcome, stopReason, summary, residual, distanceBound, evaluations };
  const points = result?.fixedPoints?.length ? result.fixedPoints.map(({ point }) => point) : [result?.point ?? []];
  const rows = points.map(point => [...Object.values(fields), ...point]);
  // Without a byte-order mark, Excel garbles a name or a summary that is not ASCII.
  return `\uFEFF${toCsv([[...Object.keys(fields), ...columns("x", points[0])], ...rows])}`;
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
