import assert from "node:assert/strict";
import { test } from "node:test";

import type { Ending } from "../../src/solve/run";
import { Transcript } from "../../src/solve/transcript";
import { request } from "../requests";

const DONE: Ending = { kind: "exited", status: 0 };
const CUT = "% The search goes on, but only 2 lines are shown (fdm.solve.maxLines).\n";

/** What is shown of a stream with room for two lines of results. It must not depend on how the bytes arrive. */
function shown(stream: "results" | "messages", text: string, ending: Ending = DONE): string {
  const bytes = Buffer.from(text);
  const versions = [1, 7, 65_536].map((size) => {
    let written = "";
    const transcript = new Transcript(request("", { maxLines: 2 }), (batch) => (written += batch));
    for (let start = 0; start < bytes.length; start += size) transcript[stream](bytes.subarray(start, start + size));
    transcript.end(ending, false);
    return written;
  });
  assert.equal(new Set(versions).size, 1);
  return versions[0] ?? "";
}

test("results up to the limit are shown whole", () => {
  assert.equal(shown("results", "größe = 1\n変数 = 2\n"), "größe = 1\n変数 = 2\n");
});

test("a flood is cut, and keeps its last line", () => {
  assert.equal(shown("results", "x = 1\n".repeat(5000) + "Done.\n"), `x = 1\nx = 1\n${CUT}Done.\n`);
  assert.equal(shown("results", "x = 1\nx = 2\nDone.\n"), `x = 1\nx = 2\n${CUT}Done.\n`);
});

test("one endless line is cut too", () => {
  assert.equal(shown("results", "7".repeat(30_000) + "\nDone.\n"), `${"7".repeat(2000)}\n${CUT}Done.\n`);
});

test("reports are kept apart from messages, and the settings become a comment", () => {
  const reports = '\x1e{"kind":"settings","value":["größe = 1","a.json"]}\n\x1e{"kind":"progress","value":"1 solution"}\n';
  assert.equal(shown("messages", `${reports}Warning\n\x1e{"kind":`), "% With größe = 1, a.json\nWarning\n");
});

test("a crash is not passed over", () => {
  assert.equal(shown("results", "x =", { kind: "killed", signal: "SIGKILL" }), "x =\n% fdmc was ended by SIGKILL.\n");
});

test("results are written in batches while the search runs", (context) => {
  context.mock.timers.enable({ apis: ["setTimeout"] });
  const batches: string[] = [];
  const transcript = new Transcript(request(""), (batch) => batches.push(batch));
  for (const line of ["a\n", "b\n"]) transcript.results(Buffer.from(line));
  context.mock.timers.tick(1000);
  assert.deepEqual(batches, ["a\nb\n"]);
});
