// The editor stays; beside it is the job list or, at #/jobs/ID, one job.
import { byId, fill, html, messageOf } from "./dom.js";
import { Editor } from "./editor/editor.js";
import { showJobList } from "./jobs/list.js";
import { showJob } from "./jobs/view.js";
import { startKeyDialog } from "./key.js";
import { startTheme } from "./theme.js";

const view = byId("view", HTMLElement);
const editor = new Editor();
let leaving = new AbortController();

/** @param {boolean} takeFocus */
async function route(takeFocus) {
  leaving.abort();
  const { signal } = (leaving = new AbortController());
  const id = /^#\/jobs\/([\w-]+)/.exec(location.hash)?.[1];
  const heading = html("h1", { tabindex: -1 });
  const pane = html("div", { class: "pane" });
  fill(view, pane);
  document.title = "LpService";
  try {
    const shown = id ? showJob(pane, heading, id, request => editor.edit(request), signal) : showJobList(pane, heading, signal);
    if (takeFocus) {
      heading.focus({ preventScroll: true });
      view.scrollIntoView();
    }
    await shown;
  } catch (error) {
    if (!signal.aborted) {
      leaving.abort();
      heading.textContent = id ? "This job cannot be shown" : "The jobs cannot be listed";
      fill(pane, html("section", { class: "card" }, heading, html("p", { role: "alert" }, messageOf(error)),
        id && html("a", { href: "#/jobs" }, "All jobs")));
    }
  }
}

startTheme();
startKeyDialog(() => {
  editor.check();
  route(false);
});
addEventListener("hashchange", () => route(true));
editor.start();
route(location.hash.startsWith("#/jobs"));
