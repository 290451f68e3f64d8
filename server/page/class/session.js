// Who is at the page. A change of person reloads it, so nothing of the one before is left in it.
import { Api, Refusal } from "../api.js";
import { byId, control, fill } from "../dom.js";
import { messageOf } from "../format.js";
import { forget, keep, recall } from "../storage.js";

/** @import { Key } from "../storage.js" */

/**
 * @typedef {{user: string, teacher: boolean, tokens: boolean, leaderboard: boolean, now: string}} Me
 *
 * @typedef {object} Session
 * @property {Api} api
 * @property {Me | null} me null if the server wants a token
 * @property {Key | null} owner under which the browser keeps this person's things
 * @property {boolean} needsToken
 */

const UNKNOWN = "This server does not know that token. Check it, or ask for a new link.";

/** @param {string} link or its fragment */
function namesIn(link) {
  // A plus sign in a token is no space.
  return new URLSearchParams(link.replace(/^[^#]*#/, "").replace(/(?<=(?:^|&)token=[^&]*)\+/g, "%2B"));
}

/** That of a login link, which leaves the address, or else the tab's. */
function takeToken() {
  const names = namesIn(location.hash);
  const token = names.get("token")?.trim();
  if (token === undefined) return recall(["token"])?.trim() ?? "";
  names.delete("token");
  history.replaceState(null, "", location.pathname + location.search + `#${names}`.replace(/^#$/, ""));
  keep(["token"], token);
  return token;
}

/** Null if the token will not do. @param {Api} api @returns {Promise<Me | null>} */
async function identify(api) {
  try {
    return await api.get("me");
  } catch (error) {
    if (error instanceof Refusal && error.field === "token") return null;
    throw error;
  }
}

/** @param {string} typed a token, or a whole login link */
async function signIn(typed) {
  const token = (typed.includes("#token=") && namesIn(typed).get("token")) || typed;
  if (!(await identify(new Api(token)))) throw new Error(UNKNOWN);
  if (!keep(["token"], token)) history.replaceState(null, "", `#${new URLSearchParams({ token })}`);
  location.reload();
}

function connectSigningIn() {
  const field = control("token", HTMLInputElement);
  byId("sign-in").addEventListener("submit", (event) => {
    event.preventDefault();
    fill(byId("sign-in-fault"));
    signIn(field.value.trim()).catch((error) => {
      fill(byId("sign-in-fault"), messageOf(error));
      field.setAttribute("aria-invalid", "true");
      field.select();
    });
  });
  // First, so that the rest of the link is not opened for the person who is leaving.
  addEventListener("hashchange", (event) => {
    if (!namesIn(location.hash).has("token")) return;
    event.stopImmediatePropagation();
    location.reload();
  });
}

/** @param {string} name @param {Key} owner */
function connectSigningOut(name, owner) {
  const dialog = control("sign-out-dialog", HTMLDialogElement);
  const otherTabs = new BroadcastChannel(owner.join("/"));
  const leave = () => {
    forget(["token"]);
    history.replaceState(null, "", location.pathname + location.search);
    location.reload();
  };
  fill(byId("user-name"), name);
  byId("user").hidden = false;
  byId("sign-out").addEventListener("click", () => {
    dialog.returnValue = "";
    dialog.showModal();
  });
  dialog.addEventListener("close", () => {
    if (!dialog.returnValue) return;
    if (dialog.returnValue === "erase") forget(owner);
    otherTabs.postMessage("leave");
    leave();
  });
  otherTabs.onmessage = leave;
  // Going back may bring a whole page out of the browser's cache, with a token that has since gone.
  addEventListener("pageshow", (event) => event.persisted && location.reload());
}

/** @returns {Promise<Session>} */
export async function startSession() {
  const token = takeToken();
  connectSigningIn();
  const api = new Api(token);
  const me = await identify(api);
  if (!me) {
    forget(["token"]);
    byId("sign-in").hidden = false;
    fill(byId("sign-in-fault"), token && UNKNOWN);
    return { api: new Api(""), me, owner: null, needsToken: true };
  }
  const isNamed = me.tokens || me.teacher;
  /** @type {Key} */
  const owner = ["own", me.teacher ? "teacher" : "student", isNamed ? me.user : ""];
  if (isNamed) connectSigningOut(me.user, owner);
  return { api, me, owner, needsToken: me.tokens };
}
