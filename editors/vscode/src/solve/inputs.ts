// Which other files a model reads.

import { readFileSync, statSync } from "node:fs";
import * as path from "node:path";

/** It also matches in a comment, which at worst costs a needless note. */
const STATEMENT = /\b(import|data)\s*(?:"([^"\n]*)"|'([^'\n]*)')/g;

/** The paths of the imports and data files of a model in `directory`, and those of its imports in turn. */
export function inputsOf(text: string, directory: string, found = new Set<string>()): Set<string> {
  for (const [, keyword, doubleQuoted, singleQuoted] of text.matchAll(STATEMENT)) {
    const file = path.resolve(directory, doubleQuoted ?? singleQuoted ?? "");
    if (found.has(file)) continue;
    found.add(file);
    if (keyword === "import") inputsOf(savedText(file), path.dirname(file), found);
  }
  return found;
}

function savedText(file: string): string {
  try {
    return statSync(file).isFile() ? readFileSync(file, "utf8") : "";
  } catch {
    // The search reports a file that cannot be read.
    return "";
  }
}
