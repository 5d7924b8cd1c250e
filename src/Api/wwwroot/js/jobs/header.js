/** @import { Job } from "../types.js" */
import { call, get, jobPath, post } from "../api.js";
import { copy } from "../clipboard.js";
import { button, fill, html, toast } from "../dom.js";
import { counted, duration, moment, rounded } from "../format.js";
import { badge, standingOf, titleOf } from "./status.js";

/** A job's name and status, what can be done with it, and its progress while it runs. */
export class JobHeader {
  #badge = html("span", { role: "status" });
  #times = html("p", { class: "hint" });
  #bar = html("progress", { max: 1, "aria-label": "Share of the needed digits gained" });
  #count = html("p", { class: "hint" });
  #progress = html("div", { class: "progress", hidden: true }, this.#bar, this.#count);
  #outage = html("p", { class: "notice warn", role: "alert", hidden: true });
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
    this.#cancel = button("Cancel", () => post(`${jobPath(id)}/cancel`), { class: "danger", hidden: true });
    this.element = html("header", { class: "job-head" },
      html("div", { class: "job-title" }, html("div", {}, heading, this.#badge), this.#times),
      html("div", { class: "actions" },
        this.#cancel,
        button("Edit a copy", () => editCopy(id, onEdit)),
        button("Copy link", () => copy(location.href, "The link to this job is copied.")),
        button("Delete", () => remove(id))),
      this.#progress,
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
    this.#count.textContent = job.status === "queued"
      ? "Waiting for a worker."
      : `${counted(evaluations, "evaluation")} · least residual ${rounded(residual)} · ${Math.floor(fraction * 100)}% of the way`;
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
  const request = await get(`${jobPath(id)}/request`);
  onEdit(request);
  if (JSON.stringify([request.map.url, request.map.headers, request.domain.url, request.domain.headers]).includes("***")) {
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
