; Editors disagree on which of two patterns for one node wins, so no two patterns here capture the same node.
; The names are Neovim's; editors/helix/install translates them. The language server marks built-ins and unknowns.

[(line_comment) (block_comment)] @comment

(string ["\"" (string_content)] @string)
(raw_string) @string
(escape_sequence) @string.escape
(interpolation ["{" "}"] @punctuation.special)

(integer) @number
(boolean) @boolean
(open_end) @constant.builtin
(wildcard) @variable.builtin

["var" "param" "let" "rule" "show" "draw" "solve" "only" "with" "minimize" "maximize"] @keyword
(solve_statement "then" @keyword)
(enum_declaration "enum" @keyword.type)
["fn" "rel"] @keyword.function
["import" "data"] @keyword.import
["if" "else"] @keyword.conditional
(if_expression "then" @keyword.conditional)
"for" @keyword.repeat
["and" "or" "xor" "not" "in" "div" "mod" "rem"] @keyword.operator

["<==>" "==>" "<==" "==" "!=" "<" "<=" ">" ">=" "|" ".." "+" "-" "++" "*" "//" "^" "=" "=>" "->"] @operator
(whole_range) @operator

["," ";" ":"] @punctuation.delimiter
["(" ")" "[" "]"] @punctuation.bracket
(block ["{" "}"] @punctuation.bracket)
(set ["{" "}"] @punctuation.bracket)
(enum_values ["{" "}"] @punctuation.bracket)

((type (identifier) @type.builtin)
  (#any-of? @type.builtin "int" "bool" "string" "set"))
((type (identifier) @type)
  (#not-any-of? @type "int" "bool" "string" "set"))
(var_declaration domain: (identifier) @type.builtin
  (#eq? @type.builtin "bool"))
(enum_declaration name: (identifier) @type)
(enum_values (identifier) @constant)
(param_declaration name: (identifier) @constant)

(fn_declaration name: (identifier) @function)
(rel_declaration name: (identifier) @function)
(call function: (identifier) @function.call)
(search_option name: (identifier) @attribute)

(unknown name: (identifier) @variable)
(let_declaration name: (identifier) @variable)
(generator name: (identifier) @variable)
(parameter name: (identifier) @variable.parameter)
(lambda_parameters (identifier) @variable.parameter)
(named_argument name: (identifier) @variable.parameter)
