"""BNF and EBNF in all their habits, ABNF, and the simpler ANTLR and Lark files."""
