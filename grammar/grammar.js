// The tree-sitter grammar of FDM. It follows fdm.ebnf, but lets any operators chain: the language server explains
// such a mistake better than an error node can. After an edit, run ./generate.

/** Loosest first. */
const PRECEDENCE = {
  choice: 1,
  equivalence: 2,
  implication: 3,
  disjunction: 4,
  conjunction: 5,
  negation: 6,
  comparison: 7,
  union: 8,
  range: 9,
  sum: 10,
  product: 11,
  sign: 12,
  power: 13,
  index: 14,
};

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="];

/** One or more, with commas between them and perhaps after the last. */
const list = (item) => seq(item, repeat(seq(",", item)), optional(","));

module.exports = grammar({
  name: "fdm",

  word: ($) => $.identifier,
  extras: ($) => [/[\s\p{Zs}\u200B\u200E\u200F\u2060\uFEFF]/, $.line_comment, $.block_comment],
  // In the order of `enum Token` in src/scanner.c.
  externals: ($) => [$.block_comment, $.string_content, $._error_recovery],
  supertypes: ($) => [$._statement, $._expression],
  // `(a)` may yet turn out to be the parameters of a lambda.
  conflicts: ($) => [[$._binding, $._expression]],

  rules: {
    model: ($) => repeat(choice($._statement, ";")),
    block: ($) => seq("{", repeat(choice($._statement, ";")), "}"),

    _statement: ($) =>
      choice(
        $.var_declaration,
        $.param_declaration,
        $.let_declaration,
        $.enum_declaration,
        $.fn_declaration,
        $.rel_declaration,
        $.data_statement,
        $.import_statement,
        $.for_statement,
        $.if_statement,
        $.rule_statement,
        $.solve_statement,
        $.show_statement,
        $.draw_statement,
        $.constraint,
      ),

    var_declaration: ($) => seq("var", list($.unknown), optional(seq("in", field("domain", $._expression))), ";"),
    unknown: ($) => seq(field("name", $.identifier), optional($.dimensions)),
    dimensions: ($) => seq("[", list($._expression), "]"),

    param_declaration: ($) => {
      const value = seq("=", field("value", $._expression));
      const typed = seq(":", field("type", $.type), optional(value));
      return seq("param", field("name", $.identifier), choice(typed, value), ";");
    },
    let_declaration: ($) => seq("let", field("name", $.identifier), "=", field("value", $._expression), ";"),

    enum_declaration: ($) => seq("enum", field("name", $.identifier), $.enum_values),
    enum_values: ($) => seq("{", optional(list($.identifier)), "}"),

    fn_declaration: ($) =>
      seq(
        "fn",
        field("name", $.identifier),
        field("parameters", $.parameters),
        "->",
        field("result", $.type),
        "=",
        field("body", $._expression),
        ";",
      ),
    rel_declaration: ($) =>
      seq("rel", field("name", $.identifier), field("parameters", $.parameters), field("body", $.block)),
    parameters: ($) => seq("(", optional(list($.parameter)), ")"),
    parameter: ($) => seq(field("name", $._binding), ":", field("type", $.type)),
    type: ($) => seq($.identifier, repeat(seq("[", "]"))),
    _binding: ($) => choice($.identifier, $.wildcard),

    data_statement: ($) => seq("data", field("path", $._text), ";"),
    import_statement: ($) => seq("import", field("path", $._text), ";"),

    for_statement: ($) => seq($._loops, field("body", $.block)),
    _loops: ($) => seq("for", list($.generator), optional($.filter)),
    generator: ($) => seq(field("name", $._binding), "in", field("source", $._expression)),
    filter: ($) => seq("if", $._expression),

    if_statement: ($) =>
      seq(
        "if",
        field("condition", $._expression),
        field("consequence", $.block),
        optional(seq("else", field("alternative", choice($.block, $.if_statement)))),
      ),
    rule_statement: ($) => seq("rule", field("name", $._text), field("body", $.block)),
    show_statement: ($) => seq("show", $._expression, ";"),
    draw_statement: ($) => seq("draw", $._expression, ";"),
    constraint: ($) => seq($._expression, ";"),

    solve_statement: ($) =>
      seq("solve", optional("only"), optional(seq($.phase, repeat(seq("then", $.phase)))), optional(list($.goal)), ";"),
    phase: ($) => {
      const options = seq("with", list($.search_option));
      return choice(seq(field("items", $._expression), optional(options)), options);
    },
    search_option: ($) =>
      seq(field("name", choice($.identifier, alias("enum", $.identifier))), optional(field("arguments", $.arguments))),
    goal: ($) => seq(choice("minimize", "maximize"), $._expression),

    _expression: ($) =>
      choice(
        $.if_expression,
        $.binary_expression,
        $.unary_expression,
        $.index_expression,
        $.call,
        $.parenthesized_expression,
        $.array,
        $.comprehension,
        $.set,
        $.identifier,
        $.wildcard,
        $.integer,
        $.boolean,
        $.open_end,
        $.string,
        $.raw_string,
      ),

    if_expression: ($) =>
      prec.right(
        PRECEDENCE.choice,
        seq(
          "if",
          field("condition", $._expression),
          "then",
          field("consequence", $._expression),
          "else",
          field("alternative", $._expression),
        ),
      ),

    binary_expression: ($) => {
      const levels = [
        [prec.left, PRECEDENCE.equivalence, "<==>"],
        [prec.right, PRECEDENCE.implication, "==>"],
        [prec.left, PRECEDENCE.implication, "<=="],
        [prec.left, PRECEDENCE.disjunction, choice("or", "xor")],
        [prec.left, PRECEDENCE.conjunction, "and"],
        [prec.left, PRECEDENCE.comparison, choice(...COMPARISONS, "in", seq("not", "in"))],
        [prec.left, PRECEDENCE.union, "|"],
        [prec.left, PRECEDENCE.range, ".."],
        [prec.left, PRECEDENCE.sum, choice("+", "-", "++")],
        [prec.left, PRECEDENCE.product, choice("*", "//", "div", "mod", "rem")],
        [prec.right, PRECEDENCE.power, "^"],
      ];
      return choice(
        ...levels.map(([group, precedence, operator]) =>
          group(
            precedence,
            seq(field("left", $._expression), field("operator", operator), field("right", $._expression)),
          ),
        ),
      );
    },

    unary_expression: ($) =>
      choice(
        prec(PRECEDENCE.negation, seq(field("operator", "not"), field("operand", $._expression))),
        prec(PRECEDENCE.sign, seq(field("operator", "-"), field("operand", $._expression))),
      ),

    index_expression: ($) =>
      prec(PRECEDENCE.index, seq(field("array", $._expression), "[", list(choice($._expression, $.whole_range)), "]")),
    whole_range: () => "..",

    call: ($) => seq(field("function", $.identifier), field("arguments", $.arguments)),
    arguments: ($) =>
      seq("(", optional(choice(list(choice($._argument, $.named_argument)), seq($._expression, $._loops))), ")"),
    _argument: ($) => choice($._expression, $.lambda, $.comparator),
    named_argument: ($) => seq(field("name", $.identifier), ":", field("value", $._argument)),
    comparator: () => choice(...COMPARISONS),
    lambda: ($) => seq(field("parameters", $.lambda_parameters), "=>", field("body", $._expression)),
    lambda_parameters: ($) => choice($._binding, seq("(", optional(list($._binding)), ")")),

    parenthesized_expression: ($) => seq("(", $._expression, ")"),
    array: ($) => seq("[", optional(list($._expression)), "]"),
    comprehension: ($) => seq("[", $._expression, $._loops, "]"),
    set: ($) => seq("{", optional(list($._expression)), "}"),

    _text: ($) => choice($.string, $.raw_string),
    string: ($) => seq('"', repeat(choice($.string_content, $.escape_sequence, $.interpolation)), token.immediate('"')),
    escape_sequence: () => token.immediate(/\\[nt"\\{}]/),
    interpolation: ($) => seq(token.immediate("{"), $._expression, "}"),
    raw_string: () => /'[^'\r\n]*'/,

    identifier: () => /[_\p{XID_Start}]\p{XID_Continue}*/,
    wildcard: () => "_",
    integer: () => /[0-9](_?[0-9])*/,
    boolean: () => choice("true", "false"),
    open_end: () => choice("inf", "sup"),
    line_comment: () => /%[^\r\n]*/,
  },
});
