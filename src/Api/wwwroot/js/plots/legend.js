import { html } from "../dom.js";

/** @param {([kind: string, label: string] | false)[]} entries The kind is the class that styles the swatch. */
export function legend(entries) {
  return html("ul", { class: "legend" }, ...entries.map(entry =>
    entry && html("li", {}, html("span", { class: `swatch ${entry[0]}` }), entry[1])));
}
