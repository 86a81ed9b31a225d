// One fdmc process.

import { type ChildProcess, spawn } from "node:child_process";

import type { Invocation } from "./request";

export type Ending =
  | { readonly kind: "exited"; readonly status: number }
  | { readonly kind: "killed"; readonly signal: string }
  | { readonly kind: "unstarted"; readonly reason: string };

export interface Streams {
  readonly results: (bytes: Buffer) => void;
  readonly messages: (bytes: Buffer) => void;
}

/** fdmc answers an interrupt within half a second. */
const GRACE_MILLISECONDS = 3000;

/**
 * Runs a process to its end, after which all of its output has gone to `streams`.
 * `stop` interrupts it as Ctrl-C does, so that it prints the best found, and kills it if it goes on.
 */
export async function run(
  invocation: Invocation,
  streams: Streams,
  stop: AbortSignal,
  grace: number = GRACE_MILLISECONDS,
): Promise<Ending> {
  if (stop.aborted) return { kind: "killed", signal: "SIGINT" };
  let child: ChildProcess | undefined;
  let killer: NodeJS.Timeout | undefined;
  const interrupt = (): void => {
    child?.kill("SIGINT");
    killer = setTimeout(() => child?.kill("SIGKILL"), grace);
  };
  stop.addEventListener("abort", interrupt);

  try {
    return await new Promise<Ending>((resolve, reject) => {
      child = spawn(invocation.program, invocation.args, { cwd: invocation.directory, windowsHide: true });
      child.on("error", reject);
      child.on("close", (status, signal) => {
        resolve(status === null ? { kind: "killed", signal: String(signal) } : { kind: "exited", status });
      });
      child.stdout?.on("data", streams.results);
      child.stderr?.on("data", streams.messages);
      // A process that ends without reading its input says why on standard error.
      child.stdin?.on("error", () => undefined).end(invocation.input);
    });
  } catch (error) {
    return { kind: "unstarted", reason: error instanceof Error ? error.message : String(error) };
  } finally {
    stop.removeEventListener("abort", interrupt);
    clearTimeout(killer);
  }
}
