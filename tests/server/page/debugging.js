import assert from "node:assert/strict";
import { eventually } from "./support.js";

const COUNTDOWN = "3 [ print 1 - copy ] while";

/** The output, the stack and the token that is marked in the editor. */
async function state(app) {
  const marked = await app.texts("#editor .mark-next");
  return [await app.text("#output"), await app.stack(), marked.join("")];
}

export default function debugging(test) {
  test("steps backwards and forwards by button, key and slider", async (app, page) => {
    await app.open({ source: COUNTDOWN });
    await app.run();
    assert.equal(await app.text("#step-total"), "of 15");
    await app.click("Step back");
    await eventually(() => state(app), ["321", ["0 integer"], "copy"]);
    assert.equal(await app.text("#status"), "Paused");
    await page.keyboard.press("ArrowLeft");
    await eventually(() => state(app), ["321", ["1 integer", "1 integer"], "-"]);
    await page.keyboard.press("Home");
    await eventually(() => state(app), ["", [], "3"]);
    await page.locator("#slider").fill("4");
    await eventually(() => state(app), ["3", ["3 integer"], "1"]);
    await page.click(".CodeMirror");
    await page.keyboard.press("Shift+F8");
    await eventually(() => state(app), ["", ["3 integer"], "print"]);
    await page.keyboard.press("ArrowLeft");
    assert.equal(await page.inputValue("#step"), "3");
    await app.goToStep(99);
    await eventually(() => state(app), ["321", ["0 integer"], ""]);
    assert.equal(await app.text("#status"), "Finished");
  });

  test("starts debugging at step 0 in every language", async (app, page) => {
    await app.open();
    for (const [language, source, first, second] of [
      ["jeru", "7 8", "7", "8"],
      ["stalch", "7dup", "7", "dup"],
      ["stackscript", "push 1 7\ninc 1", "push", "inc"],
      ["starry", `${" ".repeat(12)}+.`, "+", "."],
    ]) {
      await app.follow({ language, source });
      await app.run("Control+Shift+Enter");
      await eventually(() => state(app), ["", [], first]);
      await page.keyboard.press("ArrowRight");
      await eventually(() => state(app), ["", ["7 integer"], second]);
    }
    await app.follow({ language: "stare", source: "=[7]\n*=DUP HALT" });
    await app.click("Debug");
    await eventually(() => state(app), ["", ["7 integer"], "*="]);
  });

  test("steps back from an error, and into an included file", async (app, page) => {
    await app.open({ language: "stalch", source: '6 "halve" include' });
    await page.fill("#file-name", "halve");
    await page.keyboard.press("Enter");
    await app.type("dup\n0 /");
    await app.click("Program");
    await app.run();
    assert.equal(await app.text("#status"), "Runtime error");
    assert.equal(await app.text(".place"), "halve:2:3");
    await app.goToStep(3);
    await eventually(() => state(app), ["", ["6 integer"], "dup"]);
    await app.goToStep(2);
    await eventually(() => state(app), ["", ['"halve" string', "6 integer"], "include"]);
    assert.equal(await app.text('#file-tabs [aria-pressed="true"]'), "Program");
  });

  test("replays the source, input and seed that the run had", async (app, page) => {
    const source = "input 1\npush 1 r\nclear 1";
    await app.open({ language: "stackscript", source, stdin: "5", seed: "42" });
    await app.run();
    await page.fill("#stdin", "6");
    await page.click("#options summary");
    await page.fill("#seed", "0");
    await app.type("exit\nexit\nexit");
    await app.goToStep(2);
    assert.deepEqual(await state(app), ["", ["40 integer", "5 integer"], ""]);
    assert.equal(await app.text(".excerpt code"), "clear 1");
    assert.ok(await page.isVisible("#outdated"));
  });

  test("asks for a step once, and for few of those that the slider sweeps over", async (app, page) => {
    await app.open({ source: "1000 [ 1 - copy ] while" });
    await app.run();
    const milliseconds = await page.$eval("#slider", (slider) => {
      const start = performance.now();
      for (let step = 1; step <= 303; step++) {
        slider.value = step;
        slider.dispatchEvent(new Event("input"));
      }
      return performance.now() - start;
    });
    await eventually(() => app.stack(), ["900 integer"]);
    await app.goToStep(1000);
    await app.goToStep(303);
    assert.deepEqual(await app.stack(), ["900 integer"]);
    const asked = app.runs.slice(1).map((run) => run.limits.steps);
    assert.deepEqual(asked.filter((step) => step >= 303), [303, 1000]);
    assert.ok(asked.length <= 3 + milliseconds / 50, `${asked} in ${milliseconds} ms`);
  });

  test("drops an answer that a later step has overtaken", async (app, page) => {
    await app.open({ source: COUNTDOWN });
    await app.run();
    const held = [];
    await page.route("**/run", (route) => held.push(route), { times: 1 });
    await page.locator("#slider").fill("1");
    await eventually(() => held.length, 1);
    await app.goToStep(14);
    await held[0].continue();
    await eventually(() => held[0].request().failure()?.errorText, "net::ERR_ABORTED");
    assert.deepEqual(await state(app), ["321", ["0 integer"], "copy"]);
  });

  test("waits as long as a rate limit says, then shows the newest step", async (app, page) => {
    await app.open({ source: COUNTDOWN });
    await app.run();
    for (let step = 5; !(await app.text("#notice")); step++) {
      await app.goToStep(15);
      await page.locator("#slider").fill(String(step));
      await page.waitForSelector('#notice:not(:empty), #results[aria-busy="false"]');
    }
    assert.match(await app.text("#notice"), /^Trying again in \d s: /);
    await page.locator("#slider").fill("4");
    await eventually(() => state(app), ["3", ["3 integer"], "1"]);
    assert.equal(await app.text("#notice"), "");
  }, { flags: () => ["--rate-limit", "30", "--rate-burst", "1"] });

  test("gives up on a server that stays unavailable, and recovers", async (app, page) => {
    await app.open({ source: COUNTDOWN });
    await app.run();
    const proxyError = { status: 503, contentType: "text/html", body: "<h1>No server</h1>" };
    await page.route("**/run", (route) => route.fulfill(proxyError), { times: 4 });
    await app.goToStep(4);
    assert.equal(await app.text("#notice"), "Step 4 cannot be shown: the server answered 503");
    await app.click("Step back");
    await eventually(() => state(app), ["", ["3 integer"], "print"]);
  });
}
