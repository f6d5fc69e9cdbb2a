"""Facts as the words of a question, such as `follow T +`, and back."""

import re
from collections.abc import Iterator

from parsedbg.explain.reasons.facts import Fact, Kind
from parsedbg.grammar.model import Grammar
from parsedbg.session.registry import CommandError, first_word, no_such, pick, whole_number
from parsedbg.tables.lr.table import LrTable
from parsedbg.tables.rll import RllTable
from parsedbg.tables.table import Table

FORMS = {
    "nullable": "nullable A",
    "first": "first E id",
    "follow": "follow T +",
    "cell": "cell ROW COLUMN",
    "item": "item 6 E -> E + . T",
    "lookahead": "lookahead 9 E -> E + T . )",
}


def question_text(fact: Fact, table: Table) -> str:
    """What `read_question` reads back. An item is its production, a point, and its dot's place."""
    grammar, words = table.grammar, [fact.kind.name.lower()]
    if fact.state >= 0:
        assert isinstance(table, LrTable)
        items = table.automaton.items
        words += [str(fact.state), f"{items.production[fact.subject]}.{items.dot(fact.subject)}"]
    elif fact.kind is Kind.CELL and isinstance(table, LrTable | RllTable):
        words.append(str(fact.subject))
    else:
        words.append(_spelling(grammar, fact.subject))
    return " ".join(words + [_spelling(grammar, fact.member)] * (fact.member >= 0))


def _spelling(grammar: Grammar, symbol: int) -> str:
    name = grammar.names[symbol]
    return name if name == name.strip() else f"'{name}'"


def read_question(text: str, table: Table) -> Fact:
    """Raises `CommandError`."""
    word, rest = first_word(text)
    word = pick(word.lower(), FORMS, "question")
    kind, grammar = Kind[word.upper()], table.grammar
    if len(rest.split()) < {"nullable": 1, "lookahead": 3}.get(word, 2):
        raise CommandError(f"ask it like this: why {FORMS[word]}")
    if kind is Kind.NULLABLE:
        return Fact(kind, _symbol(rest, grammar, grammar.nonterminals))
    if kind is Kind.FIRST and rest.endswith(" ε") and "ε" not in grammar.symbols:
        return Fact(Kind.NULLABLE, _symbol(rest[:-2].strip(), grammar, grammar.nonterminals))
    state = -1
    if kind in (Kind.ITEM, Kind.LOOKAHEAD):
        number, rest = first_word(rest)
        state = _state(number, table)
        if kind is Kind.ITEM:
            return Fact(kind, _item(rest, table), state=state)
    gotos = kind is Kind.CELL and isinstance(table, LrTable)
    subject, member = _last_symbol(rest, grammar, range(len(grammar.names) - 1) if gotos else None)
    if kind is Kind.LOOKAHEAD:
        return Fact(kind, _item(subject, table), member, state)
    if kind is Kind.CELL:
        if member not in table.analysis.useful:
            raise CommandError(f"{grammar.names[member]} has no column: no useful rule has it")
        return Fact(kind, _row(subject, table), member)
    return Fact(kind, _symbol(subject, grammar, grammar.nonterminals), member)


def _symbol(name: str, grammar: Grammar, among: range) -> int:
    for spelling in (name, name[1:-1] if name[0] in "'\"" else name):
        if grammar.symbols.get(spelling, -1) in among:
            return grammar.symbols[spelling]
    nouns = {grammar.terminals: "terminal", grammar.nonterminals: "nonterminal"}
    raise no_such(name, [grammar.names[each] for each in among], nouns.get(among, "symbol"))


def _last_symbol(text: str, grammar: Grammar, among: range | None) -> tuple[str, int]:
    """Splits off the symbol that ends `text`. Names may have spaces in them."""
    among = among or grammar.terminals
    *earlier, last = (match.span() for match in re.finditer(r"\s+", text))
    for start, end in earlier:
        name = text[end:]
        if name in grammar.symbols or (name[0] in "'\"" and name[1:-1] in grammar.symbols):
            return text[:start], _symbol(name, grammar, among)
    return text[: last[0]], _symbol(text[last[1] :], grammar, among)


def _state(number: str, table: Table) -> int:
    if not isinstance(table, LrTable):
        raise CommandError(f"{table.method.title} has no states")
    if whole_number(number) not in table.rows:
        raise CommandError(f"the states are numbered 0 to {table.rows[-1]}")
    return int(number)


def _row(name: str, table: Table) -> int:
    if isinstance(table, LrTable):
        return _state(name, table)
    if isinstance(table, RllTable):
        return _decision(name, table)
    row = _symbol(name, table.grammar, table.grammar.nonterminals)
    if row not in table.rows:
        raise CommandError(f"{name} has no row: it is useless")
    return row


def _decision(name: str, table: RllTable) -> int:
    """`E` is the first decision in that rule and `E#2` the second; a number is an instruction."""
    rows: dict[str, int] = {}
    counts: dict[int, int] = {}
    for row in table.rows:
        rule = table.instructions[row].rule
        counts[rule] = counts.get(rule, 0) + 1
        rows[table.grammar.names[rule] + f"#{counts[rule]}" * (counts[rule] > 1)] = row
    found = ({str(row): row for row in table.rows} | rows).get(name.removesuffix("#1"))
    if found is None:
        raise no_such(name, list(rows), "decision")
    return found


def _item(text: str, table: Table) -> int:
    assert isinstance(table, LrTable)
    grammar, starts = table.grammar, table.automaton.items.starts
    if numbered := re.fullmatch(r"([0-9]{1,9})\.([0-9]{1,9})", text):
        number, dot = map(int, numbered.groups())
        if number < len(starts) and dot <= len(grammar.productions[number].rhs):
            return starts[number] + dot
    elif len(sides := re.split(r"\s*(?:->|→|::=)\s*", text, maxsplit=1)) == 2 and sides[0]:
        lhs = _symbol(sides[0], grammar, range(grammar.end + 1, len(grammar.names)))
        for number, dot, spelling in _spelt_items(grammar, lhs):
            if spelling.split() == sides[1].split():
                return starts[number] + dot
    raise CommandError(
        f"there is no item {text}; write one as E -> E + . T, or as 1.2 for production 1 with "
        "the dot after 2 symbols"
    )


def _spelt_items(grammar: Grammar, lhs: int) -> Iterator[tuple[int, int, str]]:
    for production in grammar.alternatives[lhs]:
        names = [grammar.names[symbol] for symbol in production.rhs]
        endings = ("", grammar.names[grammar.end])[: 1 + grammar.ends_in_marker(production)]
        for dot in range(len(names) + 1):
            for words in ([*names[:dot], mark, *names[dot:], e] for mark in "•." for e in endings):
                yield production.number, dot, " ".join(words)
