"""A debugger for LL and LR parsers. The names exported here are the whole Python API."""

from parsedbg.api import (
    Grammar,
    Node,
    ParseError,
    Parser,
    Production,
    Run,
    Step,
    Token,
    load_grammar,
    read_grammar,
)
from parsedbg.grammar.diagnostics import ParsedbgError

__version__ = "0.1.0"
__all__ = [
    "Grammar",
    "Node",
    "ParseError",
    "ParsedbgError",
    "Parser",
    "Production",
    "Run",
    "Step",
    "Token",
    "load_grammar",
    "read_grammar",
]
