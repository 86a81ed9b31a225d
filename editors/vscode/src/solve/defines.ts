// `fdm.defines` serves every model of a workspace, but fdmc refuses a `-D` for a param that its model lacks.

import { invocation, type Request } from "./request";
import { run } from "./run";

const NO_SUCH_PARAM = "E0119";

/** Drops the defines that the model has no param for, as the language server does. */
export async function withDeclaredDefines(program: string, request: Request, stop: AbortSignal): Promise<Request> {
  const defines = Object.entries(request.defines);
  if (defines.length === 0) return request;

  // Names are checked before flattening, which these limits cut short.
  const check = invocation(program, request, ["check", "--format=json", "--max-statements=1", "--max-steps=1"]);
  const chunks: Buffer[] = [];
  await run(check, { results: (bytes) => chunks.push(bytes), messages: () => undefined }, stop);

  const refusals = Buffer.concat(chunks).toString().split("\n").flatMap(refusal);
  const declared = defines.filter(([name]) => !refusals.some((message) => message.includes(`sets \`${name}\``)));
  return { ...request, defines: Object.fromEntries(declared) };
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
