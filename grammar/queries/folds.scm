[(block) (array) (comprehension) (arguments) (enum_values) (block_comment)] @fold
