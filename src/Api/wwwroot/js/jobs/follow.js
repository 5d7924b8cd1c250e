// Follows a job to its end. The events are read through fetch, because EventSource cannot send an API key.
/** @import { Job } from "../types.js" */
import { call, get, headOnly, jobPath, pause, persist } from "../api.js";

const pollInterval = 700;
// The service sends one event at once, and then at least one every 15 seconds.
const firstEventWait = 4000;
const nextEventWait = 40_000;

/**
 * @param {string} id
 * @param {(job: Job) => void} onChange
 * @param {(error: Error) => void} onOutage
 * @param {AbortSignal} signal
 * @returns {Promise<Job>} The ended job.
 */
export async function follow(id, onChange, onOutage, signal) {
  for (let streams = true; ; await pause(pollInterval, signal)) {
    /** @type {Job} */
    let job = await persist(() => get(`${jobPath(id)}?${headOnly}`, signal), signal, onOutage);
    onChange(job);
    // Events do not carry a client job's questions.
    if (streams && !job.endedAt && !job.links.answer) {
      streams = await listen(id, signal, (name, data) => {
        job = name === "ended" ? data : { ...job, status: data.status, progress: data, lastFailure: data.lastFailure };
        // The last progress event has the final status but not the result.
        if (job.endedAt || ["queued", "running"].includes(job.status)) {
          onChange(job);
        }
      });
    }
    if (job.endedAt) {
      return job;
    }
  }
}

/**
 * Passes on events until the stream ends, breaks or falls silent.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(name: string, data: any) => void} onEvent
 * @returns {Promise<boolean>} Whether any came. If none did, something on the way holds them back, and polling must do.
 */
async function listen(id, signal, onEvent) {
  const silence = new AbortController();
  let timer = setTimeout(() => silence.abort(), firstEventWait);
  let heard = false;
  try {
    const response = await call(`${jobPath(id)}/events?${headOnly}`, { signal: AbortSignal.any([signal, silence.signal]) });
    for await (const { name, data } of readEvents(response)) {
      clearTimeout(timer);
      timer = setTimeout(() => silence.abort(), nextEventWait);
      heard = true;
      onEvent(name, data);
    }
  } catch {
    // The next poll finds out what is wrong, if anything still is.
  }
  clearTimeout(timer);
  return heard;
}

/** @param {Response} response */
async function* readEvents(response) {
  const reader = response.body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
    const blocks = (rest + chunk.value).split(/\r?\n\r?\n/);
    rest = blocks.pop() ?? "";
    for (const block of blocks) {
      const [name, data] = [/^event: ?(.*)/m.exec(block)?.[1], /^data: ?(.*)/m.exec(block)?.[1]];
      if (name && data) {
        yield { name, data: JSON.parse(data) };
      }
    }
  }
}
