/** @import { Fault } from "./faults.js" */
/** @import { Fields } from "./notation.js" */
import { fill, html, messageOf } from "../dom.js";
import { isWithin } from "./faults.js";
import { Field } from "./field.js";
import { layout } from "./form-layout.js";
import { isObject } from "./notation.js";

/** @typedef {typeof layout[number]} Entry */

const sections = ["map", "domain", "norm"];

/** Friendly fields over a request. Each changes only its own part, so whatever the form does not show is kept. */
export class RequestForm {
  /** @type {Fields} */
  #request = {};
  /** @type {Map<string, Fields>} The map and the domain as they were under their other types. */
  #setAside = new Map();
  /** @type {Map<string, Fault>} Text that could not be put into the request. */
  #unread = new Map();
  #fields = new Map(layout.map(entry => [entry, new Field(entry.path, entry, text => this.#edit(entry, text))]));
  #element;
  #files;
  #onChange;

  /**
   * @param {HTMLElement} element
   * @param {HTMLElement} files The list of uploads, which goes under the start.
   * @param {(request: Fields) => void} onChange
   */
  constructor(element, files, onChange) {
    this.#element = element;
    this.#files = files;
    this.#onChange = onChange;
  }

  get unread() {
    return [...this.#unread.values()];
  }

  /** @param {Fields} request */
  show(request) {
    this.#request = request;
    this.#setAside.clear();
    this.#unread.clear();
    this.#render();
  }

  /**
   * @param {Fault[]} faults
   * @returns {Fault[]} Those that belong to no field here.
   */
  showFaults(faults) {
    const shown = this.#shown();
    for (const [{ path, label, span }, field] of shown) {
      field.showFaults(faults.filter(fault => isWithin(fault.path, path)),
        fault => fault.path.slice(path.length).replace(/^\./, "") || (span ? label : ""));
    }
    return faults.filter(fault => !shown.some(([{ path }]) => isWithin(fault.path, path)));
  }

  #shown() {
    return [...this.#fields].filter(([{ path, types }]) => !types || types.includes(this.#request[path.split(".")[0]]?.type));
  }

  #render() {
    const shown = this.#shown();
    for (const [{ path, write }, field] of shown) {
      const value = path.split(".").reduce((parent, name) => parent?.[name], this.#request);
      field.write(value === undefined || value === null ? "" : write(value));
    }
    const others = Object.entries(this.#request)
      .flatMap(([name, value]) => (sections.includes(name) && isObject(value) ? Object.keys(value).map(key => `${name}.${key}`) : [name]))
      .filter(path => !shown.some(([entry]) => entry.path === path));
    fill(this.#element,
      ...inRows(shown),
      others.length > 0 && html("p", { class: "hint" }, "Also set, under JSON: ", html("code", {}, others.join(", "))));
    this.#element.querySelector(".row:has(#field-start)")?.after(this.#files);
  }

  /**
   * @param {Entry} entry
   * @param {string} text
   */
  #edit({ path, read }, text) {
    this.#unread.delete(path);
    if (path.endsWith(".type")) {
      this.#changeType(path.split(".")[0], text);
      document.getElementById(`field-${path}`)?.focus();
    } else {
      try {
        put(this.#request, path.split("."), text.trim() ? read(text) : undefined);
      } catch (error) {
        this.#unread.set(path, { path, message: messageOf(error) });
      }
    }
    this.#onChange(this.#request);
  }

  /**
   * @param {string} section
   * @param {string} type
   */
  #changeType(section, type) {
    const old = this.#request[section];
    this.#setAside.set(`${section} ${old?.type}`, old);
    put(this.#request, [section], type ? this.#setAside.get(`${section} ${type}`) ?? { type } : undefined);
    this.#unread.clear();
    this.#render();
  }
}

/**
 * Fills rows six units wide. Faults go beneath a row, where they have room.
 * @param {[Entry, Field][]} fields
 */
function inRows(fields) {
  const rows = [];
  let room = 0;
  for (const [{ span = 6, opensRow }, field] of fields) {
    if (span > room || opensRow) {
      rows.push(html("div", { class: "row" }));
      room = 6;
    }
    rows[rows.length - 1].append(...field.elements);
    room -= span;
  }
  return rows;
}

/**
 * Sets a value, or removes it along with an object that it leaves empty.
 * @param {Fields} parent
 * @param {string[]} path
 * @param {unknown} value
 */
function put(parent, [name, ...rest], value) {
  if (rest.length > 0) {
    const child = isObject(parent[name]) ? parent[name] : {};
    put(child, rest, value);
    value = Object.keys(child).length > 0 ? child : undefined;
  }
  if (value === undefined) {
    delete parent[name];
  } else {
    parent[name] = value;
  }
}
