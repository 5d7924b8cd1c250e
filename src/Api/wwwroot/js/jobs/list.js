// The welcome, and the jobs a page at a time.
/** @import { Job } from "../types.js" */
import { get, pause, persist } from "../api.js";
import { button, fill, html, messageOf, table, toast } from "../dom.js";
import { moment, rounded, whole } from "../format.js";
import { badge, titleOf } from "./status.js";

const pageSize = 10;
const statuses = { "": "All", queued: "Queued", running: "Running", succeeded: "Succeeded", failed: "Failed", cancelled: "Cancelled" };

/**
 * @param {HTMLElement} pane
 * @param {HTMLElement} heading
 * @param {AbortSignal} signal
 */
export async function showJobList(pane, heading, signal) {
  const list = new JobList(signal);
  heading.textContent = "Find x = f(x)";
  fill(pane, welcome(heading), list.element);
  for (;;) {
    const busy = !document.hidden && await persist(() => list.refresh(), signal, error => toast(error.message));
    await pause(busy ? 1000 : 4000, signal);
  }
}

class JobList {
  /** The cursors of the pages up to the one shown. */
  #cursors = [""];
  /** @type {string | null} */
  #next = null;
  #shown = "";
  #signal;
  #rows = html("div", { class: "job-list" });
  #filter = html("select", { "aria-label": "Status", change: () => this.#turnTo([""]).catch(error => toast(messageOf(error))) },
    ...Object.entries(statuses).map(([value, label]) => html("option", { value }, label)));
  #newer = button("Newer", () => this.#cursors.length > 1 && this.#turnTo(this.#cursors.slice(0, -1)));
  #older = button("Older", () => this.#next && this.#turnTo([...this.#cursors, this.#next]));
  #page = html("span", { class: "hint" });
  #pager = html("div", { class: "actions", hidden: true }, this.#newer, this.#older, this.#page);

  element = html("section", { class: "card", "aria-label": "Jobs" },
    html("div", { class: "card-head" }, html("h2", {}, "Jobs"), this.#filter), this.#rows, this.#pager);

  /** @param {AbortSignal} signal */
  constructor(signal) {
    this.#signal = signal;
  }

  /** @returns {Promise<boolean>} Whether a job on the page has yet to end. */
  async refresh() {
    const query = this.#query();
    /** @type {{jobs: Job[], nextCursor: string | null}} */
    const page = await get(`v1/jobs?${query}`, this.#signal);
    const state = query + JSON.stringify(page);
    if (query === this.#query() && state !== this.#shown) {
      this.#shown = state;
      this.#next = page.nextCursor;
      this.#render(page.jobs);
    }
    return page.jobs.some(job => !job.endedAt);
  }

  #query() {
    const values = { limit: String(pageSize), status: this.#filter.value, cursor: this.#cursors[this.#cursors.length - 1] };
    return new URLSearchParams(Object.entries(values).filter(([, value]) => value)).toString();
  }

  /** @param {string[]} cursors */
  #turnTo(cursors) {
    this.#cursors = cursors;
    this.#next = null;
    this.#shown = "";
    return this.refresh();
  }

  /** @param {Job[]} jobs */
  #render(jobs) {
    const focused = this.#rows.querySelector("a:focus")?.getAttribute("href");
    fill(this.#rows, jobs.length > 0
      ? table("Jobs, newest first", ["Name", "Status", "Evaluations", "Residual", "Submitted"], jobs.map(cellsOf))
      : html("p", { class: "empty" }, this.#filter.value ? "No jobs have this status." : "No jobs yet. Pick an example and press Run."));
    [...this.#rows.querySelectorAll("a")].find(link => link.getAttribute("href") === focused)?.focus();
    // A button that is really disabled would drop the keyboard's focus.
    this.#newer.ariaDisabled = String(this.#cursors.length === 1);
    this.#older.ariaDisabled = String(this.#next === null);
    this.#pager.hidden = this.#cursors.length === 1 && this.#next === null;
    this.#page.textContent = `Page ${this.#cursors.length}`;
  }
}

/** @param {Job} job */
function cellsOf(job) {
  return [
    html("a", { href: `#/jobs/${job.id}`, dir: "auto" }, titleOf(job)),
    badge(job),
    whole(job.progress.evaluations),
    rounded(job.result?.fixedPoints ? null : job.result?.residual ?? job.progress.residual),
    moment(job.createdAt),
  ];
}

/** @param {HTMLElement} heading */
function welcome(heading) {
  const step = (/** @type {string} */ title, /** @type {string} */ text) => html("li", {}, html("strong", {}, title), text);
  return html("section", { class: "card welcome" },
    heading,
    html("p", {}, "Give a map f and a start, and get the fixed point that iteration is heading for, in far fewer steps. "
      + "For a formula the answer comes with a proof, and every fixed point in a box can be found."),
    html("ol", {},
      step("Write a map", "Start from an example. Slips are marked as you type."),
      step("Watch the search", "See where f was evaluated, and how the residual falls."),
      step("Check the answer", "You get proved digits or a residual, or evidence of what went wrong.")));
}
