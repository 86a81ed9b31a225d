// Decides which fdmc to run.

import { accessSync, constants, statSync } from "node:fs";
import * as path from "node:path";

/** Everything that the choice depends on. */
export interface Surroundings {
  /** The setting `fdm.path`. */
  readonly configured: string;
  readonly extensionDirectory: string;
  readonly home: string;
  /** The variable `PATH`. */
  readonly searchPath: string;
  readonly workspaceFolder: string | undefined;
  readonly isTrusted: boolean;
}

/** An absolute path, or a sentence on why there is none. */
export type Located = { readonly program: string } | { readonly problem: string };

const SUFFIX = process.platform === "win32" ? ".exe" : "";
export const PROGRAM_NAME = `fdmc${SUFFIX}`;

/** The configured program, or else the bundled one, or else the one on the `PATH`. */
export function locate(where: Surroundings): Located {
  // Windows' "Copy as path" adds the quotes.
  const configured = where.configured.trim().replace(/^"(.*)"$/, "$1");
  if (configured !== "") return locateConfigured(configured, where);

  const bundled = path.join(where.extensionDirectory, "bin", PROGRAM_NAME);
  const program = flaw(bundled) === undefined ? bundled : search(PROGRAM_NAME, where.searchPath);
  if (program !== undefined) return { program };
  return {
    problem:
      "FDM cannot find fdmc, in the extension or on the PATH. Install it with " +
      '"cargo install --path crates/fdmc" in the FDM repository, or give its place in the setting fdm.path.',
  };
}

function locateConfigured(configured: string, where: Surroundings): Located {
  const refuse = (reason: string): Located => ({
    problem: `FDM cannot run "${configured}": ${reason}. Correct the setting fdm.path, or clear it to use the default.`,
  });
  const expanded = configured.replace(/^~(?=$|[\\/])/, () => where.home).replace(/^\$\{workspaceFolder\}/, ".");
  if (!/[\\/]/.test(expanded)) {
    const program = search(expanded, where.searchPath);
    return program === undefined ? refuse("it is not on the PATH") : { program };
  }

  let program = expanded;
  if (!path.isAbsolute(expanded)) {
    if (where.workspaceFolder === undefined) return refuse("the path is relative, and no folder is open");
    // Even the user's own setting would then run a file that came with the workspace.
    if (!where.isTrusted) return refuse("the path is relative to a workspace that is not trusted");
    program = path.resolve(where.workspaceFolder, expanded);
  }
  program = completed(program);
  const reason = flaw(program);
  return reason === undefined ? { program } : refuse(reason);
}

/** Skips relative entries, which would name the model's own directory. */
function search(name: string, searchPath: string): string | undefined {
  return searchPath
    .split(path.delimiter)
    .filter((directory) => path.isAbsolute(directory))
    .map((directory) => completed(path.join(directory, name)))
    .find((program) => flaw(program) === undefined);
}

function completed(program: string): string {
  return path.extname(program) === "" ? program + SUFFIX : program;
}

function flaw(program: string): string | undefined {
  try {
    if (statSync(program).isDirectory()) return "it is a directory";
    accessSync(program, constants.X_OK);
    return undefined;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EACCES" ? "it is not executable" : "there is no such file";
  }
}
