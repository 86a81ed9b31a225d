import assert from "node:assert/strict";
import * as path from "node:path";
import { test } from "node:test";

import { locate, type Surroundings } from "../../src/locate";
import { scratch } from "../scratch";

const root = scratch({
  "extension/bin/fdmc": "#!",
  "system/fdmc": "#!",
  "system/fdmc-next": "#!",
  "home/my tools/fdmc": "#!",
  "project/target/fdmc": "#!",
  "project/notes.txt": "",
});

/** The program's path within `root`, or the problem. */
function found(changes: Partial<Surroundings>): string {
  const located = locate({
    configured: "",
    extensionDirectory: `${root}/extension`,
    home: `${root}/home`,
    searchPath: `${root}/absent:${root}/system`,
    workspaceFolder: `${root}/project`,
    isTrusted: true,
    ...changes,
  });
  return "program" in located ? path.relative(root, located.program) : located.problem;
}

test("the bundled program comes before the PATH", () => {
  assert.equal(found({}), "extension/bin/fdmc");
  assert.equal(found({ extensionDirectory: root }), "system/fdmc");
});

test("with no program anywhere, the message says how to get one", () => {
  assert.match(found({ extensionDirectory: root, searchPath: "" }), /cargo install.*fdm\.path/);
});

test("the setting takes a name, and a path in any usual form", () => {
  assert.equal(found({ configured: "fdmc-next" }), "system/fdmc-next");
  assert.equal(found({ configured: "~/my tools/fdmc" }), "home/my tools/fdmc");
  assert.equal(found({ configured: ` "${root}/home/my tools/fdmc" ` }), "home/my tools/fdmc");
  assert.equal(found({ configured: "target/fdmc" }), "project/target/fdmc");
  assert.equal(found({ configured: "${workspaceFolder}/target/fdmc" }), "project/target/fdmc");
});

test("a wrong setting is explained, and no other program takes its place", () => {
  assert.match(found({ configured: "./absent" }), /"\.\/absent": there is no such file/);
  assert.match(found({ configured: "./target" }), /it is a directory/);
  assert.match(found({ configured: "./notes.txt" }), /it is not executable/);
  assert.match(found({ configured: "absent" }), /not on the PATH/);
  assert.match(found({ configured: "target/fdmc", workspaceFolder: undefined }), /no folder is open/);
});

test("an untrusted workspace supplies no program", () => {
  assert.match(found({ configured: "target/fdmc", isTrusted: false }), /not trusted/);
  assert.match(found({ configured: "${workspaceFolder}/target/fdmc", isTrusted: false }), /not trusted/);
  assert.equal(found({ configured: "~/my tools/fdmc", isTrusted: false }), "home/my tools/fdmc");
});

test("a relative entry of the PATH is skipped", () => {
  assert.match(found({ configured: "fdmc", searchPath: path.relative(".", `${root}/system`) }), /not on the PATH/);
});
