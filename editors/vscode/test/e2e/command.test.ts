// What the extension assumes about fdmc, without the editor.

import assert from "node:assert/strict";
import { test } from "node:test";

import snippets from "../../snippets.json";
import { type Request, solveInvocation } from "../../src/solve/request";
import { run } from "../../src/solve/run";
import { Transcript } from "../../src/solve/transcript";
import { request } from "../requests";
import { scratch } from "../scratch";
import { provided } from "./environment";

async function answer(asked: Request): Promise<string> {
  const [fdmc, stop] = [provided("FDMC"), new AbortController().signal];
  let text = "";
  const transcript = new Transcript(asked, (batch) => (text += batch));
  const invocation = solveInvocation(fdmc, asked);
  transcript.end(await run(invocation, transcript, stop), false);
  return text;
}

test("a model takes the defines that it or its imports declare", async () => {
  const directory = scratch({ "size.fdm": "param n: int;" });
  const model = 'import "size.fdm"; param name = "a"; for i in 1..n { show "{name}{i}"; }';
  const defines = { n: 2, other: 5, name: '"$HOME; "' };
  assert.match(await answer(request(model, { settings: { defines } }, directory)), /^% With n = 2, name = .*\n\$HOME; 1\n\$HOME; 2\n/);
});

test("data files are relative to the model", async () => {
  const directory = scratch({ "my data/n.json": '{"n": 7}' });
  const asked = request("param n: int; var x in 1..n;", { question: "count", settings: { data: ["my data/n.json"] } }, directory);
  assert.match(await answer(asked), /^7 solutions/m);
});

test("a model takes the grids that it has params for", async () => {
  const directory = scratch({ "my data/w.csv": "0,,4" });
  const changes = { question: "count", settings: { data: ["w=my data/w.csv", "other=absent.csv"], blank: -1 } } as const;
  assert.match(await answer(request("param w: int[]; var x in 1..sum(w);", changes, directory)), /^3 solutions/m);
});

test("the time limit ends an endless search", async () => {
  const model = "var x[200] in 1..200; all_different(x);";
  assert.match(await answer(request(model, { question: "count", timeLimit: 0.1 })), /time limit/);
});

test("an error in an unsaved model names its file", async () => {
  assert.match(await answer(request("var x;\nx > y;", {}, scratch())), /fdm-\w+\/model\.fdm:2:5/);
});

test("every snippet parses", async () => {
  for (const { body } of Object.values(snippets)) {
    const text = [body].flat().join("\n");
    const defaults = new Map([...text.matchAll(/\$\{(\d)[:|]([^|}]*)/g)].map(([, stop, value]) => [stop, value]));
    const expanded = text.replace(/\$\{?(\d)(?:[:|][^}]*\})?/g, (tabStop, stop: string) => {
      const value = defaults.get(stop) ?? "";
      return tabStop.includes("|") ? value.replace(/,.*/, "") : value;
    });
    assert.doesNotMatch(await answer(request(expanded, { timeLimit: 5 })), /\[E00/, expanded);
  }
});
