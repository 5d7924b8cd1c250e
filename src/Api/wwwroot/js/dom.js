// Elements are built here and nowhere else. A string always becomes a text node, so users' text is never read as markup.

/** @typedef {Node | string | null | undefined | false} Child */
/** @typedef {Record<string, string | number | boolean | undefined | ((event: Event) => unknown)>} Attributes */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes] A function listens for the event of that name.
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return build(document.createElement(tag), attributes, children);
}

/**
 * @template {keyof SVGElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} [attributes]
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * Replaces an element's children, leaving out the empty ones.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter(child => typeof child === "string" || child instanceof Node));
}

/**
 * An element of index.html.
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} type
 */
export function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) {
    throw new TypeError(`The page has no ${type.name} #${id}.`);
  }
  return element;
}

/**
 * @param {string} label
 * @param {() => unknown} action If it fails, the user is told why.
 * @param {Attributes} [attributes]
 */
export function button(label, action, attributes = {}) {
  return html("button", { type: "button", click: () => attempt(action), ...attributes }, label);
}

/**
 * @param {string} title
 * @param {Child[]} children
 */
export function card(title, ...children) {
  return html("section", { class: "card", "aria-label": title }, html("h2", {}, title), ...children);
}

/**
 * A table that scrolls sideways by itself, by keyboard too.
 * @param {string} label
 * @param {string[]} heads
 * @param {Child[][]} rows The first cell of each names the row.
 */
export function table(label, heads, rows) {
  const line = (/** @type {Child[]} */ [first, ...cells]) =>
    html("tr", {}, html("th", { scope: "row" }, first), ...cells.map(cell => html("td", {}, cell)));
  return html("div", { class: "table", tabindex: 0, role: "group", "aria-label": label }, html("table", {},
    html("thead", {}, html("tr", {}, ...heads.map(head => html("th", { scope: "col" }, head)))),
    html("tbody", {}, ...rows.map(line))));
}

let toastTimer = 0;

/** @param {string} message */
export function toast(message) {
  const element = byId("toast", HTMLElement);
  element.textContent = message;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => element.replaceChildren(), 6000);
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {() => unknown} action */
async function attempt(action) {
  try {
    await action();
  } catch (error) {
    toast(messageOf(error));
  }
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  fill(element, ...children);
  return element;
}
