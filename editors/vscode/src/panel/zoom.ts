// The size of the picture in the page. It fills the page, unless its smallest letters would then be too small to read.

const SMALLEST_LETTER_PIXELS = 10;
const STEP = 1.25;
const MOST_STEPS = 12;

/** Steps away from the size that fills the page. */
let steps = 0;

/** Goes so many steps in or out, or with 0 back to the size that fills the page. */
export function zoom(by: number): void {
  steps = by === 0 ? 0 : Math.max(-MOST_STEPS, Math.min(MOST_STEPS, steps + by));
  layOut();
}

export function layOut(): void {
  const svg = document.querySelector("svg");
  const frame = svg?.closest("main");
  if (!svg || !frame) return;
  const { width, height } = svg.viewBox.baseVal;
  const sizes = Array.from(svg.querySelectorAll("text"), (text) => Number(text.getAttribute("font-size")));
  const legible = Math.min(1, SMALLEST_LETTER_PIXELS / sizes.reduce((least, size) => Math.min(least, size), Infinity));
  // Scroll bars come and go, so they must not count.
  const room = frame.getBoundingClientRect();
  const filling = Math.min((room.width - 1) / width, (room.height - 1) / height);
  const scale = Math.max(filling, legible) * STEP ** steps;
  svg.style.width = `${width * scale}px`;
  svg.style.height = `${height * scale}px`;
}
