// What the browser remembers. Where storage is switched off or full, a value lasts until the page is left.

/**
 * @param {"localStorage" | "sessionStorage"} store
 * @param {string} name
 */
export function remembered(store, name) {
  const key = `lpservice.${name}`;
  let value = "";
  try {
    value = window[store].getItem(key) ?? "";
  } catch {
    // There is nothing to recall.
  }
  return {
    get: () => value,
    /** @param {string} next */
    set(next) {
      value = next;
      try {
        window[store].removeItem(key);
        if (next) {
          window[store].setItem(key, next);
        }
      } catch {
        // It is still held in memory.
      }
    },
  };
}
