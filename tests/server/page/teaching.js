import assert from "node:assert/strict";
import { ask, course, handIn, MARKUP, MARKUP_NAME, TEACHER, ZOE } from "./course.js";
import { eventually, PHONE } from "./support.js";

function table(app) {
  return app.page.$$eval("#marks tbody tr", (rows) =>
    rows.map((row) => [...row.querySelectorAll("button")].map((cell) => cell.textContent)));
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

async function teachersWay(app, page, daemon) {
  await handIn(daemon, ZOE, "double", "1 print");
  await handIn(daemon, ZOE, "double", "read 2 * print");
  await handIn(daemon, ZOE, "triple", "read 3 * print");
  await handIn(daemon, MARKUP, "double", "read 2 +\r\nprint # <i> #");
  await app.visit(`${app.url}/#token=${TEACHER}`);
  await eventually(() => table(app), [[MARKUP_NAME, "1/2", "–", "–"], ["Zoë Lee", "✓ ×2", "–", "late"]]);
  assert.equal(await app.overflowsSideways(), false);

  await page.focus("#marks-sources");
  await press(page, "Tab", "ArrowRight", "Enter");
  await eventually(() => app.text("#output"), "23");
  assert.equal(await app.source(), "read 2 +\nprint # <i> #");
  assert.deepEqual([await app.text("#case-name"), await app.focused()], ["on secret/1", "slider"]);
  assert.deepEqual(await app.texts(".case pre"), ["42", "23"]);
  await eventually(() => app.text("#attempts-title"), `Attempts of ${MARKUP_NAME} (1)`);
  await press(page, "Home", "ArrowRight");
  await eventually(() => app.stack(), ["21 integer"]);
  await app.picture("attempt");
  assert.equal(await app.overflowsSideways(), false);

  daemon.write("problems/double/data/secret/1.ans", "23\n");
  const before = (await ask(daemon, TEACHER, "problems/double")).version;
  daemon.process.kill("SIGHUP");
  await eventually(async () => (await ask(daemon, TEACHER, "problems/double")).version !== before, true);
  await app.click("Class");
  await eventually(() => app.text("#marks thead small"), "Needs regrading");
  await press(page, "ArrowUp", "Enter");
  await app.click("Regrade");
  await eventually(async () => (await app.texts("#regrade li")).sort(), [
    `${MARKUP_NAME}score 1 → 2Wrong answer → Accepted`, "Zoë Leescore 2 → 1Accepted → Wrong answer",
  ]);
  assert.deepEqual(await page.$eval("progress", ({ value, max }) => [value, max]), [3, 3]);
  await app.picture("regrade");
  assert.match(String(await app.downloaded("Download all sources")), /^PK.*Zoë Lee\/double-\d+\.jeru/s);
  await press(page, "Escape");
  await eventually(() => table(app), [[MARKUP_NAME, "✓", "–", "–"], ["Zoë Lee", "1/2 ×2", "–", "late"]]);
  assert.match(String(await app.downloaded("Download marks")), /^"?Zoë Lee"?,0,/m);
  assert.match(String(await app.downloaded("Download sources")), /^PK.*Zoë Lee\/double\.jeru/s);

  await app.click(MARKUP_NAME);
  await app.click("Delete this student’s data…");
  await app.picture("delete");
  await app.click("Delete");
  await eventually(() => table(app), [[MARKUP_NAME, "–", "–", "–"], ["Zoë Lee", "1/2 ×2", "–", "late"]]);
  assert.equal((await ask(daemon, TEACHER, "attempts")).attempts.length, 3);
}

export default function teaching(test) {
  test("takes a teacher through attempts, a regrade and the marks", teachersWay, { flags: course() });
  test("takes a teacher the same way on a phone", teachersWay, { flags: course(), device: PHONE });

  test("pages, sorts and searches 1,000 students by 50 problems", async (app, page, daemon) => {
    const names = () => app.texts("#marks tbody th");
    await handIn(daemon, "the-token-of-pupil-777", "x146", "read 46 * print");
    await app.visit(`${app.url}/#token=${TEACHER}`);
    await eventually(() => app.text("#marks-count"), "1,000 students");
    assert.equal((await names()).length, 40);
    await page.selectOption("#marks-page", "961–1000");
    assert.deepEqual((await names()).slice(-2), ["Pupil 998", "Zoë Lee"]);
    await page.fill("#marks-search", "zoe");
    await eventually(names, ["Zoë Lee"]);
    await page.fill("#marks-search", "");
    await eventually(() => app.text("#marks-count"), "1,000 students");
    await page.selectOption("#marks-order", "highest");
    assert.equal((await names())[0], "Pupil 777");
    await page.focus("#marks-sources");
    await press(page, "Tab", "End");
    assert.equal(await app.focused(), "Solved, 1 attempt, 8 steps");
    await app.picture("large");
    assert.ok((await page.locator("#marks tbody th").first().boundingBox()).x >= 0, "names stay in sight");
  }, { flags: course({ students: 998, problems: 47 }) });
}
