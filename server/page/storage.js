// What the browser keeps: the draft and the statements' language for good, the token until its tab is closed.

const AREAS = /** @type {const} */ ({
  draft: "localStorage", language: "localStorage", token: "sessionStorage",
});

/** @param {keyof AREAS} name */
export function recall(name) {
  try {
    return window[AREAS[name]].getItem(`jeru.${name}`);
  } catch {
    return null;
  }
}

/** False if storage is full or forbidden. @param {keyof AREAS} name @param {string} text */
export function keep(name, text) {
  try {
    window[AREAS[name]].setItem(`jeru.${name}`, text);
    return true;
  } catch {
    return false;
  }
}
