[(block) (enum_values) (array) (comprehension) (set) (arguments) (parameters) (parenthesized_expression)] @indent
["}" "]" ")"] @outdent
