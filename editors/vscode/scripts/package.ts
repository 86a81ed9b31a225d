// Writes fdm.vsix for this platform, with fdmc inside: the one that FDMC names, or else a fresh release build.

import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import * as path from "node:path";

import { createVSIX } from "@vscode/vsce";

import { PROGRAM_NAME } from "../src/locate";

const extension = path.resolve(__dirname, "..");
const repository = path.resolve(extension, "../..");

function buildProgram(): string {
  const messages = execFileSync(
    "cargo",
    ["build", "--release", "--package=fdmc", "--message-format=json-render-diagnostics"],
    { cwd: repository, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity },
  );
  // Cargo's own word on the place, since the target directory is configurable.
  const program = messages
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => (JSON.parse(line) as { executable?: string | null }).executable)
    .findLast((executable) => path.basename(executable ?? "") === PROGRAM_NAME);
  if (!program) throw new Error("cargo built no fdmc");
  return program;
}

function givenProgram(given: string): string {
  // npm changes directory, and leaves the user's in INIT_CWD.
  const program = path.resolve(process.env.INIT_CWD ?? ".", given);
  if (!existsSync(program)) throw new Error(`FDMC names ${program}, but there is no such file`);
  return program;
}

/** VS Code's name for this platform. */
function target(): string {
  const system = process.platform === "linux" && existsSync("/etc/alpine-release") ? "alpine" : process.platform;
  return `${system}-${process.arch === "arm" ? "armhf" : process.arch}`;
}

async function main(): Promise<void> {
  const program = process.env.FDMC ? givenProgram(process.env.FDMC) : buildProgram();
  const bundled = path.join(extension, "bin", PROGRAM_NAME);
  rmSync(path.dirname(bundled), { recursive: true, force: true });
  mkdirSync(path.dirname(bundled));
  copyFileSync(program, bundled);
  chmodSync(bundled, 0o755);
  copyFileSync(path.join(repository, "LICENSE"), path.join(extension, "LICENSE"));

  await createVSIX({
    cwd: extension,
    packagePath: path.join(extension, "fdm.vsix"),
    target: target(),
    dependencies: false,
    allowMissingRepository: true,
  });
}

main().catch((error: unknown) => {
  console.error(`Cannot package the extension: ${error instanceof Error ? error.message : String(error)}`);
  process.exitCode = 1;
});
