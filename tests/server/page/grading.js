import assert from "node:assert/strict";
import path from "node:path";
import { eventually } from "./support.js";

const STATEMENT = "Double *n*, as 2 * n * 1 does. <a href=x>\n\n## Input\n- `n`\n\n| a |\n|---|\n| b |\n";

function withProblem(daemon) {
  const files = {
    "problem.yaml": "name: <b>Double</b>\n",
    "statement/problem.en.md": STATEMENT,
    "data/sample/1.in": "2\n",
    "data/sample/1.ans": "4\n",
    "data/sample/2.in": "<i>\n",
    "data/sample/2.ans": "<i><i>\n",
    "data/secret/1.in": "314159\n",
    "data/secret/1.ans": "628318\n",
  };
  for (const [name, text] of Object.entries(files)) daemon.write(`problems/double/${name}`, text);
  return ["--problems", path.join(daemon.folder, "problems")];
}

async function submit(app, source, summary) {
  await app.type(source);
  await app.click("Submit");
  await eventually(() => app.text("#grade-summary"), summary);
}

export default function grading(test) {
  test("shows a problem and its samples as text, and runs a sample", async (app, page) => {
    await app.open({ source: "read 2 * print" });
    await page.selectOption("#problem", { label: "<b>Double</b>" });
    await eventually(() => app.texts("#samples pre"), ["2\n", "4\n", "<i>\n", "<i><i>\n"]);
    assert.equal(await app.text("#problem-title"), "<b>Double</b>");
    assert.equal(await app.text("#statement p"), "Double n, as 2 * n * 1 does. <a href=x>");
    assert.deepEqual(await app.texts("#statement :is(em, h3, li code, td)"), ["n", "Input", "n", "b"]);

    await page.locator("#samples button").last().click();
    await eventually(() => app.text("#output"), "<i><i>");
    await page.selectOption("#problem", "");
    assert.equal(await page.isVisible("#problem-panel"), false);
    assert.equal(await app.source(), "read 2 * print");
  }, { flags: withProblem });

  test("submits, and shows each case's verdict, diff or error", async (app, page) => {
    await app.open({ source: "", problem: "double" });
    await submit(app, "read 3 * print", "Wrong answer 0 of 3 cases passed");
    assert.deepEqual(await app.texts(".case pre"), ["4", "6", "<i><i>", "<i><i><i>"]);
    assert.equal(await page.locator(".case").last().textContent(), "secret/14 stepsWrong answer");

    await submit(app, "read copy 0 + + print", "Runtime error 2 of 3 cases passed");
    assert.deepEqual(await app.texts(".case .badge"), ["Accepted", "Runtime error", "Accepted"]);
    assert.match(await app.text(".case > p"), /^1:13: /);

    await submit(app, "read 2 * print", "Accepted 3 of 3 cases passed");
  }, { flags: withProblem });
}
