/** @import { Example } from "./examples.js" */
/** @import { Fault } from "./faults.js" */
/** @import { Fields } from "./notation.js" */
/** @import { Upload } from "./uploads.js" */
import { pause, post } from "../api.js";
import { copy } from "../clipboard.js";
import { byId, fill, html, messageOf, toast } from "../dom.js";
import { counted } from "../format.js";
import { apiKey } from "../key.js";
import { remembered } from "../storage.js";
import { curlCommand } from "./curl.js";
import { loadExamples } from "./examples.js";
import { faultsOf, findFaults, isRefusal, wholeText } from "./faults.js";
import { describeFault, Field } from "./field.js";
import { RequestForm } from "./form.js";
import { readRequest, writeJson } from "./notation.js";
import { bodyOf, Uploads } from "./uploads.js";

const blank = writeJson({ map: { type: "expression", expression: "cos(x)" }, start: [1] });
const typingPause = 250;

/** The request being written. Its text is what is checked, run and copied; the form and the JSON box are two views of it. */
export class Editor {
  #element = byId("editor", HTMLFormElement);
  #picker = byId("example", HTMLSelectElement);
  #note = byId("example-note", HTMLElement);
  #verdict = byId("verdict", HTMLElement);
  #uploads = new Uploads(() => this.#edited(this.#text));
  #form = new RequestForm(byId("fields", HTMLElement), this.#uploads.element, request => this.#edited(writeJson(request)));
  #json = new Field("json", { label: "Request", code: true }, text => this.#edited(text));
  #draft = remembered("sessionStorage", "draft");
  #checking = new AbortController();
  /** @type {Example[]} */
  #examples = [];
  /** The user's own request, which picking an example does not destroy. */
  #own = this.#draft.get();
  /** @type {Upload[]} */
  #ownUploads = [];
  #text = "";
  #inForm = true;
  #submitting = false;

  async start() {
    byId("json", HTMLElement).append(...this.#json.elements);
    this.#listen();
    this.#pick("");
    try {
      this.#examples = await loadExamples();
    } catch (error) {
      toast(`The examples could not be loaded. ${messageOf(error)}`);
      return;
    }
    this.#picker.prepend(...this.#examples.map(({ id, summary }) => html("option", { value: id }, summary)));
    this.#picker.value = "";
    if (!this.#own) {
      this.#pick(this.#examples[0].id);
    }
  }

  /** @param {Fields} request */
  edit(request) {
    this.#uploads.keepThoseNamedIn(request);
    this.#edited(writeJson(request));
    this.#show(true);
    this.#picker.focus();
  }

  async check() {
    this.#checking.abort();
    const { signal } = (this.#checking = new AbortController());
    this.#verdict.ariaBusy = "true";
    try {
      await pause(typingPause, signal);
      const faults = await findFaults(this.#text, this.#uploads.all, signal);
      signal.throwIfAborted();
      this.#report(faults);
    } catch (error) {
      if (!signal.aborted) {
        this.#report(null, messageOf(error));
      }
    }
  }

  #listen() {
    this.#picker.addEventListener("change", () => this.#pick(this.#picker.value));
    byId("show-form", HTMLElement).addEventListener("click", () => this.#switchTo(true));
    byId("show-json", HTMLElement).addEventListener("click", () => this.#switchTo(false));
    byId("copy-curl", HTMLElement).addEventListener("click", () => this.#copyCurl());
    this.#element.addEventListener("submit", event => {
      event.preventDefault();
      this.#run();
    });
    this.#element.addEventListener("keydown", event => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
        event.preventDefault();
        this.#run();
      }
    });
  }

  /** @param {string} id */
  #pick(id) {
    const example = this.#nameExample(id);
    this.#text = example ? writeJson(example.value) : this.#own || blank;
    this.#uploads.show(example ? [] : this.#ownUploads);
    this.#show(this.#inForm);
  }

  /** @param {string} id */
  #nameExample(id) {
    const example = this.#examples.find(candidate => candidate.id === id);
    this.#picker.value = id;
    this.#note.textContent = example?.description ?? "";
    this.#note.style.minHeight = "";
    return example;
  }

  /** @param {string} text */
  #edited(text) {
    this.#own = this.#text = text;
    this.#ownUploads = this.#uploads.all;
    if (this.#picker.value) {
      // The note keeps its height, or the form would jump under the user's hands.
      this.#note.style.minHeight = `${this.#note.offsetHeight}px`;
      this.#note.textContent = "An example with your changes. They are kept here if you pick another.";
      this.#picker.value = "";
    }
    // A request that names a server may hold its credentials, which are not for the browser's storage.
    this.#draft.set(/"(url|headers)"/i.test(text) ? "" : text);
    this.check();
  }

  /** @param {boolean} form */
  #switchTo(form) {
    if (form && !readRequest(this.#text)) {
      toast("The form can show only plain JSON, with no comments or slips. You can still run this text as it is.");
    } else if (form !== this.#inForm && this.#isWhole()) {
      this.#show(form);
    }
  }

  /** @param {boolean} form Whether the form is wanted rather than JSON. */
  #show(form) {
    const request = readRequest(this.#text);
    this.#inForm = form && request !== null;
    this.#form.show(request ?? {});
    this.#json.write(this.#text);
    if (!this.#inForm) {
      byId("json", HTMLElement).append(this.#uploads.element);
    }
    this.#nameExample(this.#picker.value);
    byId("fields", HTMLElement).hidden = !this.#inForm;
    byId("json", HTMLElement).hidden = this.#inForm;
    byId("show-form", HTMLElement).ariaPressed = String(this.#inForm);
    byId("show-json", HTMLElement).ariaPressed = String(!this.#inForm);
    this.#report(null, "Checking…");
    this.check();
  }

  /** Whether the text holds all that the form shows. If not, the user is taken to what is missing. */
  #isWhole() {
    if (this.#form.unread.length > 0) {
      this.#refuse([]);
    }
    return this.#form.unread.length === 0;
  }

  #copyCurl() {
    if (this.#isWhole()) {
      const needsKey = apiKey.get() !== "";
      const uploads = this.#uploads.all;
      const advice = [
        needsKey && "Put your key in the variable LPSERVICE_KEY before you run it.",
        uploads.length > 0 && "Run it in the folder that holds the files.",
      ].filter(Boolean).join(" ");
      copy(curlCommand(new URL("v1/jobs", document.baseURI).href, this.#text, uploads, needsKey),
        `Copied. ${advice || "Paste it into a shell."}`);
    }
  }

  async #run() {
    if (this.#submitting || !this.#isWhole()) {
      return;
    }
    this.#submitting = true;
    byId("run", HTMLElement).ariaDisabled = "true";
    try {
      location.hash = `#/jobs/${(await post("v1/jobs", bodyOf(this.#text, this.#uploads.all))).id}`;
    } catch (error) {
      if (isRefusal(error)) {
        this.#refuse(faultsOf(error.problem));
      } else {
        toast(messageOf(error));
      }
    } finally {
      this.#submitting = false;
      byId("run", HTMLElement).ariaDisabled = "false";
    }
  }

  /** @param {Fault[]} faults */
  #refuse(faults) {
    this.#checking.abort();
    this.#report(faults);
    /** @type {HTMLElement | null} */ (this.#element.querySelector(`#${this.#inForm ? "fields" : "json"} [aria-invalid=true]`))?.focus();
  }

  /**
   * @param {Fault[] | null} found Null if the request was not checked.
   * @param {string} [why]
   */
  #report(found, why = "This request is checked when you run it.") {
    const all = [...this.#form.unread, ...(found ?? [])];
    const faults = this.#uploads.showFaults(all);
    this.#json.showFaults(faults.filter(fault => fault.path === wholeText), () => "");
    const homeless = this.#inForm ? this.#form.showFaults(faults) : faults.filter(fault => fault.path !== wholeText);
    const [tone, words] = all.length > 0
      ? ["bad", `${counted(all.length, "thing")} to mend`]
      : found ? ["good", "Ready to run"] : ["", why];
    this.#verdict.ariaBusy = "false";
    fill(this.#verdict,
      html("p", { class: `verdict ${tone}` }, words),
      ...homeless.map(fault => describeFault(fault, fault.path === wholeText ? "" : fault.path)));
  }
}
