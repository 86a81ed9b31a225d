// `fdm.defines` and `fdm.data` serve every model of a workspace, but fdmc refuses a value for a param that it lacks.

import { dataFile, invocation, type Request } from "./request";
import { run } from "./run";

const NO_SUCH_PARAM = "E0119";

/** Drops the defines and grids that the model has no param for, as the language server does. */
export async function withDeclaredDefines(program: string, request: Request, stop: AbortSignal): Promise<Request> {
  const defines = Object.entries(request.defines);
  const paramOf = (entry: string): string | undefined => dataFile(entry, request.model).param;
  const names = [...Object.keys(request.defines), ...request.data.flatMap((entry) => paramOf(entry) ?? [])];
  if (names.length === 0) return request;

  // Names are checked before flattening, which these limits cut short.
  const probe = { ...request, defines: Object.fromEntries(names.map((name) => [name, 0])) };
  const check = invocation(program, probe, ["check", "--format=json", "--max-statements=1", "--max-steps=1"]);
  const chunks: Buffer[] = [];
  await run(check, { results: (bytes) => chunks.push(bytes), messages: () => undefined }, stop);

  const refusals = Buffer.concat(chunks).toString().split("\n").flatMap(refusal);
  const isRefused = (name: string | undefined): boolean =>
    name !== undefined && refusals.some((message) => message.includes(`sets \`${name}\``));
  return {
    ...request,
    defines: Object.fromEntries(defines.filter(([name]) => !isRefused(name))),
    data: request.data.filter((entry) => !isRefused(paramOf(entry))),
  };
}

function refusal(line: string): string[] {
  try {
    const { code, message } = JSON.parse(line) as { code?: unknown; message?: unknown };
    return code === NO_SUCH_PARAM && typeof message === "string" ? [message] : [];
  } catch {
    // Whatever is wrong, the search that follows reports it.
    return [];
  }
}
