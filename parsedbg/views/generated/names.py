"""Python names for the procedures of a grammar."""

import keyword
import unicodedata

from parsedbg.tables.rll import RllTable

RESERVED = frozenset(
    {"error", "lookahead", "match", "parse", "rule", "PARSER", "TOKEN_RULES", "TERMINALS"}
    | {"Matcher", "Node", "ParseError", "Parser", "Token", "TokenRule"}
    | {"any_of", "in_turn", "regexp", "repeated"}
    | {"Callable", "Iterator", "Path", "cache", "dataclass", "re", "sys"}
    | {"BrokenPipeError", "OSError", "UnicodeError"}
    | {"any", "int", "isinstance", "len", "max", "min", "open", "repr", "set", "str"}
)
"""The global and built-in names that the rest of a generated parser needs."""


def procedure_names(table: RllTable) -> dict[int, str]:
    """A rule whose name Python can use keeps it; the others get distinct names close to theirs."""
    written = {rule: table.grammar.names[rule] for rule in table.procedures}
    names = {rule: name for rule, name in written.items() if _identifier(name) == name}
    taken = set(names.values())
    for rule in written:
        if rule not in names:
            name = stem = _identifier(written[rule])
            serial = 1
            while name in taken:
                serial += 1
                name = f"{stem}{serial}"
            taken.add(name)
            names[rule] = name
    return names


def _identifier(name: str) -> str:
    # Python compares identifiers in this normal form, where ′ and ″ are alike too.
    name = unicodedata.normalize("NFKC", name).replace("'", "_prime").replace("′", "_prime")
    name = "".join(each if f"_{each}".isidentifier() else "_" for each in name).strip("_")
    if not name.isidentifier():
        name = f"rule_{name}"
    return f"{name}_" if keyword.iskeyword(name) or name in RESERVED else name
