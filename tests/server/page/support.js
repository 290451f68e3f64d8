// The real daemon, one Chromium for all the tests, and a page as a person uses it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../../..", import.meta.url));
const PATIENCE = 60_000;
export const PHONE = { viewport: { width: 375, height: 667 }, hasTouch: true, isMobile: true };

/** Waits until `read` gives `expected`. */
export async function eventually(read, expected) {
  const deadline = Date.now() + PATIENCE;
  let actual;
  while (!isDeepStrictEqual((actual = await read()), expected) && Date.now() < deadline) await sleep(15);
  assert.deepEqual(actual, expected);
}

export class Daemon {
  folder = fs.mkdtempSync(path.join(os.tmpdir(), "jerud-test-"));

  async start(...flags) {
    const program = path.resolve(ROOT, process.env.JERU_TEST_DAEMON ?? "build/jerud");
    const env = { XDG_STATE_HOME: this.folder, JERUD_LISTEN: "127.0.0.1:0" };
    this.process = spawn(program, flags, { env, stdio: ["ignore", "ignore", "pipe"] });
    this.exit = once(this.process, "close");
    let log = "";
    this.url = await new Promise((resolve, reject) => {
      this.process.stderr.on("data", (piece) => {
        const found = !this.url && /^listening on (\S+)\n/m.exec((log += piece));
        if (found) resolve(found[1]);
      });
      this.exit.then(() => reject(new Error(`jerud did not start: ${log}`)), reject);
    });
    return this;
  }

  write(name, text) {
    const file = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode: 0o600 });
    return file;
  }

  /** Writes packages, and gives the flag that serves them. */
  withProblems(files) {
    for (const [name, text] of Object.entries(files)) this.write(`problems/${name}`, text);
    return ["--problems", path.join(this.folder, "problems")];
  }

  /** Further signals cut the drain short. */
  async stop() {
    const insist = setInterval(() => this.process.kill(), 200);
    this.process.kill();
    await this.exit;
    clearInterval(insist);
    fs.rmSync(this.folder, { recursive: true, force: true });
  }
}

export function launchBrowser() {
  const candidates = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file));
  assert.ok(executablePath, "there is no chromium on the PATH; install it, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

export async function createProfile(browser, device) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const profile = await browser.newContext({ permissions, ...device });
  profile.setDefaultTimeout(PATIENCE);
  return profile;
}

function fragmentOf(draft) {
  return `#${new URLSearchParams(draft)}`;
}

export class Playground {
  /** Errors in the console, which include violations of the policy, and requests to elsewhere. */
  complaints = [];
  /** Each request for a run, by either way. */
  runs = [];

  constructor(page, url) {
    this.page = page;
    this.url = url;
    page.on("pageerror", (error) => this.complaints.push(error.stack));
    page.on("console", (message) => {
      const isRefusal = /status of (400|401|404|429|503)/.test(message.text());
      if (message.type() === "error" && !isRefusal) this.complaints.push(message.text());
    });
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== this.url) this.complaints.push(`fetched ${request.url()}`);
      if (request.url().endsWith("/run")) this.runs.push(request.postDataJSON());
    });
    page.on("websocket", (socket) => socket.once("framesent", ({ payload }) => {
      this.runs.push(JSON.parse((this.lastRequest = payload)));
    }));
  }

  /** Leaves the tab as a new one, with nothing kept. Staying on the site keeps the browser's process. */
  async reset(idleLink) {
    await this.page.unrouteAll();
    for (const event of ["pageerror", "console", "request", "websocket"]) this.page.removeAllListeners(event);
    await this.page.evaluate(() => [localStorage.clear(), sessionStorage.clear()]);
    await this.page.goto(idleLink);
  }

  /** Loads the page, with a draft in its link if one is given. */
  async open(draft) {
    await this.visit(`${this.url}/${draft ? fragmentOf(draft) : ""}`);
  }

  /** Opens a link in the page that is already loaded. */
  async follow(draft) {
    await this.page.goto(`${this.url}/${fragmentOf(draft)}`);
    await eventually(() => this.source(), draft.source);
  }

  async visit(link) {
    if (this.page.url().split("#")[0] === `${this.url}/`) await this.page.goto(`${this.url}/healthz`);
    await this.page.goto(link);
    await this.#loaded();
  }

  reload() {
    return this.reloadedBy(() => this.page.reload());
  }

  async reloadedBy(action) {
    await Promise.all([this.page.waitForEvent("load"), action()]);
    await this.#loaded();
  }

  async signIn(token) {
    await this.page.fill("#token", token);
    await this.reloadedBy(() => this.page.keyboard.press("Enter"));
  }

  #loaded() {
    return this.page.waitForSelector("main:not([aria-busy])", { state: "attached" });
  }

  /** Types over the whole program. */
  async type(source) {
    await this.page.click(".CodeMirror");
    await this.page.keyboard.press("Control+A");
    await this.page.keyboard.insertText(source);
    await eventually(() => this.source(), source);
  }

  source() {
    return this.page.$eval(".CodeMirror", (node) => node.CodeMirror.getValue());
  }

  async run(keys = "Control+Enter") {
    await this.page.keyboard.press(keys);
    await this.settled();
  }

  settled() {
    return this.page.waitForSelector('#results[aria-busy="false"]');
  }

  async goToStep(step) {
    await this.page.fill("#step", String(step));
    await this.page.keyboard.press("Enter");
    await this.settled();
  }

  click(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  /** The bytes that a button saves. */
  async downloaded(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.click(name)]);
    return fs.readFileSync(await download.path());
  }

  async submit(source, summary) {
    await this.type(source);
    await this.click("Submit");
    await eventually(() => this.text("#grade-summary"), summary);
  }

  /** Takes errors in the console that the test has caused. */
  async expectComplaints(count, pattern) {
    await eventually(() => this.complaints.length, count);
    for (const complaint of this.complaints.splice(0)) assert.match(complaint, pattern);
  }

  overflowsSideways() {
    return this.page.$eval("html", (root) => root.scrollWidth > root.clientWidth);
  }

  /** Into the folder that SCREENSHOTS names, if any, in light and dark. */
  async picture(name) {
    if (!process.env.SCREENSHOTS) return;
    for (const colorScheme of ["dark", "light"]) {
      await this.page.emulateMedia({ colorScheme });
      const file = `${name}-${this.page.viewportSize().width}-${colorScheme}.png`;
      await this.page.screenshot({ path: path.join(process.env.SCREENSHOTS, file), fullPage: true });
    }
  }

  /** What a button puts on the clipboard. */
  async copied(name) {
    await this.page.evaluate(() => navigator.clipboard.writeText(""));
    await this.click(name);
    const read = () => this.page.evaluate(() => navigator.clipboard.readText());
    await eventually(async () => (await read()) !== "", true);
    return read();
  }

  text(selector) {
    return this.page.textContent(selector);
  }

  texts(selector) {
    return this.page.locator(selector).allTextContents();
  }

  /** Each value with its type, top first. */
  stack() {
    return this.page.$$eval(".plate", (plates) =>
      plates.map((plate) => [...plate.children].map((part) => part.textContent).join(" ")));
  }

  focused() {
    return this.page.evaluate(() => document.activeElement.id || document.activeElement.ariaLabel);
  }
}
