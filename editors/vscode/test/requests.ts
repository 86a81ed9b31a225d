import type { Request } from "../src/solve/request";

/** A request to solve an unsaved model with the default settings, but for `changes`. */
export function request(unsavedText: string, changes: Partial<Request> = {}, directory: string = __dirname): Request {
  const model = { name: `${directory}/model.fdm`, directory, unsavedText };
  const settings = { defines: {}, data: [], blank: null, timeLimit: 0, extraArguments: [], maxLines: 100 };
  return { question: "solve", model, ...settings, ...changes };
}
