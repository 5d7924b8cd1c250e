// One job, from top to bottom: the answer, the certificates, the search, the distribution, the downloads.
/** @import { Distribution, Job, JobRequest } from "../types.js" */
import { get, getText, hasStatus, jobPath, longestShort, persist } from "../api.js";
import { fill, html } from "../dom.js";
import { readJson } from "../editor/notation.js";
import { describeDomain } from "../search/domain.js";
import { SearchPanel } from "../search/panel.js";
import { allPointsCard } from "./all-points.js";
import { answerCard } from "./answer.js";
import { certificateCards } from "./certificates.js";
import { distributionCard } from "./distribution.js";
import { downloadsCard } from "./downloads.js";
import { follow } from "./follow.js";
import { JobHeader } from "./header.js";
import { QuestionCard } from "./question.js";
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
  const question = new QuestionCard(id);
  fill(pane, header.element, question.element, above, below);

  const text = await persist(() => getText(`${jobPath(id)}/request`, signal), signal, onOutage);
  /** @type {JobRequest} */
  const request = JSON.parse(text);
  const domain = describeDomain(request.domain);
  const isShort = domain.dimension <= longestShort;
  if (domain.dimension <= 3) {
    // The figures post the map again.
    request.map = readJson(text).map;
  }
  header.seeksAll = request.task === "allFixedPoints";
  const search = header.seeksAll ? null : new SearchPanel(request, domain, signal);
  if (search) {
    above.after(search.element);
  }

  let standing = { evaluations: 0, ended: false };
  /** @param {Job} job */
  function onChange(job) {
    standing = { evaluations: job.progress.evaluations, ended: job.endedAt !== null };
    header.update(job);
    question.update(job);
  }

  async function showEnd() {
    const job = await follow(id, onChange, onOutage, signal);
    if (job.result) {
      fill(above,
        answerCard(job, job.result, request),
        allPointsCard(job.result, request, domain, signal),
        ...(isShort ? certificateCards(job.result, request, domain) : []));
      search?.showResult(job.result);
    }
    const distribution = isShort && search ? await persist(() => findDistribution(id, signal), signal) : null;
    fill(below, distribution && distributionCard(distribution, request, domain), downloadsCard(job, text, distribution));
  }

  await Promise.all([showEnd(), search && followTrace(id, () => standing, trace => search.showTrace(trace), signal)]);
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 * @returns {Promise<Distribution | null>}
 */
function findDistribution(id, signal) {
  return get(`${jobPath(id)}/distribution`, signal).catch(error => (hasStatus(error, 404) ? null : Promise.reject(error)));
}
