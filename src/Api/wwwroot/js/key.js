// The API key, and the dialog that asks for it.
import { byId } from "./dom.js";
import { remembered } from "./storage.js";

export const apiKey = remembered("sessionStorage", "key");

const dialog = byId("key-dialog", HTMLDialogElement);
const input = byId("key", HTMLInputElement);

// Once the user has closed the dialog, checks made while they type must not open it again.
let dismissed = false;

/** @param {() => void} onChange */
export function startKeyDialog(onChange) {
  byId("key-button", HTMLButtonElement).addEventListener("click", () => open("Needed only if the service was started with keys."));
  byId("key-close", HTMLButtonElement).addEventListener("click", () => dialog.close());
  dialog.addEventListener("close", () => (dismissed = dialog.returnValue !== "saved"));
  byId("key-form", HTMLFormElement).addEventListener("submit", event => {
    event.preventDefault();
    apiKey.set(input.value.trim());
    dismissed = false;
    dialog.close("saved");
    onChange();
  });
}

/** Asks for a key after a refusal, and gives the reason in words. */
export function askForKey() {
  const reason = apiKey.get() ? "The service does not know this API key." : "This service needs an API key.";
  if (!dismissed && !dialog.open) {
    open(reason);
  }
  return reason;
}

/** @param {string} reason */
function open(reason) {
  byId("key-reason", HTMLElement).textContent = reason;
  input.value = apiKey.get();
  dialog.returnValue = "";
  dialog.showModal();
  input.select();
}
