// One sitting in VS Code. The steps share the editor, so they run in order, and the first failure ends them.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { scratch } from "../scratch";
import { Editor } from "./editor";

const example = (name: string): string => readFileSync(path.resolve(__dirname, "../../../../examples", name), "utf8");
const IMPORTER = 'import "rules.fdm";\nx > 1;\n';

const folder = scratch({
  "send_more.fdm": example("send_more.fdm"),
  "sudoku.fdm": example("sudoku.fdm"),
  "my models/importer.fdm": IMPORTER,
  "my models/rules.fdm": 'data "bounds.json";\nparam top: int;\nvar x in 1..top;\n',
  "my models/bounds.json": '{"top": 5}\n',
  "flood.fdm": "var x[30] in 1..30;\nall_different(x);\nsolve x;\n",
  "ruler.fdm": example("golomb.fdm").replace("param n = 8", "param n = 14"),
  "sized.fdm": "param n = 3;\nvar x in 0..99;\nx < n;\n",
  "workspace-fdmc": '#!/bin/sh\ntouch "$0.ran"\n',
  ".vscode/settings.json": "{}",
});

function configure(settings: Record<string, unknown>): void {
  writeFileSync(`${folder}/.vscode/settings.json`, JSON.stringify(settings));
}

let editor: Editor;
let hasFailed = false;

before(async () => {
  // An absolute path, which nothing but VS Code's restriction of the setting keeps from running.
  configure({ "fdm.path": `${folder}/workspace-fdmc` });
  editor = await Editor.launch(folder, "send_more.fdm");
});
after(() => editor.close());

function step(name: string, body: () => Promise<void>): void {
  test(name, async (context) => {
    if (hasFailed) {
      context.skip("an earlier step failed");
      return;
    }
    try {
      await body();
    } catch (error) {
      hasFailed = true;
      await editor.screenshot("failure");
      throw error;
    }
  });
}

step("hints come from the bundled fdmc, not from the one that an untrusted workspace names", async () => {
  await editor.expectModel(/var s ?= 9, e ?in 4\.\.7, n ?in 5\.\.8/);
  assert.ok(!existsSync(`${folder}/workspace-fdmc.ran`));
  await editor.page.keyboard.press("Control+B");
});

step("Solve prints the solution", async () => {
  await editor.page.getByRole("button", { name: /^Solve \(/ }).click();
  await editor.expectOutput(/s = 9\ne = 5\nn = 6\nd = 7[^]*1 solution/);
});

step("a hover gives the inferred domain and what is pending", async () => {
  await editor.hover(9, 12);
  await editor.expect(".monaco-hover", /4\.\.7[^]*all_different/);
  // This one is docs/images/editor.png.
  await editor.screenshot("editor", 410);
  await editor.page.keyboard.press("Escape");
});

step("the hints follow an edit to a constraint", async () => {
  await editor.retype(8, "s != 0; m != 0; e == 5;");
  await editor.expectModel(/var s ?= 9, e ?= 5, n ?= 6, d ?= 7/);
});

step("a mistake is underlined, and Solve names its place", async () => {
  await editor.retype(8, "s != zero;");
  await editor.page.locator(".squiggly-error").first().waitFor();
  await editor.command("FDM: Solve");
  await editor.expectOutput(/send_more\.fdm:8:6/);
  await editor.screenshot("mistake");
});

step("a hover on a grid shows its candidates", async () => {
  await editor.open("sudoku.fdm");
  await editor.command("FDM: Count Solutions");
  await editor.expectOutput(/sudoku\.fdm\n1 solution, and there are no others/);
  await editor.hover(2, 6);
  await editor.expect(".monaco-hover", /1246/);
  await editor.screenshot("sudoku");
  await editor.page.keyboard.press("Escape");
});

step("an unsaved model is solved as it stands, with its imports and data, and stays unsaved", async () => {
  await editor.open("importer.fdm");
  await editor.retype(2, "x > 3;");
  await editor.command("FDM: Solve All");
  await editor.expectOutput(/importer\.fdm\nx = [45]\nx = [45]\n2 solutions/);
  assert.equal(readFileSync(`${folder}/my models/importer.fdm`, "utf8"), IMPORTER);
});

step("hints follow unsaved data, and Solve says that it does not", async () => {
  await editor.retype(2, "var y; y == x;");
  await editor.expectModel(/var y ?in 1\.\.5/);
  await editor.open("bounds.json");
  await editor.retype(1, '{"top": 8}');
  await editor.open("importer.fdm");
  await editor.expectModel(/var y ?in 1\.\.8/);
  await editor.command("FDM: Count Solutions");
  await editor.expectOutput(/bounds\.json has unsaved changes[^]*5 solutions/);
});

step("a model with no file gets completion, renaming, formatting and Solve", async () => {
  await editor.openUntitled();
  await editor.retype(1, "var width in 1..9;width>8;");
  await editor.expectModel(/var width ?= 9/);
  await editor.command("Format Document");
  await editor.expectModel(/;\nwidth > 8;/);

  await editor.goTo(2, 1);
  await editor.page.keyboard.press("F2");
  await editor.page.locator(".rename-input:focus").fill("height");
  await editor.page.keyboard.press("Enter");
  await editor.expectModel(/var height ?= 9[^]*height > 8/);

  await editor.page.keyboard.press("Control+Alt+Enter");
  await editor.expectOutput(/height = 9/);
  await editor.goTo(3, 1);
  await editor.page.keyboard.type("all_d");
  await editor.expect(".suggest-widget", /all_distinct/);
  await editor.screenshot("completion");
  await editor.page.keyboard.press("Escape");
});

step("the editor works on through a flood of solutions", async () => {
  await editor.open("flood.fdm");
  await editor.command("FDM: Solve All");
  await editor.expectOutput(/only 2,000 lines are shown/);
  await editor.retype(3, "var y in 1..9; y > 8;");
  await editor.expectModel(/var y ?= 9/);
  await editor.screenshot("flood");
  await editor.command("FDM: Stop");
  await editor.expectOutput(/Interrupted after [\d,]+ solutions/);
});

step("Stop prints the best found", async () => {
  await editor.open("ruler.fdm");
  await editor.command("FDM: Solve");
  await editor.page.locator(".statusbar-item", { hasText: /Solving ([2-9]|\d\d+) s/ }).click();
  await editor.expectOutput(/mark = \[0, [^]*The best solution found has mark\[n\] = \d+/);
  await editor.screenshot("stop");
});

step("defines reach both the hints and the search", async () => {
  await editor.open("sized.fdm");
  await editor.expectModel(/var x ?in 0\.\.2/);
  configure({ "fdm.defines": { n: 7, elsewhere: 1 } });
  await editor.expectModel(/var x ?in 0\.\.6/);
  await editor.command("FDM: Count Solutions");
  await editor.expectOutput(/sized\.fdm with n = 7\n7 solutions/);
});

step("once trusted, the workspace chooses the program, and a wrong choice is explained", async () => {
  configure({ "fdm.path": "build/fdmc" });
  await editor.command("Workspaces: Manage Workspace Trust");
  await editor.page.getByRole("button", { name: /^Trust\b/ }).first().click();
  await editor.page.getByRole("button", { name: /^Close Modal/ }).click();
  await editor.command("Notifications: Show Notifications");
  await editor.expect(".notification-list-item", /cannot run "build\/fdmc": there is no such file/);
  await editor.screenshot("missing");

  configure({ "fdm.defines": { n: 9 } });
  await editor.page.keyboard.press("Escape");
  await editor.open("sized.fdm");
  await editor.expectModel(/var x ?in 0\.\.8/);
});
