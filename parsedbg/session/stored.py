"""A `Setup` as JSON, and back with every field checked. It holds file names but no paths."""

import json
import re
from dataclasses import replace
from typing import Any, TypeVar

from parsedbg.engine.recovery.strategies import STRATEGIES
from parsedbg.grammar.guesses import Basis
from parsedbg.grammar.model import EXPANSIONS
from parsedbg.grammar.source import Source
from parsedbg.limits import Limits
from parsedbg.notation.decoding import text_source
from parsedbg.notation.dialect import Answer, Dialect
from parsedbg.notation.reader import Overrides
from parsedbg.session.setup import TEXTS, Settled, Setup
from parsedbg.tables.methods import method_named

Value = TypeVar("Value")


def setup_fields(setup: Setup) -> dict[str, object]:
    fields: dict[str, object] = {}
    for which in TEXTS:
        source = setup.text(which)
        fields[which] = source and {"name": _bare_name(source.name), "text": source.text}
    fields["options"] = {
        "parser": setup.method and setup.method.key,
        "tokens": setup.token_names,
        "notation": setup.overrides.notation,
        "start": setup.overrides.start,
        "epsilon": setup.overrides.epsilon,
        "recovery": setup.strategy,
        "sync": list(setup.sync),
        "max_errors": setup.max_errors,
        "token_patterns": [list(each) for each in setup.overrides.tokens],
        "skip_patterns": list(setup.overrides.skips),
    }
    return fields


def setup_changes(old: Setup, new: Setup) -> str:
    """The fields that differ, for `changed_setup`."""
    before = setup_fields(old)
    return json.dumps(
        {key: value for key, value in setup_fields(new).items() if before[key] != value}
    )


def changed_setup(old: Setup, changes: str) -> Setup:
    fields = json_object(changes)
    if fields is None:
        raise Damaged("expected a JSON object")
    new = read_setup(setup_fields(old) | fields, old.limits)
    for which in TEXTS:
        if which not in fields and (kept := old.text(which)):
            new = new.with_text(which, kept)
    overrides = replace(
        new.overrides, dialect=old.overrides.dialect, version_1=old.overrides.version_1
    )
    return replace(
        new,
        overrides=overrides,
        encoding=old.encoding,
        expansion=old.expansion,
        guesses_from_input=old.guesses_from_input,
    )


def settled_fields(settled: Settled) -> dict[str, object]:
    answers = [[topic, *answer] for topic, answer in settled.dialect.answers.items()]
    return {"guesses": answers, "expansion": settled.expansion}


def read_settled(fields: dict[str, Any]) -> Settled:
    rows, expansion = _rows(fields, "guesses", 4), fields.get("expansion")
    if expansion not in EXPANSIONS:
        raise Damaged('"expansion" is neither right nor left')
    if any(basis not in list(Basis) for _, _, basis, _ in rows):
        raise Damaged("a guess has an unknown basis")
    answers = {topic: Answer(text, Basis(basis), why) for topic, text, basis, why in rows}
    return Settled(Dialect(answers, is_complete=True), expansion)


def _rows(fields: dict[str, Any], name: str, width: int) -> list[list[str]]:
    rows = [strings({name: each}, name) for each in optional(fields, name, list) or ()]
    if any(len(row) != width for row in rows):
        raise Damaged(f'each of "{name}" needs {width} texts')
    return rows


def _bare_name(name: str) -> str:
    return re.split(r"[/\\]", name.strip("<>"))[-1][:200]


class Damaged(Exception):
    """A field is missing or cannot be used."""


def json_object(text: str) -> dict[str, Any] | None:
    try:
        value = json.loads(text)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, dict) else None


def field(fields: dict[str, Any], name: str, kind: type[Value]) -> Value:
    value = fields.get(name)
    if type(value) is not kind:
        raise Damaged(f'"{name}" is missing or of the wrong kind')
    return value


def optional(fields: dict[str, Any], name: str, kind: type[Value]) -> Value | None:
    return None if fields.get(name) is None else field(fields, name, kind)


def strings(fields: dict[str, Any], name: str) -> list[str]:
    return [field({name: each}, name, str) for each in optional(fields, name, list) or ()]


def read_setup(header: dict[str, Any], limits: Limits) -> Setup:
    def source(fields: dict[str, Any]) -> Source:
        # In angle brackets, the name can never be taken for a file to watch or save over.
        name = _bare_name(field(fields, "name", str))
        return text_source(f"<{name}>", field(fields, "text", str))

    options = field(header, "options", dict)
    input_, lexer = optional(header, "input", dict), optional(header, "lexer", dict)
    parser, strategy = optional(options, "parser", str), optional(options, "recovery", str)
    try:
        method = method_named(parser) if parser else None
    except ValueError as error:
        raise Damaged(str(error)) from None
    if strategy not in (None, *STRATEGIES):
        raise Damaged(f"there is no recovery strategy {strategy}")
    return Setup(
        grammar=source(field(header, "grammar", dict)),
        input=source(input_) if input_ else None,
        lexer=source(lexer) if lexer else None,
        overrides=Overrides(
            optional(options, "notation", str),
            optional(options, "start", str),
            optional(options, "epsilon", str),
            tuple((name, pattern) for name, pattern in _rows(options, "token_patterns", 2)),
            tuple(strings(options, "skip_patterns")),
        ),
        method=method,
        token_names=field(options, "tokens", bool),
        strategy=strategy,
        sync=tuple(strings(options, "sync")),
        max_errors=max(1, field(options, "max_errors", int)),
        limits=limits,
    )
