import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { before, test } from "node:test";

import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";

const read = (file: string): string => readFileSync(path.resolve(__dirname, "../..", file), "utf8");
let grammar: textmate.IGrammar;

before(async () => {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: (): Promise<null> => Promise.resolve(null),
  });
  grammar = await registry.addGrammar(textmate.parseRawGrammar(read("syntaxes/fdm.tmLanguage.json"), "fdm.json"));
});

/** Each token's text and innermost scope. */
function tokens(source: string): [string, string][] {
  let state = textmate.INITIAL;
  return source.split("\n").flatMap((line) => {
    const result = grammar.tokenizeLine(line, state);
    state = result.ruleStack;
    return result.tokens.map(({ startIndex, endIndex, scopes }): [string, string] => [
      line.slice(startIndex, endIndex).trim(),
      scopes.at(-1) ?? "",
    ]);
  });
}

/** The last token with each text has a scope that starts as given. */
function check(source: string, expected: Record<string, string>): void {
  const scopes = new Map(tokens(source));
  for (const [text, scope] of Object.entries(expected)) {
    assert.equal(scopes.get(text)?.slice(0, scope.length), scope, `"${text}" in ${source}`);
  }
}

test("every reserved word of the EBNF is highlighted, and no longer name", () => {
  const keywords = /^keyword +=([^;]+);/m.exec(read("../../grammar/fdm.ebnf"))?.[1]?.match(/\w+/g) ?? [];
  assert.ok(keywords.length > 30);
  for (const word of keywords) {
    assert.match(tokens(word)[0]?.[1] ?? "", /^(keyword|storage|constant)\./, word);
    check(`${word}é + é${word} + ${word}_2`, { [`${word}é`]: "variable", [`é${word}`]: "variable" });
  }
});

test("block comments nest, across lines", () => {
  check("/* a /* b */\nc\n% */ d; % e /*\nf", { c: "comment.block", d: "variable", "% e /*": "comment", f: "variable" });
});

test("interpolation holds strings and sets", () => {
  check(String.raw`show "a\n\{ {f("b {c}", {1}, d)} % e\q" ++ g;`, {
    a: "string",
    "\\n": "constant.character.escape",
    "\\{": "constant.character.escape",
    b: "string",
    c: "variable",
    1: "constant.numeric",
    d: "variable",
    "% e": "string",
    "\\q": "invalid",
    g: "variable",
  });
  check(String.raw`regular(xs, '1{3}\', y)`, { "'1{3}\\'": "string", y: "variable" });
});

test("names are Unicode", () => {
  check("größe + 変数 + x1 + _y + राशि + _", {
    größe: "variable",
    変数: "variable",
    x1: "variable",
    _y: "variable",
    राशि: "variable",
    _: "constant.language",
  });
});

test("declarations give names their roles", () => {
  check("fn f(\n  a: int[], c: Color) -> bool = g(a, limit: 1..2);", {
    f: "entity.name.function",
    c: "variable.parameter",
    int: "support.type",
    Color: "entity.name.type",
    g: "entity.name.function",
    limit: "variable.parameter",
    "..": "keyword.operator",
  });
  check("enum Color {\n red, % warm\n}\nx;", { red: "variable.other.enummember", x: "variable.other.fdm" });
  check("solve q with enum, by(v => -(v)), down then rest;", {
    enum: "support.constant",
    v: "variable",
    down: "support.constant",
    rest: "variable",
  });
});

test("half-typed text does not colour the next statement", () => {
  for (const broken of ['show "a', 'show "{f("', "show 'a", "enum E {", "fn f(a:", "param n", "solve with"]) {
    check(`${broken}\nvar z in 1..9;`, { var: "storage", z: "variable.other.fdm", 9: "constant.numeric" });
  }
});

test("every example ends outside all constructs", () => {
  const examples = readdirSync(path.resolve(__dirname, "../../../../examples")).filter((name) => name.endsWith(".fdm"));
  assert.ok(examples.length > 0);
  for (const name of examples) check(`${read(`../../examples/${name}`)}\nend`, { end: "variable.other.fdm" });
});
