// node peers.js NAME < arguments.json: calls one of the functions below, and prints what it gives
// as the last line.
import assert from "node:assert";
import process from "node:process";
import { json } from "node:stream/consumers";

import { Judge0Client } from "@javaguru/server-judge0/lib/judge0-client.js";
import piston from "piston-client";
import semver from "semver";

// Given no address, both clients turn to a public service.
function onLoopback(url) {
  assert.match(url, /^http:\/\/127\.0\.0\.1:\d+$/);
  return url;
}

const peers = {
  async piston({ url, runs }) {
    const client = piston({ server: onLoopback(url) });
    const results = await Promise.all(runs.map((run) => client.execute(...run)));
    return { runtimes: await client.runtimes(), results };
  },

  async judge0({ url, runs }) {
    const client = new Judge0Client({ baseURL: onLoopback(url) });
    const results = await Promise.all(runs.map((run) => client.execute(run)));
    return { languages: await client.getLanguages(), healthy: await client.checkHealth(), results };
  },

  semver({ pairs }) {
    return pairs.map(([version, range]) => semver.satisfies(version, range));
  },
};

const answer = await peers[process.argv[2]](await json(process.stdin));
process.stdout.write(`${JSON.stringify(answer)}\n`);
