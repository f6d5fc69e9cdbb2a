"""A debugger for LL and LR parsers. The names exported here are the whole Python API."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from parsedbg.api import (
        Diagnosis,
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
    "Diagnosis",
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

# Every command imports this package, so the API is loaded on first use. Hiding the hook from type
# checkers lets them still reject a misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        home = "grammar.diagnostics" if name == "ParsedbgError" else "api"
        return getattr(import_module(f"{__name__}.{home}"), name)

    def __dir__() -> list[str]:
        return sorted([*globals(), *__all__])
