// The files that go with a request: its start and its parameters, as NumPy and SciPy save them.
/** @import { Fault } from "./faults.js" */
/** @import { Fields } from "./notation.js" */
import { button, fill, html } from "../dom.js";
import { fileSize } from "../format.js";
import { describeFault } from "./field.js";

/** @typedef {{name: string, file: File}} Upload The name is "start", or that of a parameter. */

/** @param {Upload} upload */
export function partOf({ name }) {
  return name === "start" ? name : `parameters.${name}`;
}

/**
 * What to post for a request with these files.
 * @param {string} text
 * @param {Upload[]} uploads
 */
export function bodyOf(text, uploads) {
  if (uploads.length === 0) {
    return text;
  }
  const form = new FormData();
  form.append("request", new Blob([text], { type: "application/json" }));
  uploads.forEach(upload => form.append(partOf(upload), upload.file));
  return form;
}

/** The list of files in the editor. Each is named after itself until the user gives it another name. */
export class Uploads {
  /** @type {Upload[]} */
  all = [];
  /** @type {HTMLElement[]} */
  #faults = [];
  #list = html("div", { class: "files" });
  #picker = html("input", { type: "file", accept: ".npy,.npz", multiple: true, hidden: true, change: () => this.#add() });
  #choose = button("Add .npy or .npz", () => this.#picker.click());
  #onChange;

  element = html("div", { class: "uploads" },
    this.#list,
    html("div", { class: "actions" }, this.#choose, this.#picker, html("span", { class: "hint" }, "as start or parameters")));

  /** @param {() => void} onChange */
  constructor(onChange) {
    this.#onChange = onChange;
  }

  /** @param {Upload[]} uploads */
  show(uploads) {
    this.all = uploads;
    this.#faults = uploads.map(() => html("div", { class: "faults" }));
    fill(this.#list, ...uploads.flatMap((upload, index) => [this.#row(upload), this.#faults[index]]));
  }

  /**
   * A stored request has a note in the place of each of its files.
   * @param {Fields} request
   */
  keepThoseNamedIn({ start, map }) {
    const parts = [start, ...Object.values(map.parameters ?? {})].map(value => value?.upload);
    this.show(this.all.filter(upload => parts.includes(partOf(upload))));
  }

  /**
   * @param {Fault[]} faults
   * @returns {Fault[]} Those that belong to no file.
   */
  showFaults(faults) {
    const parts = this.all.map(partOf);
    this.#list.querySelectorAll("input").forEach((input, index) => {
      const own = faults.filter(fault => fault.path === parts[index]);
      input.ariaInvalid = String(own.length > 0);
      fill(this.#faults[index], ...own.map(fault => describeFault(fault, "")));
    });
    return faults.filter(fault => !parts.includes(fault.path));
  }

  /** @param {Upload} upload */
  #row(upload) {
    const { name, size } = upload.file;
    const rename = () => {
      upload.name = input.value.trim();
      this.#onChange();
    };
    /** @type {HTMLInputElement} */
    const input = html("input", { value: upload.name, "aria-label": `Name for ${name}`, spellcheck: "false", input: rename });
    const remove = () => this.#change(this.all.filter(other => other !== upload));
    return html("div", { class: "file" },
      input,
      html("span", { class: "hint" }, `= ${name}, ${fileSize(size)}`),
      button("Remove", remove, { "aria-label": `Remove ${name}` }));
  }

  #add() {
    const added = [...(this.#picker.files ?? [])].map(file => ({ name: nameFor(file), file }));
    this.#picker.value = "";
    this.#change([...this.all.filter(old => !added.some(({ name }) => name === old.name)), ...added]);
  }

  /** @param {Upload[]} uploads */
  #change(uploads) {
    this.show(uploads);
    this.#choose.focus();
    this.#onChange();
  }
}

/** @param {File} file */
function nameFor(file) {
  const stem = file.name.replace(/\.[^.]*$/, "").replace(/[^\p{L}\p{N}_]+/gu, "_");
  return /^(start|x0|x)$/i.test(stem) ? "start" : stem;
}
