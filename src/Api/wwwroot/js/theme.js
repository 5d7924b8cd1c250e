// Light or dark: the system's choice, until the user makes another.
import { byId } from "./dom.js";
import { remembered } from "./storage.js";

/** The event on window that tells a canvas, which no style sheet reaches, to paint itself again. */
export const themeChanged = "themechange";

export function startTheme() {
  const choice = remembered("localStorage", "theme");
  const prefersDark = matchMedia("(prefers-color-scheme: dark)");
  const toggle = byId("theme-button", HTMLButtonElement);
  const system = () => (prefersDark.matches ? "dark" : "light");
  const other = () => ((choice.get() || system()) === "dark" ? "light" : "dark");

  function apply() {
    document.documentElement.dataset.theme = choice.get() || system();
    toggle.textContent = other() === "dark" ? "Dark" : "Light";
    toggle.ariaLabel = `Switch to the ${other()} theme`;
    dispatchEvent(new Event(themeChanged));
  }

  toggle.addEventListener("click", () => {
    choice.set(other() === system() ? "" : other());
    apply();
  });
  prefersDark.addEventListener("change", apply);
  apply();
}
