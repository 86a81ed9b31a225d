// Builds what the page shows. A model's names and strings only ever become text nodes.

import type { Grid, Obstacle, PencilMark } from "./protocol";

const MEANINGS: Record<PencilMark["standing"], string> = {
  proved: "in a solution",
  undecided: "undecided",
  refuted: "in no solution",
};

export function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

/** The server escapes the texts of a picture, and the page's policy would let nothing in it run or load. */
export function picture(svg: string): Node {
  return element("figure", "", new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
}

/** A link to each error, or to each member of a conflict. */
export function obstacles(all: readonly Obstacle[], reveal: (position: number) => void): Node[] {
  return all.map(({ message, uri, range }, position) => {
    const link = element("button", "link", `${decodeURIComponent(uri.slice(uri.lastIndexOf("/") + 1))}:${range.start.line + 1}`);
    link.addEventListener("click", () => {
      reveal(position);
    });
    return element("p", "", link, ` ${message}`);
  });
}

export function candidates(grids: readonly Grid[]): Node[] {
  const marks = grids.flatMap((grid) => grid.cells.flat());
  const used = Object.entries(MEANINGS).filter(([standing]) => marks.some((mark) => mark.standing === standing));
  const legend = used.map(([standing, meaning]) => element("span", standing, meaning));
  return [element("p", "legend", "What propagation leaves:", ...legend), ...grids.map(table)];
}

function table({ name, rows, columns, boxSide, cells }: Grid): Node {
  const startsBox = (position: number): boolean => boxSide !== null && position % boxSide === 0;
  const heading = (label: string): Node => element("th", "", label);
  const body = rows.map((label, row) => {
    const own = cells.slice(row * columns.length, (row + 1) * columns.length);
    const drawn = own.map((marks, column) => element("td", startsBox(column) ? "box" : "", cell(marks)));
    return element("tr", startsBox(row) ? "box" : "", heading(label), ...drawn);
  });
  const head = element("tr", "", ...["", ...columns].map(heading));
  return element("table", boxSide === null ? "" : "boxed", element("caption", "", name), head, ...body);
}

function cell(marks: readonly PencilMark[]): Node {
  const isDigits = marks.every(({ text }) => /^[1-9]$/.test(text));
  const drawn = marks.map(({ text, standing }) => {
    const mark = element("span", standing, text);
    mark.title = `${text}: ${MEANINGS[standing]}`;
    // Each digit has its own place in the cell, as on paper.
    if (isDigits) mark.style.gridArea = `${Math.ceil(Number(text) / 3)} / ${((Number(text) - 1) % 3) + 1}`;
    return mark;
  });
  return element("div", marks.length === 1 ? "single" : isDigits ? "digits" : "marks", ...drawn);
}
