"""Why an input was rejected: a conflict, a precedence, the lexer, the grammar, or the input."""
