import type { Request } from "../src/solve/request";

/** A request to solve a model with the default settings, but for `changes`. */
export function request(text: string, changes: Partial<Request> = {}, directory: string = __dirname): Request {
  const model = { name: `${directory}/model.fdm`, directory, text };
  const defaults = { settings: {}, unsaved: {}, timeLimit: 0, extraArguments: [], maxLines: 100 };
  return { question: "solve", model, ...defaults, ...changes };
}
