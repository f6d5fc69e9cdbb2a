"""Yacc, Bison and grmtools grammars."""
