/** @import { Job } from "../types.js" */
import { call, getText, headOnly, jobPath, post } from "../api.js";
import { copy } from "../clipboard.js";
import { button, fill, html, toast } from "../dom.js";
import { readJson } from "../editor/notation.js";
import { counted, duration, moment, rounded } from "../format.js";
import { badge, standingOf, titleOf } from "./status.js";

/** A longer text would take the editor seconds to lay out, at every keystroke. */
const longestEdited = 500_000;

/** A job's name and status, what can be done with it, and its progress while it runs. */
export class JobHeader {
  #badge = html("span", { role: "status" });
  #times = html("p", { class: "hint" });
  #bar = html("progress", { max: 1, "aria-label": "Share of the work done" });
  #count = html("p", { class: "hint" });
  #progress = html("div", { class: "progress", hidden: true }, this.#bar, this.#count);
  #outage = html("p", { class: "notice warn", role: "alert", hidden: true });
  #failure = html("p", { class: "notice warn", role: "status", hidden: true });
  /** Whether the job searches a whole box, where no residual tells how far it has come. */
  seeksAll = false;
  #heading;
  #cancel;

  /**
   * @param {HTMLElement} heading
   * @param {string} id
   * @param {(request: object) => void} onEdit
   */
  constructor(heading, id, onEdit) {
    this.#heading = heading;
    heading.textContent = "Loading the job…";
    heading.dir = "auto";
    this.#cancel = button("Cancel", () => post(`${jobPath(id)}/cancel?${headOnly}`), { class: "danger", hidden: true });
    this.element = html("header", { class: "job-head" },
      html("div", { class: "job-title" }, html("div", {}, heading, this.#badge), this.#times),
      html("div", { class: "actions" },
        this.#cancel,
        button("Edit a copy", () => editCopy(id, onEdit)),
        button("Copy link", () => copy(location.href, "The link to this job is copied.")),
        button("Delete", () => remove(id))),
      this.#progress,
      this.#failure,
      this.#outage);
  }

  /** @param {Job} job */
  update(job) {
    const { evaluations, residual, fraction } = job.progress;
    this.#heading.textContent = titleOf(job);
    document.title = `${titleOf(job)} · LpService`;
    if (this.#badge.textContent !== standingOf(job).label) {
      fill(this.#badge, badge(job));
    }
    this.#times.textContent = moment(job.createdAt)
      + (job.startedAt && job.endedAt ? ` · took ${duration(job.startedAt, job.endedAt)}` : "");
    this.#bar.value = fraction;
    const percent = Math.floor(fraction * 100);
    const advance = this.seeksAll ? `${percent}% of the box settled` : `least residual ${rounded(residual)} · ${percent}% of the way`;
    this.#count.textContent = job.status === "queued" ? "Waiting for a worker." : `${counted(evaluations, "evaluation")} · ${advance}`;
    this.#failure.textContent = job.lastFailure && `A call of your server failed, and is being repeated. ${job.lastFailure}`;
    this.#failure.hidden = !job.lastFailure;
    if (job.endedAt && document.activeElement === this.#cancel) {
      this.#heading.focus();
    }
    this.#progress.hidden = this.#cancel.hidden = job.endedAt !== null;
    this.#outage.hidden = true;
  }

  /** @param {Error} error */
  showOutage(error) {
    this.#outage.textContent = `${error.message} This page keeps trying.`;
    this.#outage.hidden = false;
  }
}

/**
 * @param {string} id
 * @param {(request: object) => void} onEdit
 */
async function editCopy(id, onEdit) {
  const text = await getText(`${jobPath(id)}/request`);
  if (text.length > longestEdited) {
    throw new Error("This request is too long for the editor. Download it, or give its large arrays as files.");
  }
  const request = readJson(text);
  const { map, domain } = request;
  // All of space is stored as a box with a dimension, which would stand in the way of another start.
  if (request.start && domain.type === "box" && domain.lower === undefined && domain.upper === undefined) {
    delete request.domain;
  }
  onEdit(request);
  if (JSON.stringify([map.url, map.headers, domain.url, domain.headers]).includes("***")) {
    toast("The service never gives secrets back. Put yours in place of *** before you run the copy.");
  }
}

/** @param {string} id */
async function remove(id) {
  if (confirm("Delete this job, with its result and its stored evaluations?")) {
    await call(jobPath(id), { method: "DELETE" });
    location.hash = "#/jobs";
  }
}
