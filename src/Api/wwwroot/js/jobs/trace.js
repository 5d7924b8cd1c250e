/** @import { Trace, TraceRow } from "../types.js" */
import { get, jobPath, pause, persist } from "../api.js";

const refreshInterval = 400;

/**
 * Reads a job's evaluations as they are stored, until it has ended and all are read.
 * @param {string} id
 * @param {() => {evaluations: number, ended: boolean}} standing
 * @param {(trace: Trace) => void} onChange
 * @param {AbortSignal} signal
 */
export async function followTrace(id, standing, onChange, signal) {
  /** @type {Trace} */
  let trace = { rows: [], thinned: false };
  for (let read = 0; ; await pause(refreshInterval, signal)) {
    const { evaluations, ended } = standing();
    if (ended || evaluations !== read) {
      // A thinned trace gains its best row at the end, and that may lie before rows already read.
      const known = ended && trace.thinned ? [] : trace.rows;
      trace = await persist(() => readOn(id, known, signal), signal);
      read = evaluations;
      onChange(trace);
    }
    if (ended) {
      return;
    }
  }
}

/**
 * @param {string} id
 * @param {TraceRow[]} known
 * @param {AbortSignal} signal
 * @returns {Promise<Trace>}
 */
async function readOn(id, known, signal) {
  for (let rows = known; ;) {
    /** @type {Trace & {nextCursor: string | null}} */
    const page = await get(`${jobPath(id)}/trace?limit=5000&cursor=${rows.at(-1)?.evaluation ?? 0}`, signal);
    // Points are drawn only in two and three dimensions, and in thousands they would fill the tab's memory. Long ones are null.
    rows = rows.concat(page.rows.map(row => (row.point === null || row.point.length > 3 ? { ...row, point: [], image: [] } : row)));
    if (page.nextCursor === null) {
      return { rows, thinned: page.thinned };
    }
  }
}
