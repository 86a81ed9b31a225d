// The panel's empty page. Nothing from a model is ever part of this text: the script adds that as nodes.

/** The addresses of the page's own files. */
export interface Resources {
  readonly script: string;
  readonly style: string;
}

export function shell({ script, style }: Resources, nonce: string): string {
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; base-uri 'none'; form-action 'none'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<link rel="stylesheet" nonce="${nonce}" href="${style}">
</head>
<body>
<header>
  <h1 id="summary" aria-live="polite"></h1>
  <nav id="steps" aria-label="Solutions" hidden>
    <button id="previous" aria-label="Previous solution" title="Previous solution (Left)">‹</button>
    <button id="next" aria-label="Next solution" title="Next solution (Right)">›</button>
    <span id="position"></span>
  </nav>
  <nav id="zoom" aria-label="Zoom" hidden>
    <button id="smaller" aria-label="Zoom out" title="Zoom out (-)">−</button>
    <button id="fit" title="Fill the panel (0)">Fit</button>
    <button id="larger" aria-label="Zoom in" title="Zoom in (+)">+</button>
  </nav>
  <nav id="views" aria-label="Views">
    <button id="picture" hidden>Picture</button>
    <button id="values" hidden>Values</button>
    <button id="candidates" hidden>Candidates</button>
  </nav>
</header>
<section id="remarks"></section>
<main id="content"></main>
<script nonce="${nonce}" src="${script}"></script>
</body>
</html>`;
}
