import { html } from "../dom.js";

/** @param {([kind: string | Element, label: string] | false)[]} entries The kind is the class that styles a swatch, or a picture. */
export function legend(entries) {
  return html("ul", { class: "legend" }, ...entries.map(entry =>
    entry && html("li", {}, typeof entry[0] === "string" ? html("span", { class: `swatch ${entry[0]}` }) : entry[0], entry[1])));
}
