import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { eventually, ROOT } from "./support.js";

export default function running(test) {
  test("runs a typed program on its input with Ctrl-Enter", async (app, page) => {
    await app.open();
    await page.fill("#stdin", "40 2");
    await app.type("read read + print");
    await app.run();
    assert.equal(await app.source(), "read read + print");
    assert.equal(await app.text("#status"), "Finished");
    assert.equal(await app.text("#output"), "42");
    assert.deepEqual(await app.stack(), ["42 integer"]);
    const [steps, memory] = await app.texts(".cost");
    assert.equal(steps, "Steps4of 100,000,000");
    assert.match(memory, /^Memory[\d.]+ K?i?Bof 64 MiB$/);
    assert.equal(await page.isVisible("#token"), false);
    assert.equal(await page.isVisible("#problem"), false);
  });

  test("offers every example, with its input", async (app, page) => {
    await app.open();
    for (const language of ["stalch", "stackscript", "starry", "stare", "jeru"]) {
      const folder = path.join(ROOT, "examples", language);
      const outputs = fs.readdirSync(folder).filter((name) => name.endsWith(".out"));
      assert.ok(outputs.length > 0);
      await page.selectOption("#language", language);
      await app.run();
      assert.equal(await app.text("#status"), "Finished");
      for (const name of outputs) {
        const label = name[0].toUpperCase() + name.slice(1, -".out".length).replace(/[-_]/g, " ");
        await page.selectOption("#example", { label });
        await app.run();
        assert.equal(await app.text("#output"), fs.readFileSync(path.join(folder, name), "utf8"));
      }
    }
  });

  test("shows the true type and digits of every value", async (app) => {
    const stack = '[2, 2.0, -0.0, 1e21, 9007199254740993, {"type": "bytes", "base64": "Qf8="}]';
    await app.open({ stack, source: String.raw`"[1,2.0]\"\\" 99999999999999999999 1 0 /` });
    await app.run();
    const shown = await app.stack();
    assert.match(shown.splice(5, 1)[0], /^1e\+?21 float$/);
    assert.deepEqual(shown, [
      "inf float", "99999999999999999999 integer", String.raw`"[1,2.0]\"\\" string`,
      String.raw`"A\xff" bytes`, "9007199254740993 integer", "-0.0 float", "2.0 float", "2 integer",
    ]);

    await app.follow({ language: "stalch", source: 'false null {1} nobody ""' });
    await app.run();
    assert.deepEqual(await app.stack(), [
      '"" string', "nobody name", "{ … } block", "null null", "false bool",
    ]);
  });

  test("shows all of StackScript's stacks, and offers the files it saved", async (app) => {
    await app.open({ language: "stackscript", source: "push 12 2 4\ndiv 12 2\npush 1 7 8\nsave 1 kept" });
    await app.run();
    assert.deepEqual(await app.texts(".stack h3"), ["Stack 1, last used", "Stack 12"]);
    assert.deepEqual(await app.stack(), ["8 integer", "7 integer", "2.0 float"]);
    assert.deepEqual([...(await app.downloaded("↓ kept"))], [7, 0, 0, 0, 8, 0, 0, 0]);

    await app.follow({ language: "stackscript", source: "push 2 5\npush 1 1 2 3 4", stack_bytes: "5" });
    await app.run();
    assert.equal((await app.texts(".stack")).at(-1), "Any more are past the limit on stack bytesStack 2");
  });

  test("draws the top of a deep stack and the end of a long output", async (app) => {
    const source = '"x" 300000 * "end" + print pop 1 [ copy 1 + copy 5000 < ] while';
    await app.open({ source, stack_bytes: "5001" });
    await app.run();
    assert.equal(await app.text("#depth"), "5,000 values");
    assert.equal((await app.stack()).length, 100);
    assert.equal((await app.stack())[0], "5000 integer");
    await app.click("900 more below");
    assert.equal((await app.stack())[199], "4801 integer");
    assert.match(await app.text("#stacks"), /4,000 more, past the limit/);
    assert.equal(await app.text("#output"), `${"x".repeat(99_997)}end`);
    assert.equal((await app.downloaded("Download")).length, 300_003);
  });

  test("marks an error at its place, counting columns in characters", async (app, page) => {
    await app.open({ source: '"so far" print\n[ "😀😀😀😀😀" prnt 1 ] word go\ngo' });
    await app.run();
    assert.equal(await app.text("#status"), "Runtime error");
    assert.equal(await app.text("#output"), "so far");
    await eventually(() => app.texts(".mark-error"), ["prnt", "prnt"]);
    assert.deepEqual(await app.texts(".place"), ["2:11", "3:1"]);
    assert.match(await app.text(".error-widget"), /prnt/);
    assert.match(await app.text(".hint"), /print/);

    await app.click("2:11");
    await page.keyboard.insertText("!");
    await eventually(async () => (await app.source()).includes('" !prnt'), true);
    assert.deepEqual(await app.texts("#editor .mark-error"), []);
  });

  test("marks a syntax error, and leaves nothing to step through", async (app, page) => {
    await app.open({ source: "\ufeff1 ] 2" });
    await app.run("Control+Shift+Enter");
    assert.equal(await app.text("#status"), "Syntax error");
    await eventually(() => app.texts(".mark-error"), ["]", "]"]);
    assert.ok(await page.isDisabled("#slider"));
  });

  test("sends the limits, and leads to one that is refused", async (app, page) => {
    await app.open({ source: "[ 1 ] while", steps: "1,000" });
    await app.run();
    assert.equal(await app.text("#status"), "Step limit");
    assert.equal(await app.text(".cost"), "Steps1,000of 1,000");
    assert.equal(await app.text("#options-set"), "1 set");
    await page.click("#options summary");
    for (const [steps, message] of [["99999999999999", /ceiling/], ["many", /whole number/]]) {
      await page.fill("#steps", steps);
      await page.click("#options summary");
      await app.run();
      assert.equal(await app.text("#status"), "Not run");
      assert.match(await app.text("#message"), message);
      assert.equal(await app.focused(), "steps");
    }
  });

  test("keeps a program, its output, stack, error and file names as text", async (app, page) => {
    const markup = "<img/src=x/onerror=alert(1)><b>bold</b>&amp;";
    await app.open({ source: `"${markup}" print <b>word</b>`, [`file:${markup}`]: markup });
    await app.run();
    assert.equal(await app.text("#output"), markup);
    assert.deepEqual(await app.stack(), [`"${markup}" string`]);
    assert.match(await app.text("#message"), /<b>word<\/b>/);
    assert.match(await app.text(".error-widget"), /<b>word<\/b>/);
    assert.deepEqual(await app.texts("#file-tabs button"), ["Program", markup]);
    assert.equal(await page.locator("main img, main :not(.cost) > b").count(), 0);
  });

  test("links to a readable view of every route and schema", async (app, page) => {
    const contract = fs.readFileSync(path.join(ROOT, "openapi.yaml"), "utf8");
    const routes = contract.match(/^ {4}(get|post|put|patch|delete):/gm);
    await app.open();
    await page.getByRole("link", { name: "API" }).click();
    await page.waitForSelector("#schema-RunRequest");
    assert.equal(await page.locator(".card > h3 > code").count(), routes.length);
    assert.match(await app.text("#post-run"), /RunRequest/);
    assert.match(await app.text("#schema-Limits"), /memory_bytes/);
    const brokenLinks = await page.$$eval('a[href^="#"]', (links) =>
      links.map((link) => link.hash).filter((hash) => !document.getElementById(hash.slice(1))));
    assert.deepEqual(brokenLinks, []);
  });
}
