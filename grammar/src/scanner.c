// The tokens that a regular expression cannot give: comments that nest, and a string's text, where none starts.

#include "tree_sitter/parser.h"

// In the order of `externals` in grammar.js.
enum Token { BLOCK_COMMENT, STRING_CONTENT, ERROR_RECOVERY };

static bool accept(TSLexer *lexer, int32_t character) {
  if (lexer->lookahead != character) return false;
  lexer->advance(lexer, false);
  return true;
}

static bool is_string_content(int32_t c) { return c != '"' && c != '\\' && c != '{' && c != '\n' && c != '\r'; }

// What `extras` skips. `iswspace` would depend on the locale.
static bool is_space(int32_t c) {
  return (c >= '\t' && c <= '\r') || c == ' ' || c == 0xA0 || c == 0x1680 || (c >= 0x2000 && c <= 0x200B) ||
         c == 0x200E || c == 0x200F || c == 0x202F || c == 0x205F || c == 0x2060 || c == 0x3000 || c == 0xFEFF;
}

static bool scan_string_content(TSLexer *lexer) {
  bool found = false;
  for (; !lexer->eof(lexer) && is_string_content(lexer->lookahead); found = true) lexer->advance(lexer, false);
  lexer->result_symbol = STRING_CONTENT;
  return found;
}

// A comment that is never closed runs to the end of the file.
static bool scan_block_comment(TSLexer *lexer) {
  while (is_space(lexer->lookahead)) lexer->advance(lexer, true);
  if (!accept(lexer, '/') || !accept(lexer, '*')) return false;
  for (unsigned depth = 1; depth > 0 && !lexer->eof(lexer);) {
    if (accept(lexer, '/')) {
      if (accept(lexer, '*')) depth++;
    } else if (accept(lexer, '*')) {
      if (accept(lexer, '/')) depth--;
    } else {
      lexer->advance(lexer, false);
    }
  }
  lexer->result_symbol = BLOCK_COMMENT;
  return true;
}

bool tree_sitter_fdm_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
  (void)state;
  // While it recovers from an error, the parser calls every token valid.
  if (valid[STRING_CONTENT] && !valid[ERROR_RECOVERY]) return scan_string_content(lexer);
  return valid[BLOCK_COMMENT] && scan_block_comment(lexer);
}

// The scanner keeps no state between tokens.

void *tree_sitter_fdm_external_scanner_create(void) { return NULL; }

void tree_sitter_fdm_external_scanner_destroy(void *state) { (void)state; }

unsigned tree_sitter_fdm_external_scanner_serialize(void *state, char *buffer) {
  (void)state, (void)buffer;
  return 0;
}

void tree_sitter_fdm_external_scanner_deserialize(void *state, const char *buffer, unsigned length) {
  (void)state, (void)buffer, (void)length;
}
