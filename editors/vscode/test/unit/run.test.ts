import assert from "node:assert/strict";
import { test } from "node:test";

import type { Invocation } from "../../src/solve/request";
import { type Ending, run } from "../../src/solve/run";

/** Runs a Node script, and stops it when it prints "ready". */
async function script(source: string, changes: Partial<Invocation> = {}, grace?: number): Promise<[string, Ending]> {
  const stopper = new AbortController();
  let printed = "";
  const hear = (bytes: Buffer): void => {
    printed += bytes.toString();
    if (printed === "ready") stopper.abort();
  };
  const args = ["-e", source, ...(changes.args ?? [])];
  const invocation = { program: process.execPath, directory: __dirname, input: undefined, ...changes, args };
  const ending = await run(invocation, { results: hear, messages: hear }, stopper.signal, grace);
  return [printed, ending];
}

test("arguments reach the process as they are", async () => {
  const argument = "a b; $HOME 'c' *";
  const [printed] = await script("process.stdout.write(process.argv[1])", { args: [argument] });
  assert.equal(printed, argument);
});

test("a process may end without reading its input", async () => {
  const outcome = await script("console.error('no'); process.exit(2)", { input: "x".repeat(1 << 22) });
  assert.deepEqual(outcome, ["no\n", { kind: "exited", status: 2 }]);
});

test("a stopped process has its last words", async () => {
  const outcome = await script(`
    process.on("SIGINT", () => { process.stdout.write(" best"); process.exit(3); });
    process.stdout.write("ready");
    setTimeout(() => {}, 60_000);`);
  assert.deepEqual(outcome, ["ready best", { kind: "exited", status: 3 }]);
});

test("a process that ignores the stop is killed", async () => {
  const source = `process.on("SIGINT", () => {}); process.stdout.write("ready"); setTimeout(() => {}, 60_000);`;
  assert.deepEqual(await script(source, {}, 1), ["ready", { kind: "killed", signal: "SIGKILL" }]);
});

test("a process that cannot start is an ending, not an exception", async () => {
  for (const changes of [{ program: `${__dirname}/absent` }, { directory: __filename }, { args: ["\0"] }]) {
    const [, ending] = await script("", changes);
    assert.equal(ending.kind, "unstarted");
  }
});
