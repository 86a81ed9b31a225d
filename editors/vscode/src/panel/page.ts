// The script of the panel's page. It runs in the webview, apart from the rest of the extension.

import { candidates, element, obstacles, picture } from "./nodes";
import { type Answer, type FromPage, type Kept, type ToPage, without } from "./protocol";
import { layOut, zoom } from "./zoom";

const VIEWS = ["picture", "values", "candidates"] as const;
type View = (typeof VIEWS)[number];

declare function acquireVsCodeApi(): {
  postMessage(message: FromPage): void;
  getState(): Kept | undefined;
  setState(kept: Kept): void;
};

/** What is out of date goes after this long, so that a quick answer does not flicker. */
const PATIENCE_MILLISECONDS = 150;

const host = acquireVsCodeApi();
let shown: Answer | undefined;
let expiry: number | undefined;
let resizing: number | undefined;

function keep(change: Kept): void {
  host.setState({ ...host.getState(), ...change });
}

function part(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`the page has no ${id}`);
  return found;
}

function canStep(by: number): boolean {
  const solution = shown?.solution;
  return !!solution && solution.index + by >= 0 && solution.index + by < (solution.total ?? Infinity);
}

function step(by: number): void {
  if (shown?.solution && canStep(by)) host.postMessage({ kind: "step", index: shown.solution.index + by });
}

/** Each view that this answer has something for. */
function viewsOf({ solution, grids }: Answer): Partial<Record<View, () => Node[]>> {
  const svg = solution?.svg;
  return {
    ...(svg ? { picture: (): Node[] => [picture(svg)] } : {}),
    ...(solution ? { values: (): Node[] => [element("pre", "", solution.text)] } : {}),
    ...(grids.length > 0 ? { candidates: (): Node[] => candidates(grids) } : {}),
  };
}

function render(answer: Answer): void {
  const { summary, solution } = answer;
  const views = viewsOf(answer);
  const view = [host.getState()?.view, ...VIEWS].find((name) => name !== undefined && name in views);
  for (const name of VIEWS) {
    part(name).hidden = !(name in views);
    part(name).ariaPressed = String(name === view);
  }
  part("summary").textContent = summary;
  part("steps").hidden = solution === null || view === "candidates";
  part("zoom").hidden = view !== "picture";
  part("previous").ariaDisabled = String(!canStep(-1));
  part("next").ariaDisabled = String(!canStep(1));
  if (solution) {
    const total = solution.total === null ? "" : ` of ${solution.total}`;
    const objective = solution.objective === null ? "" : `, objective ${solution.objective}`;
    part("position").textContent = `Solution ${solution.index + 1}${total}${objective}`;
  }
  const notes = (solution?.notes ?? []).map((note) => element("p", "note", note));
  const links = obstacles(answer.obstacles, (obstacle) => {
    host.postMessage({ kind: "reveal", obstacle });
  });
  part("remarks").replaceChildren(...links, ...notes);
  part("content").replaceChildren(...((view && views[view]?.()) ?? []));
  layOut();
}

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (data.model !== host.getState()?.model) zoom(0);
  keep({ model: data.model });
  if (data.kind === "waiting") {
    expiry ??= window.setTimeout(() => {
      render((shown = without("searching…")));
    }, PATIENCE_MILLISECONDS);
    return;
  }
  window.clearTimeout(expiry);
  expiry = undefined;
  render((shown = data.answer));
});
window.addEventListener("keydown", ({ key, altKey, ctrlKey, metaKey, shiftKey }) => {
  if (altKey || ctrlKey || metaKey) return;
  const by = { "+": 1, "=": 1, "-": -1, "0": 0 }[key];
  if (by !== undefined) zoom(by);
  if (shiftKey) return;
  if (key === "ArrowLeft") step(-1);
  if (key === "ArrowRight") step(1);
});
for (const [id, by] of Object.entries({ previous: -1, next: 1 })) {
  part(id).addEventListener("click", () => {
    step(by);
  });
}
for (const [id, by] of Object.entries({ smaller: -1, fit: 0, larger: 1 })) {
  part(id).addEventListener("click", () => {
    zoom(by);
  });
}
part("content").addEventListener(
  "wheel",
  (event) => {
    if (!event.ctrlKey || event.deltaY === 0) return;
    event.preventDefault();
    zoom(-Math.sign(event.deltaY) / 2);
  },
  { passive: false },
);
window.addEventListener("resize", () => {
  layOut();
  window.clearTimeout(resizing);
  resizing = window.setTimeout(() => {
    host.postMessage({ kind: "resized", width: part("content").offsetWidth });
  }, PATIENCE_MILLISECONDS);
});
for (const view of VIEWS) {
  part(view).addEventListener("click", () => {
    keep({ view });
    if (shown) render(shown);
  });
}
host.postMessage({ kind: "ready", width: part("content").offsetWidth });
