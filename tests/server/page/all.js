// Drives the playground in Chromium, against the real daemon: `make test-playground`.
// ONLY=PATTERN picks tests by name. The suites share one process so that they can share one browser.
import assert from "node:assert/strict";
import { after, before, describe, it } from "node:test";
import conversing from "./conversing.js";
import debugging from "./debugging.js";
import editing from "./editing.js";
import grading from "./grading.js";
import "./latex.js";
import learning from "./learning.js";
import running from "./running.js";
import sharing from "./sharing.js";
import statements from "./statements.js";
import studying from "./studying.js";
import { createProfile, Daemon, launchBrowser, Playground } from "./support.js";
import teaching from "./teaching.js";

describe("the playground", () => {
  let browser, desktopTab, shared;
  before(async () => {
    shared = await new Daemon().start();
    browser = await launchBrowser();
    const desktop = await createProfile(browser, { viewport: { width: 1280, height: 800 } });
    desktopTab = await desktop.newPage();
  });
  after(() => Promise.all([browser?.close(), shared?.stop()]));

  /**
   * Gives `body` a page with empty storage. `flags` asks for a daemon of its own, and `device` for
   * other than a desktop. Any error in the console fails the test.
   */
  function test(name, body, { flags, device } = {}) {
    if (!new RegExp(process.env.ONLY ?? "").test(name)) return;
    it(name, async (context) => {
      const daemon = flags ? new Daemon() : shared;
      if (flags) {
        context.after(() => daemon.stop());
        await daemon.start(...flags(daemon));
      }
      const profile = device && await createProfile(browser, device);
      // A tab that has had the page before loads it much sooner.
      const page = profile ? await profile.newPage() : desktopTab;
      const playground = new Playground(page, daemon.url);
      context.after(() => (profile ? profile.close() : playground.reset(`${shared.url}/healthz`)));
      await body(playground, playground.page, daemon);
      assert.deepEqual(playground.complaints, []);
    });
  }

  for (const suite of [running, conversing, debugging, editing, learning, sharing]) suite(test);
  for (const suite of [grading, statements, studying, teaching]) suite(test);
});
