/** @import { JobRequest, Result, Trace, TraceRow } from "../types.js" */
/** @import { Domain } from "./domain.js" */
import { button, card, html } from "../dom.js";
import { rounded, whole } from "../format.js";
import { Figure } from "./figure.js";
import { ResidualChart } from "./residual-chart.js";
import { sourceLabel } from "./sources.js";

const defaultTolerance = 1e-10;
const replayInterval = 450;

/** The figure and the residual chart, with one slider for both. At its right end, the slider follows a running job. */
export class SearchPanel {
  /** @type {TraceRow[]} */
  #rows = [];
  #timer = 0;
  /** @type {HTMLInputElement} */
  #slider = html("input", {
    type: "range", min: 0, max: 0, value: 0, "aria-label": "Evaluation shown", input: () => this.#pick(this.#slider.valueAsNumber),
  });
  #replay = button("Replay", () => (this.#timer ? this.#stop() : this.#play()));
  #reading = html("p", { class: "reading" });
  #figure;
  #chart;

  /**
   * @param {JobRequest} request
   * @param {Domain} domain
   * @param {AbortSignal} signal
   */
  constructor(request, domain, signal) {
    const stopsOnResidual = request.task !== "expectedFixedPoint" && request.distanceTolerance === undefined;
    this.#chart = new ResidualChart(stopsOnResidual ? request.tolerance ?? defaultTolerance : null, index => this.#pick(index + 1), signal);
    this.#figure = [2, 3].includes(domain.dimension) ? new Figure(request, domain, signal) : null;
    this.element = card("The search",
      html("div", { class: "stepper" }, this.#replay, this.#slider, this.#reading),
      html("div", { class: this.#figure ? "beside" : undefined }, this.#figure?.element, this.#chart.element));
    this.element.hidden = true;
    this.#replay.hidden = this.#figure === null;
    signal.addEventListener("abort", () => this.#stop());
  }

  /** @param {Trace} trace */
  showTrace(trace) {
    const shown = this.#slider.valueAsNumber;
    const following = shown === this.#rows.length;
    this.#rows = trace.rows;
    this.#slider.max = String(trace.rows.length);
    this.element.hidden = trace.rows.length === 0;
    this.#chart.show(trace);
    this.#figure?.setRows(trace.rows);
    this.#show(following ? trace.rows.length : shown);
  }

  /** @param {Result} result */
  showResult(result) {
    this.#figure?.setResult(result);
  }

  /** @param {number} count */
  #pick(count) {
    this.#stop();
    this.#show(count);
  }

  /** @param {number} count How many rows are shown. */
  #show(count) {
    const row = this.#rows[count - 1];
    const last = this.#rows.at(-1)?.evaluation ?? 0;
    const value = row?.residual === null ? "f not finite" : `residual ${rounded(row?.residual ?? null)}`;
    this.#slider.valueAsNumber = count;
    this.#slider.ariaValueText = this.#reading.textContent = row
      ? `Evaluation ${whole(row.evaluation)} of ${whole(last)} · ${sourceLabel(row.source)} · ${value}`
      : "Before the first evaluation";
    this.#chart.mark(count < this.#rows.length ? row?.evaluation ?? 0 : 0);
    this.#figure?.showUpTo(count);
  }

  #play() {
    if (this.#slider.valueAsNumber === this.#rows.length) {
      this.#show(0);
    }
    this.#replay.textContent = "Pause";
    this.#timer = setInterval(() => {
      this.#show(Math.min(this.#slider.valueAsNumber + 1, this.#rows.length));
      if (this.#slider.valueAsNumber === this.#rows.length) {
        this.#stop();
      }
    }, replayInterval);
  }

  #stop() {
    clearInterval(this.#timer);
    this.#timer = 0;
    this.#replay.textContent = "Replay";
  }
}
