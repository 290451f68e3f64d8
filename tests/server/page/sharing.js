import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { PHONE, ROOT } from "./support.js";

const TOKEN = "a-token-for-the-tests-0123456789";
const AWKWARD = "it's $HOME `id` $(id) !! %s 100% a+b&c=d#e \t\u001b[0m é😀\nsecond line";

function withTokens(daemon) {
  const tokens = daemon.write("tokens", `class ${TOKEN}\n`);
  return ["--token-file", tokens, "--problems", path.join(ROOT, "examples/problems")];
}

function runInShell(shell, command, env = {}) {
  const options = { input: command, env: { PATH: process.env.PATH, ...env }, stdio: "pipe" };
  return JSON.parse(execFileSync(shell, options));
}

export default function sharing(test) {
  test("carries the whole draft in a link's fragment", async (app, page) => {
    await app.open({ "source": "", "language": "stalch", "file:a b": "read _", "stack": "[2.0]" });
    await app.type(`"a b" include ' ${AWKWARD.replace("\n", "\n'")}`);
    await page.fill("#stdin", AWKWARD);
    await page.click("#options summary");
    await page.fill("#seed", "9007199254740993");
    await app.run();
    const link = await app.copied("Share");
    assert.ok(link.startsWith(`${app.url}/#source=`));

    await page.evaluate(() => localStorage.clear());
    await app.visit(link);
    assert.equal(app.runs.length, 1, "opening a link runs nothing");
    await app.run();
    assert.deepEqual(app.runs[1], app.runs[0]);
    assert.match(app.lastRequest, /"stack":\[2\.0\],"seed":9007199254740993/);
    assert.equal(await app.text("#output"), `${AWKWARD.split("\n")[0]}\n`);
  });

  test("keeps one's own draft until a link's program is edited", async (app, page) => {
    await app.open();
    await app.type("1 2 3");
    await app.follow({ source: "4 5", language: "no such" });
    assert.equal(await page.inputValue("#language"), "jeru");
    await app.open();
    assert.equal(await app.source(), "1 2 3");

    await app.open({ source: "4 5" });
    await app.click("Back to my draft");
    assert.equal(await app.source(), "1 2 3");

    await app.open({ source: "4 5" });
    await app.type("4 5 6");
    await app.reload();
    assert.equal(await app.source(), "4 5 6");
  });

  test("copies a curl command that survives any program in a shell", async (app, page) => {
    await app.open({ source: `"${AWKWARD} \\\\ \\" \\\\' \\n" print` });
    const command = await app.copied("Copy as curl");
    assert.match(command, /^[ -~]+$/);
    for (const shell of ["sh", "bash"]) {
      assert.equal(runInShell(shell, command).output, `${AWKWARD} \\ " \\' \n`);
    }

    const tooLongForAnArgument = "%s'".repeat(20_000);
    await app.type("readline print");
    await page.fill("#stdin", tooLongForAnArgument);
    assert.equal(runInShell("sh", await app.copied("Copy as curl")).output, tooLongForAnArgument);
  });

  test("shows the text when the clipboard is out of reach", async (app, page) => {
    await page.addInitScript(() => delete Navigator.prototype.clipboard);
    await app.open({ source: "1" });
    await app.click("Share");
    assert.equal(await page.inputValue("dialog[open] textarea"), `${app.url}/#source=1&language=jeru`);
    await page.keyboard.press("Escape");
    assert.equal(await app.focused(), "share");
  }, { device: PHONE });

  test("asks for a token, and keeps it out of links, commands and the draft", async (app, page) => {
    await app.open({ source: "6 7 * print" });
    assert.ok(await page.isVisible("#token"));
    assert.match(await app.text("#sign-in"), /needs to know who you are/);
    await app.run();
    assert.equal(await app.text("#status"), "Not run");
    assert.equal(await app.focused(), "token");
    for (const wrong of ["wrong", "tökén😀"]) {
      await page.fill("#token", wrong);
      await app.click("Sign in");
      await page.waitForSelector("#sign-in-fault:not(:empty)");
      assert.match(await app.text("#sign-in-fault"), /does not know that token/);
    }
    await app.picture("sign-in");

    await app.signIn(`${app.url}/#token=${TOKEN}`);
    await page.selectOption("#problem", "sum");
    await app.reload();
    await app.run();
    assert.equal(await app.text("#output"), "42");
    await page.waitForSelector("#samples section");

    const [link, command] = [await app.copied("Share"), await app.copied("Copy as curl")];
    const kept = await page.evaluate(() => JSON.stringify(localStorage));
    for (const text of [link, command, kept]) assert.ok(text.includes("print") && !text.includes(TOKEN));
    assert.equal(runInShell("sh", command, { JERU_TOKEN: TOKEN }).output, "42");
  }, { flags: withTokens });
}
