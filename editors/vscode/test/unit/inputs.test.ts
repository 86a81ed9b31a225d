import assert from "node:assert/strict";
import * as path from "node:path";
import { test } from "node:test";

import { inputsOf } from "../../src/solve/inputs";
import { scratch } from "../scratch";

test("inputs are followed through imports, each relative to its file, past cycles and missing files", () => {
  const root = scratch({ "lib/a.fdm": `data 'a.json'; import "../b.fdm";`, "b.fdm": 'import "lib/a.fdm";' });
  const inputs = [...inputsOf('import "absent.fdm"; import "lib/a.fdm"; show "c.fdm";', root)];
  assert.deepEqual(
    inputs.map((file) => path.relative(root, file)),
    ["absent.fdm", "lib/a.fdm", "lib/a.json", "b.fdm"],
  );
});
