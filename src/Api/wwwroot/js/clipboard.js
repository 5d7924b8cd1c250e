import { button, html, toast } from "./dom.js";

/**
 * Browsers give the clipboard only to https and localhost. Elsewhere the text is shown, selected, to be copied by hand.
 * @param {string} text
 * @param {string} done What to say once it is copied.
 */
export async function copy(text, done) {
  try {
    await navigator.clipboard.writeText(text);
    toast(done);
  } catch {
    const area = html("textarea", { readonly: true, rows: 12, "aria-label": "Text to copy" }, text);
    /** @type {HTMLDialogElement} */
    const dialog = html("dialog", { "aria-label": "Copy by hand", close: () => dialog.remove() },
      html("p", {}, "The browser keeps this page from the clipboard. Press Ctrl+C to copy the text."),
      area,
      html("div", { class: "actions" }, button("Close", () => dialog.close())));
    document.body.append(dialog);
    dialog.showModal();
    area.select();
  }
}
