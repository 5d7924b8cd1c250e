/** @import { Trace, TraceRow } from "../types.js" */
import uPlot from "../../lib/uplot/uPlot.esm.js";
import { fill, html } from "../dom.js";
import { rounded, whole } from "../format.js";
import { legend } from "../plots/legend.js";
import { themeChanged } from "../theme.js";
import { residualSeries } from "./residual-series.js";
import { sourceLabel } from "./sources.js";

const wholeSteps = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8].flatMap(power => [power, 2 * power, 5 * power]);

/** The residual of each evaluation on a log scale, coloured by what chose the point. */
export class ResidualChart {
  #plot = html("div", { class: "chart", role: "img" });
  #legend = html("div");
  #note = html("p", { class: "hint" });
  #marker = html("div", { class: "step-marker", hidden: true });
  /** @type {uPlot | null} */
  #chart = null;
  /** @type {Trace} */
  #trace = { rows: [], thinned: false };
  #marked = 0;
  #tolerance;

  element = html("figure", { class: "residuals" },
    html("h3", {}, "Residual ‖x − f(x)‖, on a log scale"), this.#plot, this.#legend, this.#note);

  /**
   * @param {number | null} tolerance
   * @param {(index: number) => void} onPick Called with the row that the user clicks.
   * @param {AbortSignal} signal
   */
  constructor(tolerance, onPick, signal) {
    this.#tolerance = tolerance;
    this.#plot.addEventListener("click", () => typeof this.#chart?.cursor.idx === "number" && onPick(this.#chart.cursor.idx));
    const resizing = new ResizeObserver(() => this.#chart?.setSize(this.#size()));
    resizing.observe(this.#plot);
    addEventListener(themeChanged, () => this.show(this.#trace), { signal });
    signal.addEventListener("abort", () => {
      resizing.disconnect();
      this.#chart?.destroy();
    });
  }

  /** @param {Trace} trace */
  show(trace) {
    this.#trace = trace;
    this.#chart?.destroy();
    this.#chart = null;
    const { rows, thinned } = trace;
    if (rows.length === 0) {
      return;
    }
    const { series, ticks, range } = residualSeries(rows, this.#tolerance);
    fill(this.#legend, legend(series.map(({ kind, label }) => [kind, label])));
    this.#note.textContent = thinned ? `Thinned: only ${whole(rows.length)} of the evaluations are stored, ever more sparsely.` : "";
    this.#plot.ariaLabel = `The residual goes from ${rounded(rows[0].residual)} to ${rounded(rows[rows.length - 1].residual)}.`;
    const colours = [...this.#legend.querySelectorAll(".swatch")].map(swatch => getComputedStyle(swatch).color);
    const size = rows.length > 1000 ? 3 : rows.length > 120 ? 4.5 : 7;
    this.#chart = new uPlot({
      ...this.#options(ticks, range, rows[rows.length - 1].evaluation),
      series: [{}, ...series.map(({ kind, isLine }, index) => ({
        stroke: colours[index],
        ...(isLine
          ? { width: 1.25, dash: kind === "tolerance" ? [5, 5] : [], points: { show: false }, paths: uPlot.paths.stepped?.({ align: 1 }) }
          : { paths: () => null, points: { show: true, size: kind.startsWith("source") ? size : 9, width: 0, fill: colours[index] } }),
      }))],
    }, [rows.map(row => row.evaluation), ...series.map(({ values }) => values)], this.#plot);
    this.#chart.over.append(this.#marker);
  }

  /** @param {number} evaluation The one to draw a line through. */
  mark(evaluation) {
    this.#marked = evaluation;
    this.#placeMarker();
  }

  #placeMarker() {
    this.#marker.hidden = this.#marked === 0;
    this.#marker.style.left = `${this.#chart?.valToPos(this.#marked, "x") ?? 0}px`;
  }

  /** @param {TraceRow} [row] The one under the pointer. */
  #describe(row) {
    this.#plot.title = row ? `Evaluation ${row.evaluation}, ${sourceLabel(row.source)}: ${rounded(row.residual)}` : "";
  }

  #size() {
    return { width: this.#plot.clientWidth, height: this.#plot.clientHeight };
  }

  /**
   * @param {Map<number, string>} ticks
   * @param {[number, number]} range
   * @param {number} last
   * @returns {Omit<uPlot.Options, "series">}
   */
  #options(ticks, range, last) {
    const { color, borderTopColor, fontFamily } = getComputedStyle(this.#plot);
    const font = `12px ${fontFamily}`;
    const axis = { stroke: color, font, labelFont: font, ticks: { show: false }, grid: { stroke: borderTopColor, width: 1 } };
    return {
      ...this.#size(),
      padding: [8, 14, 0, 0],
      legend: { show: false },
      cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
      scales: { x: { time: false, range: [0, last * 1.02 + 0.5] }, y: { range } },
      axes: [
        { ...axis, label: "evaluation", size: 24, labelSize: 18, incrs: wholeSteps, values: (_, counts) => counts.map(whole) },
        { ...axis, size: 54, splits: [...ticks.keys()], values: () => [...ticks.values()] },
      ],
      hooks: { draw: [() => this.#placeMarker()], setCursor: [chart => this.#describe(this.#trace.rows[chart.cursor.idx ?? -1])] },
    };
  }
}
