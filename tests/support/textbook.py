"""Grammars whose sets, automata and conflicts are printed in textbooks."""

EXPR = "E -> E + T | T\nT -> T * F | F\nF -> ( E ) | id"
EXPR_LL = "S -> E\nE -> T E'\nE' -> ε | + E\nT -> F T'\nT' -> ε | * T\nF -> ( E ) | id"
EXPR_EBNF = "E -> T (('+' | '-') T)*\nT -> F (('*' | '/') F)*\nF -> '(' E ')' | id"
EXPR_AMBIGUOUS = "E -> E + E | E * E | ( E ) | id"
TUPLES = "S -> ( L ) | id\nL -> S | L , S"
ASSIGN = "S -> L = R | R\nL -> * R | id\nR -> L"
LR1_NOT_LALR = "S -> a A d | b B d | a B f | b A f\nA -> c\nB -> c"
BRACKETS = "S -> ( S ) | { S } | ε"
USELESS = "S -> a X Z | Y\nX -> b S | a Y b Y\nY -> b a | a Z\nZ -> a Z X"
NO_LLK = "S -> A | B\nA -> a A b | 0\nB -> a B b b | 1"
NO_LRK = "S -> a A c\nA -> b A b | b"
DANGLING_ELSE = "S -> if c then S | if c then S else S | other"
BALANCED_ELSE = """
S -> M | U
M -> if c then M else M | other
U -> if c then S | if c then M else U
"""
CALCULATOR = """
program -> stmt_list $$
stmt_list -> stmt_list stmt | stmt
stmt -> id := expr | read id | write expr
expr -> term | expr add_op term
term -> factor | term mult_op factor
factor -> ( expr ) | id | number
add_op -> + | -
mult_op -> * | /
"""
