import assert from "node:assert/strict";
import { eventually } from "./support.js";

/** Each variable's row as its parts, without what it unfolds to. */
function variables(page, scope) {
  return page.$$eval(`[aria-label="${scope}"] > .plate`, (plates) => plates.map((plate) =>
    [...plate.children].map((part) => (part.querySelector("summary") ?? part).textContent).join(" ")));
}

export default function learning(test) {
  test("opens the tutorial and the references, and tries an example with its input", async (app, page) => {
    await app.open({ source: "1 2 mine" });
    await app.click("Learn");
    await page.locator("#guide .example button").last().click();
    await eventually(() => app.text("#output"), "be 2\nto 2\nnot 1\nor 1\n");
    await page.getByRole("link", { name: "the library" }).click();
    await eventually(() => page.inputValue("#guide-name"), "jeru-std");
    assert.ok((await app.texts("#guide td code")).includes("heappush"));

    await app.click("Undo");
    assert.equal(await app.source(), "1 2 mine");
    await page.selectOption("#guide-name", "stalch");
    await page.locator("#guide .example", { hasText: "fact :=" }).getByRole("button").click();
    await eventually(() => app.text("#output"), "3628800\n");
    await app.click("Close");
    assert.deepEqual([await page.isVisible("#guide"), await app.focused()], [false, "learn"]);
  });

  test("completes words, and explains the one at the cursor", async (app, page) => {
    const offered = () => app.texts(".CodeMirror-hint .word");
    await app.open({ source: "" });
    await app.type("1 say");
    await eventually(() => app.text("#word-help b"), "Needs “use std” first: ");
    await page.keyboard.type(" re");
    await eventually(offered, ["read", "readline"]);

    await app.type("use std 1 store heap_size ");
    await page.keyboard.type("he");
    await eventually(offered, ["heap_size", "heappop", "heappush"]);
    await page.keyboard.press("ArrowDown");
    await page.keyboard.press("Tab");
    await eventually(() => app.text("#word-help .effect"), "list → x");
    // Enter after a whole word, a new name or a comment starts a line, however fast the typing.
    await page.keyboard.type(" re");
    await eventually(async () => (await offered())[0], "read");
    await page.keyboard.type("ad\nstore so\n# he\n");
    assert.equal(await app.source(), "use std 1 store heap_size heappop read\nstore so\n# he\n");
  });

  test("shows variables and locals at each step, and keeps containers unfolded", async (app, page) => {
    await app.open({
      source: 'use std store d 2.0 store x\n[ ( n ) d "k" get n push ] word add 9007199254740993 add',
      stack: '[[1, [2.0]], {"type": "dict", "entries": [["k", []]]}]',
    });
    await app.run();
    assert.deepEqual(await variables(page, "Globals"), [
      'd { "k": { 9007199254740993 } } dict of 1', "x 2.0 float",
    ]);
    await page.click("#variables summary");
    await page.click("#stacks summary");
    await eventually(() => app.texts("#stacks .members .type"), ["integer", "list of 1"]);

    await app.run("Shift+F8");
    assert.deepEqual(await variables(page, "Locals"), ["n 9007199254740993 integer"]);
    assert.deepEqual(await app.texts("#variables details[open] .plate > *"), ['"k"', "{ }", "list"]);
    assert.deepEqual(await app.texts("#stacks .members .type"), ["integer", "list of 1"]);

    await app.follow({ source: "use std 0 100000 range store xs", stack_bytes: "5000" });
    await app.run();
    assert.match(await app.text("#variables .type"), /^list of [\d,]+\+$/);
  });

  test("says when a program read past its input, or drew a warning", async (app) => {
    await app.open({ source: "read read + print" });
    await app.run();
    await app.run("Control+D");
    assert.match(await app.text("#remarks"), /read past the end of its input, which is empty/);
    await app.follow({ source: "read print", stdin: "1" });
    await app.run();
    assert.equal(await app.text("#remarks"), "");
    await app.follow({ language: "stalch", source: "7 2 – _" });
    await app.run();
    assert.match(await app.text("#remarks"), /^Warning: .*dash/);
  });

  test("reads pasted and dropped text with CR line ends, a mark, or in UTF-16", async (app, page) => {
    const paste = async (target, text) => {
      await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
      await page.click(target);
      await page.keyboard.press("Control+V");
    };
    const drop = (target, bytes) => page.$eval(target, (node, content) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(new File([new Uint8Array(content)], "a.txt"));
      node.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    }, [...bytes]);

    await app.open({ language: "stalch", source: "" });
    await paste(".CodeMirror", "\ufeff' sum\rread int\r");
    await paste(".CodeMirror", "\ufeffread int + _");
    await paste("#stdin", "\ufeff12\r-3\r");
    await app.run();
    assert.equal(await app.text("#output"), "9\n");

    await drop(".CodeMirror-scroll", Buffer.from("\ufeff' é\rread _"));
    await drop("#stdin", Buffer.from("\ufeffå\r\n", "utf16le"));
    const texts = async () => [await app.source(), await page.inputValue("#stdin")];
    await eventually(texts, ["' é\nread _", "å\n"]);
    await drop("#stdin", [0x41, 0xe5]);
    await eventually(() => app.text("#toast"), "a.txt was not read: it is not text in UTF-8 or UTF-16");
  });
}
