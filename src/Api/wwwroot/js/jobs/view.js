// One job, from top to bottom: the answer, the certificates, the search, the distribution, the downloads.
/** @import { Distribution, Job, JobRequest } from "../types.js" */
import { get, hasStatus, jobPath, persist } from "../api.js";
import { fill, html } from "../dom.js";
import { describeDomain } from "../search/domain.js";
import { SearchPanel } from "../search/panel.js";
import { answerCard } from "./answer.js";
import { certificateCards } from "./certificates.js";
import { distributionCard } from "./distribution.js";
import { downloadsCard } from "./downloads.js";
import { follow } from "./follow.js";
import { JobHeader } from "./header.js";
import { followTrace } from "./trace.js";

/**
 * @param {HTMLElement} pane
 * @param {HTMLElement} heading
 * @param {string} id
 * @param {(request: object) => void} onEdit
 * @param {AbortSignal} signal
 */
export async function showJob(pane, heading, id, onEdit, signal) {
  const header = new JobHeader(heading, id, onEdit);
  const onOutage = header.showOutage.bind(header);
  const [above, below] = [html("div", { class: "slot" }), html("div", { class: "slot" })];
  fill(pane, header.element, above, below);

  /** @type {JobRequest} */
  const request = await persist(() => get(`${jobPath(id)}/request`, signal), signal, onOutage);
  const domain = describeDomain(request.domain);
  const search = new SearchPanel(request, domain, signal);
  above.after(search.element);

  let standing = { evaluations: 0, ended: false };
  /** @param {Job} job */
  function onChange(job) {
    standing = { evaluations: job.progress.evaluations, ended: job.endedAt !== null };
    header.update(job);
  }

  async function showEnd() {
    const job = await follow(id, onChange, onOutage, signal);
    if (job.result) {
      fill(above, answerCard(job, job.result), ...certificateCards(job.result, request, domain));
      search.showResult(job.result);
    }
    const distribution = await persist(() => findDistribution(id, signal), signal);
    fill(below, distribution && distributionCard(distribution, request, domain), downloadsCard(job, request, distribution));
  }

  await Promise.all([showEnd(), followTrace(id, () => standing, trace => search.showTrace(trace), signal)]);
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {Promise<Distribution | null>}
 */
function findDistribution(id, signal) {
  return get(`${jobPath(id)}/distribution`, signal).catch(error => (hasStatus(error, 404) ? null : Promise.reject(error)));
}
