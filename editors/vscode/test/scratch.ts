import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";

/** A directory that holds these files, and lasts as long as the process. A file that starts with `#!` is executable. */
export function scratch(files: Record<string, string> = {}): string {
  const directory = realpathSync(mkdtempSync(path.join(tmpdir(), "fdm-")));
  process.on("exit", () => {
    rmSync(directory, { recursive: true, force: true, maxRetries: 3 });
  });
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(directory, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text, { mode: text.startsWith("#!") ? 0o755 : 0o644 });
  }
  return directory;
}
