import assert from "node:assert/strict";
import path from "node:path";
import { devices } from "playwright-core";
import { eventually, ROOT } from "./support.js";

/** Each language's source, and its styled tokens as `text:style`. */
const HIGHLIGHTS = {
  jeru: [
    '#!/bin/jeru\n# a\nb # 1+ "x\\q\ny" [ copy ] word [1 -5',
    ["#!/bin/jeru:comment", "# a:comment", "b #:comment", "1:number", "+:operator", '"x:string', "\\q:error",
      'y":string', "[:bracket", "copy:builtin", "]:bracket", "word:keyword", "[1:def", "-5:variable"],
  ],
  stalch: [
    "2DUP dup_ \"it's\"}?()_'note\n1.2.3 ø +,+",
    ["2:number", "DUP:builtin", "dup_:variable", "\"it's\":string", "}:bracket", "?():keyword", "_:operator",
      "'note:comment", "1.2.3:variable", "ø:atom", "+:operator", ",+:variable"],
  ],
  stackscript: [
    'label N 1\nPUSH N "a ;b" v ; note\n  jump gr 5;x\npush\nnope',
    ["label:keyword", "N:def", "1:number", "PUSH:builtin", "N:variable", '"a ;b":string', "v:atom",
      "; note:comment", "jump:keyword", "gr:operator", "5;x:variable", "push:builtin", "nope:error"],
  ],
  stare: [
    "=[0 -1]\n#0=p(3) * dup PUTCH ;",
    ["=:keyword", "[:bracket", "0:number", "-1:number", "]:bracket", "#0=:keyword", "p(3):number",
      "*:operator", "dup:error", "PUTCH:builtin", ";:keyword"],
  ],
  starry: [
    "  x\n   + +*",
    ["  :space", "x:comment", "   :space", "+:number", " :space", "+:builtin", "*:operator"],
  ],
};

export default function editing(test) {
  test("highlights each language by its own rules, and draws Starry's spaces", async (app, page) => {
    const tokens = () => page.$$eval('.CodeMirror-line [class^="cm-"]', (spans) =>
      spans.map((span) => `${span.textContent.replaceAll("\u00a0", " ")}:${span.classList[0].slice(3)}`));
    await app.open();
    for (const [language, [source, expected]] of Object.entries(HIGHLIGHTS)) {
      await app.follow({ language, source });
      await eventually(tokens, expected);
    }
    assert.match(await page.$eval(".cm-space", (span) => getComputedStyle(span).backgroundImage), /gradient/);
    await app.follow({ source: "# a # use\nstd -1e9 store n [ ( a b ) { len } ] for" });
    await eventually(tokens, [
      "# a #:comment", "use:keyword", "std:keyword", "-1e9:number", "store:keyword", "n:def", "[:bracket",
      "(:bracket", "a:def", "b:def", "):bracket", "{:bracket", "len:builtin", "}:bracket", "]:bracket",
      "for:keyword",
    ]);
  });

  test("keeps the draft across a reload", async (app, page) => {
    await app.open();
    await app.type("read _ ' 😀");
    await page.selectOption("#language", "stalch");
    await page.fill("#stdin", "two\nlines");
    await page.click("#options summary");
    await page.fill("#steps", "50");
    await app.reload();
    await app.run();
    const draft = { language: "stalch", source: "read _ ' 😀", stdin: "two\nlines", limits: { steps: 50 } };
    assert.deepEqual(app.runs, [draft]);
  });

  test("gives back a draft that an example replaced", async (app, page) => {
    await app.open();
    await app.type("1 2 3");
    await page.fill("#stdin", "mine");
    await page.selectOption("#example", { label: "First program" });
    assert.match(await app.source(), /factorial/);
    await app.click("Undo");
    assert.deepEqual([await app.source(), await page.inputValue("#stdin")], ["1 2 3", "mine"]);
  });

  test("works by keyboard alone, with no trap in the editor", async (app, page) => {
    await app.open({ source: "1 2" });
    await app.run();
    const visited = [];
    while (visited.at(-1) !== "stacks" && visited.length < 30) {
      await page.keyboard.press("Tab");
      visited.push(await app.focused());
    }
    assert.deepEqual(visited.filter(Boolean), [
      "learn", "share", "curl", "language", "example", "debug", "run", "Program", "stdin",
      "first", "back", "forward", "last", "slider", "step", "output", "stacks",
    ]);
    await page.click(".CodeMirror");
    await page.keyboard.press("Shift+Tab");
    assert.equal(await app.focused(), "run");
    assert.equal(await app.source(), "1 2");
  });

  test("fits a phone, in light and dark", async (app, page) => {
    const source = `"${"long ".repeat(80)}" print ${"unknown".repeat(20)}`;
    await app.open({ source: "", problem: "stairs" });
    await page.tap(".CodeMirror");
    await page.keyboard.insertText(source);
    await eventually(() => app.source(), source);
    const editor = await page.locator("#editor").boundingBox();
    const input = await page.locator("#stdin").boundingBox();
    assert.ok(input.y - (editor.y + editor.height) < 100);
    await page.tap("#options summary");
    await page.tap("#run");
    await app.settled();
    const placeOfStatement = () =>
      page.$eval("#statement", (node) => node.getBoundingClientRect().y + scrollY);
    const place = await placeOfStatement();
    await page.tap("#submit");
    await page.waitForSelector(".case");
    assert.equal(await placeOfStatement(), place);
    assert.ok((await page.locator("#grade-summary").boundingBox()).y < 700);
    await page.tap("#learn");
    await page.waitForSelector("#guide .example");
    assert.equal(await app.text("#status"), "Runtime error");
    assert.equal(await app.overflowsSideways(), false);
    assert.ok((await page.locator("#editor").boundingBox()).height >= 180);

    const red = () => page.$eval("body", (body) => Number(/\d+/.exec(getComputedStyle(body).background)));
    assert.ok((await red()) > 200);
    await page.emulateMedia({ colorScheme: "dark" });
    assert.ok((await red()) < 50);

    await page.goto(`${app.url}/reference`);
    await page.waitForSelector("#schema-RunRequest");
    assert.equal(await app.overflowsSideways(), false);
  }, {
    device: { ...devices["Pixel 5"], viewport: { width: 340, height: 700 }, deviceScaleFactor: 1 },
    flags: () => ["--problems", path.join(ROOT, "examples/problems")],
  });
}
