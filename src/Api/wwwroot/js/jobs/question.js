/** @import { Job } from "../types.js" */
import { headLength, jobPath, post } from "../api.js";
import { copy } from "../clipboard.js";
import { button, html, messageOf } from "../dom.js";
import { readValue, writeJson } from "../editor/notation.js";
import { listed, sizeOf, whole } from "../format.js";

/** Where a job with a client map wants f. A program usually answers, but a short answer can be typed. */
export class QuestionCard {
  /** @type {Job["question"]} */
  #question = null;
  #title = html("h2");
  #point = html("dd");
  #copy = button("Copy x", () => copy(JSON.stringify(this.#question?.x), "The point is copied, with every digit."));
  #value = html("input", { "aria-label": "f(x)", placeholder: "f(x), as an array", spellcheck: "false", autocomplete: "off" });
  #fault = html("p", { class: "fault", role: "alert" });
  #form = html("form", { class: "actions", submit: event => this.#answer(event) },
    this.#copy, this.#value, html("button", { type: "submit" }, "Answer"));
  #id;

  /** @param {string} id */
  constructor(id) {
    this.#id = id;
    this.element = html("section", { class: "card question", "aria-label": "Question", hidden: true },
      this.#title,
      html("p", {}, "The job waits until f at this point is posted to ", html("code", {}, `/${jobPath(id)}/answer`), "."),
      html("dl", { class: "facts" }, html("div", { class: "point" }, html("dt", {}, "x"), this.#point)),
      this.#form,
      this.#fault);
  }

  /** @param {Job} job */
  update({ question, shape, endedAt }) {
    // Between an answer and the next question the card stays, or the page would jump.
    this.element.hidden = endedAt !== null || (question ?? this.#question) === null;
    if (question && question.evaluation !== this.#question?.evaluation) {
      this.#question = question;
      this.#title.textContent = `Question ${whole(question.evaluation)}: what is f(x)?`;
      this.#point.textContent = listed(question.x.slice(0, headLength).map(String), shape);
      this.#form.hidden = question.x.length < sizeOf(shape);
      this.#value.value = "";
      this.#fault.textContent = "";
    }
  }

  /** @param {Event} event */
  async #answer(event) {
    event.preventDefault();
    const fx = [readValue(this.#value.value)].flat(Infinity);
    try {
      await post(`${jobPath(this.#id)}/answer`, writeJson({ evaluation: this.#question?.evaluation, fx }));
      this.#fault.textContent = "";
    } catch (error) {
      this.#fault.textContent = messageOf(error);
    }
  }
}
