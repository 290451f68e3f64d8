// Starts the playground, and joins its parts.
import { Api } from "./api.js";
import { button, byId, control } from "./dom.js";
import { curlCommand, decodeDraft, encodeDraft } from "./draft.js";
import { Examples } from "./examples.js";
import { Form } from "./form.js";
import { messageOf } from "./format.js";
import { Guides } from "./guides.js";
import { Problems } from "./problems.js";
import { Runner } from "./runner.js";
import { keep, recall } from "./storage.js";
import { showStatus } from "./summary_view.js";
import { copy, toast } from "./toast.js";

/** @import { Language, ServerLimits } from "./api.js" */
/** @import { Draft } from "./draft.js" */
/** @import { Word } from "./editor/words.js" */

/** Chromium opens no longer address. */
const MAX_LINK = 2 * 1024 * 1024;
const MILLISECONDS_AFTER_TYPING = 400;
const PAGE = location.origin + location.pathname;

/** @param {ServerLimits} server @param {Problems} problems which the token may unlock */
function connectToken(server, problems) {
  const field = control("token", HTMLInputElement);
  byId("token-field").hidden = !server.needs_token;
  field.value = (server.needs_token && recall("token")) || "";
  let typing = 0;
  field.addEventListener("input", () => {
    keep("token", field.value);
    clearTimeout(typing);
    typing = setTimeout(() => problems.list(), MILLISECONDS_AFTER_TYPING);
  });
  if (field.value || !server.needs_token) problems.list();
}

/** @param {Runner} runner */
function connectRunning(runner) {
  byId("run").addEventListener("click", () => runner.run({ debug: false }));
  byId("debug").addEventListener("click", () => runner.run({ debug: true }));
  /** @param {KeyboardEvent} event */
  const handleKey = (event) => {
    if (event.key !== "Enter" || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (!event.repeat) runner.run({ debug: event.shiftKey });
  };
  document.addEventListener("keydown", handleKey, { capture: true });
}

/** @param {Form} form */
function connectCopying(form) {
  byId("share").addEventListener("click", () => {
    const link = `${PAGE}#${encodeDraft(form.read())}`;
    if (link.length > MAX_LINK) toast("This program and its input are too long for a link.");
    else copy(link, "Link copied. The program travels inside it.");
  });
  byId("curl").addEventListener("click", () => {
    try {
      const needsToken = !byId("token-field").hidden;
      const command = curlCommand(form.read(), new URL("run", PAGE).href, needsToken);
      copy(command, `Command copied.${needsToken ? " It reads the token from JERU_TOKEN." : ""}`);
    } catch (error) {
      toast(`Not copied: ${messageOf(error)}`);
      form.blame(error);
    }
  });
}

/**
 * Keeps the draft at each change. A link's program takes its place only once it is edited.
 * @param {Form} form @param {(draft: Draft) => void} replaceDraft
 */
function connectDraft(form, replaceDraft) {
  let isOpeningLink = false;
  let wasKept = true;
  form.addEventListener("change", () => {
    if (isOpeningLink) return;
    if (location.hash) history.replaceState(null, "", PAGE + location.search);
    const isKept = keep("draft", encodeDraft(form.read()));
    if (wasKept && !isKept) toast("This browser cannot keep the draft across a reload.");
    wasKept = isKept;
  });
  const openLink = () => {
    const fragment = location.hash.slice(1);
    if (!new URLSearchParams(fragment).has("source")) return;
    isOpeningLink = true;
    replaceDraft(decodeDraft(fragment));
    isOpeningLink = false;
  };
  addEventListener("hashchange", openLink);
  openLink();
}

async function start() {
  const api = new Api(() => control("token", HTMLInputElement).value.trim());
  /** @type {[Language[], ServerLimits, Record<string, string>, Word[]]} */
  const [languages, server, files, words] = await Promise.all([
    api.get("languages"),
    api.get("limits"),
    api.get(import.meta.resolve("./examples.json")),
    api.get(import.meta.resolve("./words.json")),
  ]);
  const form = new Form(languages, server, words);
  const runner = new Runner(api, form, server);
  const examples = new Examples(form, languages, files, replaceDraft);
  const welcome = byId("message").textContent;

  /** @param {Draft} draft */
  function replaceDraft(draft) {
    const old = form.read();
    form.write(draft);
    runner.clear("Ready", welcome);
    if (examples.isUntouched(old) || encodeDraft(old) === encodeDraft(form.read())) return;
    toast("Your draft was replaced.", button("Undo", () => form.write(old), {}));
  }

  const kept = recall("draft");
  form.write(kept ? decodeDraft(kept) : examples.draftOf(languages[0].language, 0));
  form.editor.forgetHistory();
  connectToken(server, new Problems(api, form, runner, server));
  new Guides(api, (example) => {
    replaceDraft({ ...decodeDraft(""), ...example, problem: form.read().problem });
    examples.remember(form.read());
    runner.run({ debug: false });
  });
  connectRunning(runner);
  connectCopying(form);
  connectDraft(form, replaceDraft);
}

start()
  .catch((error) => showStatus("Not loaded", "bad", `${messageOf(error)}; reload to try again`))
  .finally(() => document.querySelector("main")?.removeAttribute("aria-busy"));
