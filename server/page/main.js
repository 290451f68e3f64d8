// Starts the playground, and joins its parts.
import { Api } from "./api.js";
import { startSession } from "./class/session.js";
import { startClass } from "./class/start.js";
import { byId } from "./dom.js";
import { curlCommand, decodeDraft, encodeDraft } from "./draft.js";
import { Drafts } from "./drafts.js";
import { Examples } from "./examples.js";
import { Form } from "./form.js";
import { messageOf } from "./format.js";
import { Guides } from "./guides.js";
import { Runner } from "./runner.js";
import { showStatus } from "./summary_view.js";
import { copy, toast } from "./toast.js";

/** @import { Language, ServerLimits } from "./api.js" */
/** @import { Session } from "./class/session.js" */
/** @import { Word } from "./editor/words.js" */

/** Chromium opens no longer address. */
const MAX_LINK = 2 * 1024 * 1024;
const PAGE = location.origin + location.pathname;

/** @param {Runner} runner */
function connectRunning(runner) {
  byId("run").addEventListener("click", () => runner.run({ debug: false }));
  byId("debug").addEventListener("click", () => runner.run({ debug: true }));
  /** @param {KeyboardEvent} event */
  const handleKey = (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey) || byId("playground").hidden) return;
    event.preventDefault();
    if (!event.repeat) runner.run({ debug: event.shiftKey });
  };
  document.addEventListener("keydown", handleKey, { capture: true });
}

/** @param {Form} form @param {boolean} needsToken */
function connectCopying(form, needsToken) {
  byId("share").addEventListener("click", () => {
    const link = `${PAGE}#${encodeDraft(form.read())}`;
    if (link.length > MAX_LINK) toast("This program and its input are too long for a link.");
    else copy(link, "Link copied. The program travels inside it.");
  });
  byId("curl").addEventListener("click", () => {
    try {
      const command = curlCommand(form.read(), new URL("run", PAGE).href, needsToken);
      copy(command, `Command copied.${needsToken ? " It reads the token from JERU_TOKEN." : ""}`);
    } catch (error) {
      toast(`Not copied: ${messageOf(error)}`);
      form.blame(error);
    }
  });
}

async function start() {
  const open = new Api("");
  /** @type {[Session, Language[], ServerLimits, Record<string, string>, Word[]]} */
  const [{ api, me, owner, needsToken }, languages, server, files, words] = await Promise.all([
    startSession(),
    open.get("languages"),
    open.get("limits"),
    open.get(import.meta.resolve("./examples.json")),
    open.get(import.meta.resolve("./words.json")),
  ]);
  const form = new Form(languages, server, words);
  const runner = new Runner(api, form, server);
  /** @type {Examples} */
  const examples = new Examples(form, languages, files, (draft) => drafts.replace(draft));
  const drafts = new Drafts(form, examples, owner);
  const welcome = byId("message").textContent;
  drafts.addEventListener("load", () => runner.clear("Ready", welcome));
  new Guides(api, (example) => {
    drafts.replace({ ...decodeDraft(""), ...example, problem: form.read().problem });
    examples.remember(form.read());
    runner.run({ debug: false });
  });
  connectRunning(runner);
  connectCopying(form, needsToken);
  const cameByLink = Boolean(location.hash);
  drafts.start();
  if (me) await startClass(api, me, { form, drafts, runner }, cameByLink);
}

start()
  .catch((error) => showStatus("Not loaded", "bad", `${messageOf(error)}; reload to try again`))
  .finally(() => document.querySelector("main")?.removeAttribute("aria-busy"));
