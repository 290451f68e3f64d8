// What the browser keeps: the token until its tab is closed, and all else for good.

/** @typedef {["token" | "language" | "draft" | "own", ...string[]]} Key */

/** @param {Key} key */
function areaOf([name]) {
  return name === "token" ? sessionStorage : localStorage;
}

/** @param {Key} key */
function pathOf(key) {
  return `jeru.${key.map(encodeURIComponent).join("/")}`;
}

/** @param {Key} key */
export function recall(key) {
  try {
    return areaOf(key).getItem(pathOf(key));
  } catch {
    return null;
  }
}

/** False if storage is full or forbidden. @param {Key} key @param {string} text */
export function keep(key, text) {
  try {
    areaOf(key).setItem(pathOf(key), text);
    return true;
  } catch {
    return false;
  }
}

/** Also all that is under it. @param {Key} key */
export function forget(key) {
  try {
    const paths = Object.keys(areaOf(key)).filter((path) => `${path}/`.startsWith(`${pathOf(key)}/`));
    for (const path of paths) areaOf(key).removeItem(path);
  } catch {
    // Where storage is forbidden, nothing was kept.
  }
}
