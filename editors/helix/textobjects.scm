(fn_declaration body: (_) @function.inside) @function.around
(rel_declaration body: (_) @function.inside) @function.around
(enum_declaration (enum_values) @class.inside) @class.around

(parameters ((_) @parameter.inside . ","? @parameter.around) @parameter.around)
(arguments ((_) @parameter.inside . ","? @parameter.around) @parameter.around)

[(line_comment) (block_comment)] @comment.inside
(line_comment)+ @comment.around
(block_comment) @comment.around
