/** @import { Fault, Place } from "./faults.js" */
import { button, fill, html } from "../dom.js";

/**
 * @typedef {object} Look
 * @property {string} label
 * @property {string} [placeholder]
 * @property {Record<string, string>} [choices] The values of a drop-down list, with their labels.
 * @property {boolean} [code] Whether it is a block of code, which grows with its text.
 * @property {number} [span] Its width, in sixths of the form.
 */

/** One labelled control, with its faults beneath it. In code, a fault is also marked where it is. */
export class Field {
  // Lies under a block of code with the same text, unseen: it gives the block its height, and carries the mark.
  #mirror = html("div", { class: "mirror", "aria-hidden": "true" });
  #faults;
  #control;

  /**
   * @param {string} name
   * @param {Look} look
   * @param {(text: string) => void} onInput
   */
  constructor(name, { label, placeholder, choices, code, span = 6 }, onInput) {
    const id = `field-${name}`;
    const shared = { id, "aria-describedby": `${id}-faults`, input: () => this.#changed(onInput) };
    const typed = { ...shared, placeholder, spellcheck: "false", autocapitalize: "off", autocomplete: "off" };
    this.#control = choices
      ? html("select", shared, ...Object.entries(choices).map(([value, text]) => html("option", { value }, text)))
      : code ? html("textarea", { ...typed, rows: 1 }) : html("input", typed);
    this.#faults = html("div", { id: `${id}-faults`, class: "faults" });
    this.elements = [
      html("div", { class: `field span-${span}` },
        html("label", { for: id }, label),
        code ? html("div", { class: "code" }, this.#mirror, this.#control) : this.#control),
      this.#faults,
    ];
  }

  /** @param {string} text */
  write(text) {
    this.#control.value = text;
    this.#mark();
  }

  focus() {
    this.#control.focus();
  }

  /**
   * @param {Fault[]} faults
   * @param {(fault: Fault) => string} name What to call the part at fault, if not the whole field.
   */
  showFaults(faults, name) {
    this.#control.ariaInvalid = String(faults.length > 0);
    this.#mark(faults.find(fault => fault.place)?.place);
    fill(this.#faults, ...faults.map(fault => describeFault(fault, name(fault), place => this.#goTo(place))));
  }

  /** @param {(text: string) => void} onInput */
  #changed(onInput) {
    this.#mark();
    onInput(this.#control.value);
  }

  /** @param {Place} [place] */
  #mark(place) {
    const text = this.#control.value;
    if (!place) {
      fill(this.#mirror, `${text} `);
      return;
    }
    const [start, end] = tokenAt(text, place);
    fill(this.#mirror, text.slice(0, start), html("mark", {}, text.slice(start, end) || " "), `${text.slice(end)} `);
  }

  /** @param {Place} place */
  #goTo(place) {
    this.focus();
    if (this.#control instanceof HTMLTextAreaElement) {
      this.#control.setSelectionRange(...tokenAt(this.#control.value, place));
    }
  }
}

/**
 * @param {Fault} fault
 * @param {string} name
 * @param {(place: Place) => void} [goTo]
 */
export function describeFault({ message, hint, place }, name, goTo) {
  const where = place && `Line ${place.line}, column ${place.column}`;
  return html("p", { class: "fault" },
    name && html("strong", {}, `${name}: `),
    where && (goTo ? button(where, () => goTo(place), { class: "link" }) : where),
    where && ": ",
    message,
    hint && html("span", { class: "remedy" }, ` ${hint}`));
}

/**
 * Where the word or the sign at a place starts and ends.
 * @param {string} text
 * @param {Place} place
 * @returns {[number, number]}
 */
function tokenAt(text, { line, column }) {
  const before = text.split("\n", line - 1).reduce((length, row) => length + row.length + 1, 0);
  const start = Math.min(before + column - 1, text.length);
  return [start, start + (/^(?:\w+|.)/u.exec(text.slice(start))?.[0].length ?? 0)];
}
