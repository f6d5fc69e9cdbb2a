"""The example grammars that ship with the package."""

import tomllib
from dataclasses import dataclass, replace
from pathlib import Path

from parsedbg.grammar.source import Source
from parsedbg.notation.decoding import read_source
from parsedbg.session.setup import Setup
from parsedbg.tables.methods import method_named

_PACKAGE = Path(__file__).parents[1]
# A wheel has the folder inside the package, a checkout beside it.
FOLDER = (_PACKAGE if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent) / "grammars"


@dataclass(frozen=True)
class Example:
    name: str
    parser: str
    teaches: str
    grammar: str = ""
    lexer: str = ""

    def setup(self, broken: bool = False) -> Setup:
        return Setup(
            grammar=_read(self.grammar or f"{self.name}.bnf"),
            input=_read(f"{self.name}{'.broken' * broken}.txt"),
            lexer=_read(self.lexer) if self.lexer else None,
            method=method_named(self.parser),
        )


def _read(name: str) -> Source:
    """The angle brackets mark it as no file of the user's, so that nothing saves over it."""
    return replace(read_source(str(FOLDER / name)), name=f"<{name}>")


def bundled_examples() -> dict[str, Example]:
    index = tomllib.loads((FOLDER / "index.toml").read_text(encoding="utf-8"))
    return {name: Example(name, **entry) for name, entry in index.items()}
