import assert from "node:assert/strict";
import { ask, course, handIn, MARKUP, MARKUP_NAME, ZOE } from "./course.js";
import { eventually, PHONE, Playground } from "./support.js";

const marks = (app) => app.texts("#list-items :is(b, .badge)");

async function expectLine(app, pattern) {
  await eventually(async () => pattern.test(await app.text("#handed-in")) || app.text("#handed-in"), true);
}

async function studentsWay(app, page, daemon) {
  await handIn(daemon, MARKUP, "double", "read copy + print");
  await app.visit(`${app.url}/#token=${ZOE}`);
  assert.deepEqual([page.url(), await app.text("#user-name")], [`${app.url}/`, "Zoë Lee"]);
  await eventually(() => marks(app), ["Double", "Not handed in", "Triple", "Not handed in"]);
  assert.match((await app.texts("#list-items .muted")).join("|"), /^Due .*2999.*\|Closed .*2001/);
  assert.equal(await page.isVisible("#class"), false);

  await page.getByRole("link", { name: "Double" }).press("Enter");
  await expectLine(app, /^Not handed in yet/);
  assert.deepEqual([await app.source(), await app.focused()], ["", "problem-body"]);
  await app.submit("read 2 + print", "Wrong answer 1 of 2 cases passed. Handed in.");
  await expectLine(app, /^This text was handed in on /);
  await app.type("read 2 * print");
  await expectLine(app, /^This is not what you last handed in/);
  await app.click("Submit");
  await eventually(() => app.texts("#attempt-items .badge"), ["Accepted", "Wrong answer"]);
  await app.type("read 2 * print # mine #");
  await page.click("#attempts summary");
  await app.picture("student");
  assert.equal(await app.overflowsSideways(), false);

  await page.locator("#attempt-items button").last().click();
  await eventually(() => app.text("#output"), "4");
  assert.equal(await app.source(), "read 2 + print");
  await app.click("Back to my draft");
  assert.equal(await app.source(), "read 2 * print # mine #");

  await page.goto(`${app.url}/#problem=triple`);
  await expectLine(app, /^Not handed in yet/);
  await app.submit("read 3 * print", "Accepted 2 of 2 cases passed. Handed in late, so it does not count.");
  await app.click("Problems");
  await eventually(() => marks(app), ["Double", "Solved", "Triple", "Late"]);
  await page.click("#leaderboard summary");
  await eventually(async () => (await app.texts("#ranks td:nth-child(2)")).sort(), [MARKUP_NAME, "Zoë Lee"]);
  await app.picture("problems");
  assert.equal(await app.overflowsSideways(), false);

  await app.reload();
  assert.equal(await app.source(), "read 3 * print");
  await expectLine(app, /^This text was handed in late/);
  await page.selectOption("#problem", "double");
  assert.equal(await app.source(), "read 2 * print # mine #");
  assert.equal((await ask(daemon, ZOE, "attempts")).attempts.length, 3);
}

export default function studying(test) {
  const flags = course({ flags: ["--leaderboard"] });
  test("takes a student from their link to their marks", studentsWay, { flags });
  test("takes a student the same way on a phone", studentsWay, { flags, device: PHONE });

  test("shows nothing of one student to the next at the same browser", async (app, page) => {
    const kept = () => page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
    const follow = (token) => app.reloadedBy(() => page.goto(`${app.url}/#token=${token}&problem=double`));
    await follow(ZOE);
    await app.type("zoes_secret");
    await follow(MARKUP);
    assert.deepEqual([await app.text("#user-name"), await app.source()], [MARKUP_NAME, ""]);
    await app.type("the_others");
    await app.click("Sign out");
    await app.reloadedBy(() => app.click("Sign out, keep drafts"));
    assert.match(await app.source(), /factorial/);

    await app.signIn(ZOE);
    assert.equal(await app.source(), "zoes_secret");
    const second = new Playground(await page.context().newPage(), app.url);
    await second.visit(`${app.url}/#token=${ZOE}`);
    await app.click("Sign out");
    await app.picture("sign-out");
    await app.reloadedBy(() => app.click("Sign out, erase drafts"));
    await second.page.waitForSelector("#sign-in");
    await second.page.close();
    assert.ok(await page.isVisible("#sign-in"));
    assert.doesNotMatch(await kept(), /zoes|0123456789/);
    assert.match(await kept(), /the_others/);
  }, { flags: course() });

  test("says when work was not handed in, and finds out when an answer is lost", async (app, page) => {
    const submitting = "**/attempts?wait=false";
    await app.visit(`${app.url}/#token=${ZOE}&problem=double`);
    await expectLine(app, /^Not handed in yet/);
    await page.route(submitting, (route) => route.abort(), { times: 1 });
    await app.submit("1", "Not handed in the server cannot be reached. Your draft is kept.");
    await page.route(submitting, (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await app.submit("4 print", "Wrong answer 1 of 2 cases passed. Handed in.");

    await page.context().setOffline(true);
    await app.submit("2", "May not be handed in the server cannot be reached. Your draft is kept.");
    await page.context().setOffline(false);
    await app.expectComplaints(4, /net::ERR_/);
  }, { flags: course() });

  test("says that the store is down, and can still grade", async (app) => {
    await app.visit(`${app.url}/#token=${ZOE}&problem=double`);
    await expectLine(app, /cannot be looked up/);
    await app.type("read 2 * print");
    await app.click("Submit");
    await app.click("Grade it only");
    await eventually(() => app.text("#grade-summary"), "Accepted 2 of 2 cases passed. Not handed in.");
  }, { flags: (daemon) => course({ flags: ["--database", `${daemon.write("file", "")}/store`] })(daemon) });

  test("opens the one draft that release b00d431 kept", async (app, page) => {
    await app.open();
    await page.evaluate((token) => {
      sessionStorage.setItem("jeru.token", token);
      localStorage.setItem("jeru.draft", "source=1+2&stdin=3&problem=triple&language=stalch");
    }, ZOE);
    await app.reload();
    const fields = await Promise.all(["#stdin", "#problem", "#language"].map((id) => page.inputValue(id)));
    assert.deepEqual([await app.source(), ...fields], ["1 2", "3", "triple", "stalch"]);
  }, { flags: course() });
}
