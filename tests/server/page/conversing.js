import assert from "node:assert/strict";
import { once } from "node:events";
import http from "node:http";
import { eventually, PHONE } from "./support.js";

const GREETER = String.raw`"Name? " print pop readline "Hello, " swaptop + print pop
"\nAge? " print pop read 1 + print`;

async function answer(app, line) {
  await eventually(() => app.text("#status"), "Waiting");
  await app.page.keyboard.insertText(line);
  await app.run("Enter");
}

/** Like many proxies, it passes requests on without their Upgrade. */
async function startPlainProxy(target) {
  const proxy = http.createServer((request, response) => {
    const headers = { ...request.headers, connection: "close" };
    delete headers.upgrade;
    const onward = http.request(target + request.url, { method: request.method, headers }, (reply) => {
      reply.pipe(response.writeHead(reply.statusCode, reply.headers));
    });
    response.on("close", () => onward.destroy());
    request.pipe(onward.on("error", () => response.destroy()));
  });
  await once(proxy.listen(0, "127.0.0.1").unref(), "listening");
  return proxy;
}

export default function conversing(test) {
  test("asks for input as a program wants it, and replays the run with what was typed", async (app, page) => {
    await app.open({ source: GREETER });
    await app.run();
    assert.deepEqual([await app.text("#output"), await app.focused()], ["Name? ", "prompt-line"]);
    await answer(app, "<b>Zoë");
    await eventually(() => app.text("#output"), "Name? <b>Zoë\nHello, <b>Zoë\nAge? ");
    await app.picture("console");
    assert.equal(await app.overflowsSideways(), false);
    await answer(app, "20");
    assert.equal(await app.text("#status"), "Finished");
    assert.deepEqual(await app.texts(".typed"), ["<b>Zoë\n", "20\n"]);
    assert.deepEqual([await page.isVisible("#prompt"), await page.isVisible("#outdated")], [false, false]);

    await app.goToStep(4);
    assert.deepEqual(await app.stack(), ['"<b>Zoë" string']);
    await app.click("Keep what you typed as the input");
    await app.run();
    assert.equal(await app.text("#output"), "Name? Hello, <b>Zoë\nAge? 21");
  }, { device: PHONE });

  test("ends the input when told to, and at the end of the input box", async (app, page) => {
    await app.open({ source: "use std readall len print" });
    await app.run();
    await answer(app, "one");
    await app.picture("console");
    await page.keyboard.insertText("two");
    await app.run("Control+D");
    assert.equal(await app.text("#output"), "one\ntwo7");
    await page.fill("#stdin", "four");
    await app.run();
    assert.deepEqual([await app.text("#status"), await app.text("#output")], ["Finished", "4"]);
  });

  test("shows output while a program loops, and debugs it after Stop", async (app) => {
    await app.open({ source: '"begun" print [ 1 ] while', steps: "10000000000" });
    await app.click("Run");
    await eventually(() => app.text("#output"), "begun");
    assert.equal(await app.text("#status"), "Running");
    await app.click("Stop");
    await eventually(() => app.text("#status"), "Stopped");
    assert.equal(await app.focused(), "run");
    await app.goToStep(1);
    assert.deepEqual([await app.text("#output"), await app.stack()], ["", ['"begun" string']]);
  });

  test("draws only the end of a flood, and keeps every byte of it", async (app, page) => {
    const stack = '[{"type": "bytes", "base64": "/w=="}]';
    await app.open({ stack, source: 'print "é\\n" [ print 1 ] while', output_bytes: "4000000" });
    await page.$eval("#output", (output) => {
      window.drawings = [];
      const observer = new MutationObserver(() => window.drawings.push(performance.now()));
      observer.observe(output, { childList: true });
    });
    await app.run();
    assert.equal(await app.text("#status"), "Output limit");
    const times = await page.evaluate(() => window.drawings);
    assert.ok(times.length <= 3 + (times.at(-1) - times[0]) / 90, `${times}`);
    const whole = Buffer.concat([Buffer.from([255]), Buffer.from("é\n".repeat(1_333_333))]);
    assert.ok(whole.equals(await app.downloaded("Download")));
  });

  test("keeps the output when the server goes away, and says that it is gone", async (app, _, daemon) => {
    await app.open({ source: GREETER });
    await app.run();
    daemon.process.kill("SIGKILL");
    await eventually(() => app.text("#message"), "the connection was lost");
    assert.deepEqual([await app.text("#status"), await app.text("#output")], ["Cut off", "Name? "]);
    await app.run();
    assert.equal(await app.text("#message"), "the server cannot be reached");
    await app.expectComplaints(2, /ERR_CONNECTION_REFUSED/);
  }, { flags: () => [] });

  test("runs and stops programs behind a proxy that carries no WebSocket", async (app, page, daemon) => {
    const proxy = await startPlainProxy(daemon.url);
    app.url = `http://127.0.0.1:${proxy.address().port}`;
    await app.open({ source: "read 2 * print", stdin: "21" });
    await app.run();
    assert.equal(await app.text("#output"), "42");
    await app.follow({ source: "[ 1 ] while", steps: "10000000000" });
    await Promise.all([page.waitForRequest("**/run"), app.click("Run")]);
    const [request] = await Promise.all([page.waitForEvent("requestfailed"), app.click("Stop")]);
    assert.equal(request.failure().errorText, "net::ERR_ABORTED");
    assert.equal(await app.text("#status"), "Stopped");
    await app.expectComplaints(1, /WebSocket.*426/);
    proxy.close();
  });
}
