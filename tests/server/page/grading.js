import assert from "node:assert/strict";
import { eventually } from "./support.js";

const STATEMENT = "Double *n*, as 2 * n * 1 does. <a href=x>\n\n## Input\n- `n`\n\n| a |\n|---|\n| b |\n";

function withProblem(daemon) {
  return daemon.withProblems({
    "double/problem.yaml": "name: <b>Double</b>\n",
    "double/statement/problem.en.md": STATEMENT,
    "double/data/sample/1.in": "2\n",
    "double/data/sample/1.ans": "4\n",
    "double/data/sample/2.in": "<i>\n",
    "double/data/sample/2.ans": "<i><i>\n",
    "double/data/secret/1.in": "314159\n",
    "double/data/secret/1.ans": "628318\n",
  });
}

const CHECKER = `use std pop pop readall trim store said
said "0" = [ 1 "x" + ] if
said "4" = not [ "<b>" said + " is not even" + fail ] if`;
const INTERACTOR = `use std pop trim store secret
"name?" say readline secret = not [ "that is not it" fail ] if`;

function withValidators(daemon) {
  return daemon.withProblems({
    "even/problem.yaml": "name: Even\n",
    "even/checker.jeru": CHECKER,
    "even/data/sample/1.in": "3\n",
    "even/data/sample/1.ans": "4\n",
    "even/data/secret/1.in": "3\n",
    "even/data/secret/1.ans": "4\n",
    "name/problem.yaml": "name: Name\nvalidation: custom interactive\n",
    "name/interactor.jeru": INTERACTOR,
    "name/data/sample/1.in": "Ada\n",
    "name/data/sample/1.ans": "",
    "name/data/sample/1.interaction": "<name?\n>Ada\n",
    "name/data/secret/1.in": "Ada\n",
    "name/data/secret/1.ans": "",
  });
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
    assert.equal(await app.source(), "read 2 * print");
    await page.selectOption("#problem", "");
    assert.equal(await page.isVisible("#problem-panel"), false);
  }, { flags: withProblem });

  test("submits, and shows each case's verdict, diff or error", async (app, page) => {
    await app.open({ source: "", problem: "double" });
    await app.submit("read 3 * print", "Wrong answer 0 of 3 cases passed. Handed in.");
    assert.deepEqual(await app.texts(".case pre"), ["4", "6", "<i><i>", "<i><i><i>"]);
    assert.equal(await page.locator(".case").last().textContent(), "secret/14 stepsWrong answer");

    await app.submit("read copy 0 + + print", "Runtime error 2 of 3 cases passed. Handed in.");
    assert.deepEqual(await app.texts(".case .badge"), ["Accepted", "Runtime error", "Accepted"]);
    assert.match(await app.text(".case > p"), /^1:13: /);

    await app.submit("read 2 * print", "Accepted 3 of 3 cases passed. Handed in.");
  }, { flags: withProblem });

  test("shows a checker's message, a judge's error and a dialogue", async (app, page) => {
    await app.open({ problem: "even" });
    await eventually(() => app.texts("#samples figcaption"), ["Input", "One right output"]);
    await app.submit("5 print", "Wrong answer 0 of 2 cases passed. Handed in.");
    assert.deepEqual(await app.texts(".remark"), ["<b>5 is not even"]);
    await app.submit("0 print", "Judge error 0 of 2 cases passed. Handed in.");
    assert.match(await app.text("#grade-note"), /not your program’s fault/);
    await app.picture("judge-error");

    await page.selectOption("#problem", "name");
    await eventually(() => app.texts("#samples li"), ["Judgename?", "ProgramAda"]);
    await app.submit('use std readline "<i>" say readline', "Wrong answer 0 of 2 cases passed. Handed in.");
    assert.deepEqual(await app.texts(".case .dialogue li"), ["Judgename?", "Program<i>"]);
    assert.deepEqual(await app.texts(".case > p"), ["that is not it"]);
    await app.click("Debug sample/1");
    await eventually(async () => (await app.stack()).at(-1), '"name?" string');
    await app.picture("dialogue");
  }, { flags: withValidators });
}
