// One sitting in VS Code. The steps share the editor, so they run in order, and the first failure ends them.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { after, before, test } from "node:test";

import { scratch } from "../scratch";
import { Editor } from "./editor";

const example = (name: string): string => readFileSync(path.resolve(__dirname, "../../../../examples", name), "utf8");
const IMPORTER = 'import "rules.fdm";\nx > 1;\n';
const MARKUP = "<img src=x onerror=alert(1)>";

const folder = scratch({
  "send_more.fdm": example("send_more.fdm"),
  "sudoku.fdm": example("sudoku.fdm"),
  "my models/importer.fdm": IMPORTER,
  "my models/rules.fdm": 'data "bounds.json";\nparam top: int;\nvar x in 1..top;\n',
  "my models/bounds.json": '{"top": 5}\n',
  "flood.fdm": "var x[30] in 1..30;\nall_different(x);\nsolve x;\n",
  "ruler.fdm": example("golomb.fdm").replace("param n = 8", "param n = 14"),
  "sized.fdm": "param n = 3;\nvar x in 0..99;\nx < n;\n",
  "clash.fdm": "var x, y, z in 1..9;\nx > 5;\nz != x;\ny > 5;\nx + y < 13;\nx > 2;\n",
  "pair.fdm": `var g[1, 2] in 1..2;\ng[1, 1] != g[1, 2];\n\ndraw grid(g);\nshow "${MARKUP} {g[1, 1]}";\n`,
  "jobshop.fdm": example("jobshop.fdm").replace("data/", ""),
  "jobshop.json": example("data/jobshop.json"),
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

step("a hover gives the inferred domain, the values in solutions and what is pending", async () => {
  await editor.expectLens(/^unique solution$/);
  await editor.hover(9, 12);
  await editor.expect(".monaco-hover", /4\.\.7[^]*In solutions: 5[^]*Pending[^]*all_different/);
  // This one is docs/images/editor.png.
  await editor.screenshot("editor", 334);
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

step("the lens counts the solutions, and a hover on a blank gives its value and what rules out the others", async () => {
  await editor.expectLens(/^unique solution$/);
  await editor.hover(14, 7);
  await editor.expect(".monaco-hover", /In solutions: 1[^]*Ruled out:[^]*8 by "row 1", cell\[1, 1\] == 8/);
  await editor.screenshot("reasons");
  await editor.page.locator(".monaco-hover a", { hasText: '"row 1"' }).first().click();
  await editor.expect(".statusbar-item", /Ln 5, Col 20/);
});

step("a click on the lens opens the panel, with the picture and the candidates", async () => {
  await editor.command("View: Toggle Panel Visibility");
  await editor.page.locator(".codelens-decoration a:visible").click();
  await editor.panel.locator("svg text").first().waitFor();
  await editor.screenshot("picture");
  await editor.panel.getByRole("button", { name: "Candidates" }).click();
  const blank = editor.panel.locator("td").nth(1);
  assert.deepEqual(await blank.locator(".proved").allTextContents(), ["1"]);
  assert.deepEqual(await blank.locator(".refuted").allTextContents(), ["2", "4", "6"]);
  // This one is docs/images/candidates.png.
  await editor.screenshot("candidates", 560);
  await editor.command("View: Focus First Editor Group");
});

step("the panel steps through solutions, keeps markup as text, and follows an edit", async () => {
  const { panel } = editor;
  await editor.open("pair.fdm");
  await panel.getByRole("heading", { name: "2 solutions" }).waitFor();
  await panel.getByRole("button", { name: "Values" }).click();
  const first = await panel.getByText(MARKUP).textContent();
  await panel.getByRole("button", { name: "Next solution" }).click();
  await panel.getByText("Solution 2 of 2").waitFor();
  const second = await panel.getByText(MARKUP).textContent();
  assert.deepEqual([first, second].sort(), [`${MARKUP} 1`, `${MARKUP} 2`]);
  assert.equal(await panel.locator("img").count(), 0);
  const ranInlineScript = await panel.locator("body").evaluate((body) => {
    body.append(Object.assign(document.createElement("script"), { textContent: "document.body.dataset.ran = 1" }));
    return "ran" in body.dataset;
  });
  assert.ok(!ranInlineScript);

  await editor.command("View: Focus First Editor Group");
  await editor.retype(3, "g[1, 1] == 2;");
  await panel.getByRole("heading", { name: "unique solution" }).waitFor();
  await panel.getByText(`${MARKUP} 2`).waitFor();
  await editor.command("View: Close Editors in Other Groups");
});

step("a command fades a redundant constraint, and a conflict is underlined with its parts linked", async () => {
  await editor.open("clash.fdm");
  await editor.expectLens(/^8 solutions$/);
  await editor.command("FDM: Fade Redundant Constraints");
  await editor.expect(".squiggly-inline-unnecessary", /^x\s*>\s*2$/);
  await editor.screenshot("redundant");

  await editor.retype(5, "x + y < 12;");
  await editor.expectLens(/^no solution$/);
  await editor.page.locator(".squiggly-warning").nth(2).waitFor();
  await editor.hover(5, 11);
  await editor.expect(".monaco-hover", /conflict of 3 constraints[^]*\(2, 1\): conflicts with `x > 5`[^]*\(4, 1\): conflicts with `y > 5`/);
  assert.equal(await editor.page.locator(".squiggly-warning").count(), 3);
  await editor.screenshot("conflict");
  await editor.page.keyboard.press("Escape");
});

step("an unsaved model is solved as it stands, with its imports and data, and stays unsaved", async () => {
  await editor.open("importer.fdm");
  await editor.retype(2, "x > 3;");
  await editor.command("FDM: Solve All");
  await editor.expectOutput(/importer\.fdm\nx = [45]\nx = [45]\n2 solutions/);
  assert.equal(readFileSync(`${folder}/my models/importer.fdm`, "utf8"), IMPORTER);
});

step("hints and Solve follow unsaved data", async () => {
  await editor.retype(2, "var y; y == x;");
  await editor.expectModel(/var y ?in 1\.\.5/);
  await editor.open("bounds.json");
  await editor.retype(1, '{"top": 8}');
  await editor.open("importer.fdm");
  await editor.expectModel(/var y ?in 1\.\.8/);
  await editor.command("FDM: Count Solutions");
  await editor.expectOutput(/importer\.fdm\n8 solutions/);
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

step("a long search shows its best and its bound, and Stop prints the best found", async () => {
  await editor.open("ruler.fdm");
  await editor.command("FDM: Solve");
  await editor.page.locator(".statusbar-item", { hasText: /Solving ([2-9]|\d\d+) s: .*best mark\[n\] = \d+; bound \d+/ }).click();
  await editor.expectOutput(/mark = \[0, [^]*The best solution found has mark\[n\] = \d+/);
  await editor.screenshot("stop");
});

step("defines reach both the hints and the search", async () => {
  await editor.open("sized.fdm");
  await editor.expectModel(/var x ?in 0\.\.2/);
  configure({ "fdm.defines": { n: 7, elsewhere: 1 } });
  await editor.expectModel(/var x ?in 0\.\.6/);
  await editor.command("FDM: Count Solutions");
  await editor.expectOutput(/sized\.fdm\n% With n = 7\n7 solutions/);
});

step("the result of a search reaches the lens and the panel", async () => {
  // The lens stops counting at 1,000.
  configure({ "fdm.defines": { n: 1234 } });
  await editor.retype(2, "var x in 0..9999;");
  await editor.expectLens(/^more than 1,000 solutions$/);
  await editor.command("FDM: Count Solutions");
  await editor.expectLens(/^1,234 solutions$/);
  await editor.command("FDM: Show Solutions");
  await editor.panel.getByRole("heading", { name: "1,234 solutions" }).waitFor();
});

step("the panel links to an error", async () => {
  await editor.retype(3, "x < unheard;");
  await editor.goTo(1, 1);
  await editor.panel.getByRole("button", { name: "sized.fdm:3" }).click();
  await editor.expect(".statusbar-item", /Ln 3, Col 12 \(7 selected\)/);
  await editor.screenshot("obstacle");
  await editor.command("File: Revert File");
});

step("a blank that is typed in a grid opens no list, and a text that cannot be formatted is told why", async () => {
  await editor.goTo(4, 1);
  await editor.page.keyboard.type("[x] == [_", { delay: 150 });
  await editor.page.keyboard.press("End");
  await editor.page.keyboard.type(" + _", { delay: 150 });
  await editor.page.locator(".squiggly-error").first().waitFor();
  await editor.page.keyboard.press("Enter");
  await editor.expect(".statusbar-item", /Ln 5, /);
  await editor.command("Format Document");
  await editor.expect(".notification-list-item", /not formatted, because it has an error in line 4/);
  await editor.command("Notifications: Clear All Notifications");
  await editor.command("File: Revert File");
  configure({});
});

step("single clicks from a model to its data keep the panel and the commands", async () => {
  const { page, panel } = editor;
  await page.keyboard.press("Control+B");
  await editor.preview("jobshop.fdm");
  await panel.getByRole("heading", { name: /^optimum \d+$/ }).waitFor();
  await panel.getByRole("button", { name: "Picture" }).click();
  await editor.command("View: Focus First Editor Group");
  await editor.preview("jobshop.json");
  assert.equal(await page.getByRole("tab", { name: /^jobshop\.fdm/ }).count(), 0);
  await page.keyboard.press("Control+B");
  await editor.command("View: Focus First Editor Group");
  await page.keyboard.press("Control+Alt+Enter");
  await editor.expectOutput(/Optimal: /);
  await panel.locator("svg text").first().waitFor();
  await editor.screenshot("jobshop");

  await page.keyboard.press("Control+A");
  await page.keyboard.insertText(JSON.stringify({ machine: [[1, 2]], duration: [[40, 2]] }));
  // The editor has closed brackets that were closed already.
  await page.keyboard.press("Shift+End");
  await page.keyboard.press("Delete");
  await panel.getByRole("heading", { name: "optimum 42" }).waitFor();
  await page.getByRole("button", { name: /^Solve \(/ }).click();
  await editor.expectOutput(/Optimal: \w+ = 42/);
  await editor.command("File: Revert File");
});

step("a picture fills the panel with legible labels, and can be zoomed", async () => {
  const { panel } = editor;
  await panel.getByRole("heading", { name: /^optimum (?!42)/ }).waitFor();
  const width = async (selector: string): Promise<number> => (await panel.locator(selector).boundingBox())?.width ?? 0;
  const scale = await panel.locator("svg").evaluate((svg: SVGSVGElement) => svg.clientWidth / svg.viewBox.baseVal.width);
  assert.ok(scale * 12 >= 10, String(scale));
  const [fitted, room] = [await width("svg"), await width("main")];
  assert.ok(fitted > 0.9 * room && fitted <= room, `${fitted} in ${room}`);
  await panel.getByRole("button", { name: "Zoom in" }).click();
  assert.ok((await width("svg")) > 1.2 * fitted);
});

step("with the focus in Output, a command takes the model last used", async () => {
  await editor.command("View: Focus First Editor Group");
  await editor.open("clash.fdm");
  await editor.command("View: Split Editor Down");
  await editor.open("sized.fdm");
  await editor.page.locator(".output-view .view-lines").click();
  await editor.command("FDM: Count Solutions");
  await editor.expectOutput(/sized\.fdm\n3 solutions/);
  await editor.command("View: Focus First Editor Group");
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

step("the panel survives a reload", async () => {
  await editor.open("jobshop.json");
  await editor.panel.getByRole("heading", { name: /^optimum/ }).waitFor();
  await editor.reload();
  await editor.panel.getByRole("heading", { name: /^optimum/ }).waitFor();
});
