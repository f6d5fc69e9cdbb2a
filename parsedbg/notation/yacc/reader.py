"""Reads yacc, Bison and grmtools grammars as Bison does, numbering of rules included."""

import re
from collections.abc import Iterator

from parsedbg.grammar.definition import END, Alternative, Definition, Lexicon, Reading, TokenRule
from parsedbg.grammar.expressions import Part, Reference, Sequence, references
from parsedbg.grammar.source import Source, Span
from parsedbg.notation.context import Context
from parsedbg.notation.spellings import ERROR, blank_rule
from parsedbg.notation.tokens.lexicon import Terminals, guessed_rules
from parsedbg.notation.yacc.symbols import SYMBOLS, YaccSymbols
from parsedbg.notation.yacc_words import YaccWord, scan_yacc

_IN_RULES = ("%prec", "%empty", "%dprec", "%merge", "%expect", "%expect-rr", "%expect_rr")
_NO_PRECEDENCE = "%no-default-prec"

Rule = tuple[YaccWord, list[YaccWord]]


def read_yacc(
    context: Context, text: str, lexer: Source | None
) -> tuple[Definition, dict[str, str]]:
    """Also returns the terminal that each identifier, alias and quoted text stands for."""
    declarations, rule_words = scan_yacc(context, text)
    groups = list(_groups(context, rule_words))
    rules = [group for group in groups if group[0].kind == "head"]
    if not rules:
        raise context.error(
            "the grammar is empty: it has no rules", Span(len(text.rstrip()), len(text.rstrip()))
        )
    nonterminals = dict.fromkeys(head.text for head, _ in rules)
    words = [*declarations, *rule_words]
    identifiers = {word.text for word in words if word.kind in ("name", "head", "character")}
    symbols = YaccSymbols(context, text, nonterminals, identifiers)
    symbols.bare_strings = any(
        word.text in ("%grmtools", "%epp", "%avoid_insert") for word in declarations
    )
    for directive, arguments in [*_directives(declarations), *groups]:
        if directive.kind == "directive":
            symbols.declare(directive, arguments)

    reader = _RuleReader(context, symbols)
    alternatives = [each for rule in rules for each in reader.alternatives(rule)]
    precedence = symbols.precedence()
    used = {ref.name: ref.span for each in reversed(alternatives) for ref in references(each.body)}
    terminals = [
        name for name in reversed(used) if name not in nonterminals and name not in reader.mid_rules
    ]
    terminals = [name for name in terminals if name not in (END, ERROR)]
    declared = (*symbols.tokens, *symbols.spellings, ERROR)
    for name in sorted(set(terminals).difference(declared))[:20]:
        context.warn(f"{name} has no rules and is not declared; it is read as a token", used[name])
    implied, unbound = ((), ()) if lexer else _implied_rules(context, symbols, terminals, used)
    written = sum(not each.mid_rule for each in alternatives)
    definition = Definition(
        source=context.source,
        alternatives=tuple(alternatives),
        start=_start(context, symbols, rules[0][0]),
        lexicon=Lexicon(context.source, implied),
        reading=Reading("yacc", len(nonterminals), written),
        precedence=precedence,
        declared=tuple(dict.fromkeys(declared)),
        unbound=unbound,
        declares_tokens=lexer is not None,
        expected_shift_reduce=symbols.expected.get("expect", 0),
        expected_reduce_reduce=symbols.expected.get("expect-rr", 0),
        preferred_parser=symbols.parser,
    )
    names = {name: name for name in symbols.tokens} | dict.fromkeys(sorted(symbols.end_names), END)
    return definition, names | {
        alias: names[name] for alias, name in symbols.aliases.items() if name in names
    }


def _directives(words: list[YaccWord]) -> list[Rule]:
    found: list[Rule] = []
    for word in words:
        if word.kind == "directive":
            found.append((word, []))
        elif found:
            found[-1][1].append(word)
    return found


def _groups(context: Context, words: list[YaccWord]) -> Iterator[Rule]:
    """Each rule with its right sides, and each declaration among them with its arguments."""
    group: Rule | None = None
    for word in words:
        if word.kind == "head" or (word.kind == "directive" and word.text not in _IN_RULES):
            if group:
                yield group
            group = (word, [])
        elif group:
            group[1].append(word)
        elif word.text != ";":
            raise context.error("expected a rule, which begins with a name and a colon", word.span)
    if group:
        yield group


class _RuleReader:
    def __init__(self, context: Context, symbols: YaccSymbols) -> None:
        self._context = context
        self._symbols = symbols
        self.mid_rules: set[str] = set()

    def alternatives(self, rule: Rule) -> Iterator[Alternative]:
        head, words = rule
        opener, pending, closed = head, list[YaccWord](), False
        for word in words:
            if word.text == "|":
                yield from self._alternative(head, opener, pending)
                opener, pending, closed = word, [], False
            elif word.text == ";":
                closed = True
            elif closed:
                raise self._context.error(
                    "expected a rule, which begins with a name and a colon", word.span
                )
            else:
                pending.append(word)
        yield from self._alternative(head, opener, pending)

    def _alternative(
        self, head: YaccWord, opener: YaccWord, words: list[YaccWord]
    ) -> Iterator[Alternative]:
        """An action with anything after it is an empty rule, numbered before the one it is in."""
        parts: list[Part] = []
        marks: list[Span] = []
        action, precedence = None, None if self._symbols.default_precedence else _NO_PRECEDENCE
        remaining = iter(words)
        for word in remaining:
            if action and (word.kind == "code" or word.kind in SYMBOLS):
                name = f"$@{len(self.mid_rules) + 1}"
                self.mid_rules.add(name)
                yield Alternative(name, Sequence((), action), action, action, mid_rule=True)
                parts.append(Reference(name, action))
                marks.append(action)
                action = None
            if word.kind in SYMBOLS:
                parts.append(Reference(self._symbols.name(word), word.span))
                marks.append(word.span)
            elif word.kind == "code":
                action = word.span
            elif word.text == "%prec":
                terminal = next(remaining, word)
                if terminal.kind not in SYMBOLS:
                    raise self._context.error("%prec takes a token", word.span)
                precedence = self._symbols.name(terminal)
                marks.append(Span(word.span.start, terminal.span.end))
            elif word.text == "%empty":
                marks.append(word.span)
            elif word.kind not in ("directive", "number") and word.text != ",":
                hint = (
                    "quote a terminal"
                    if word.text not in "*+?()[]"
                    else "yacc has no EBNF operators"
                )
                raise self._context.error(f"unexpected {word.text} in a rule; {hint}", word.span)
        span = Span(marks[0].start, marks[-1].end) if marks else opener.span
        yield Alternative(head.text, Sequence(tuple(parts), span), span, head.span, precedence)


def _start(context: Context, symbols: YaccSymbols, first: YaccWord) -> str:
    named = symbols.start or first
    start = context.overrides.start or named.text
    if start not in symbols.nonterminals:
        raise context.error(f"no rule defines the start symbol {start}", named.span)
    return start


def _implied_rules(
    context: Context, symbols: YaccSymbols, terminals: list[str], places: dict[str, Span]
) -> tuple[tuple[TokenRule, ...], tuple[str, ...]]:
    """Token names, aliases and keywords stand in for the lexer that the file does not hold."""
    spellings = {name: symbols.spellings.get(name, name) for name in terminals}
    aliases = [
        TokenRule(name, alias, literal=True, implied=True)
        for alias, name in symbols.aliases.items()
        if name in spellings and alias
    ]
    quoted = {name for name in symbols.spellings if not re.fullmatch(r"[A-Z_0-9]{2,}", name)}
    implied, unbound = guessed_rules(context, Terminals(spellings, quoted, places), aliases)
    own = len(spellings)
    rules = [*implied[:own], *aliases, *implied[own:]]
    aliased = {rule.terminal for rule in aliases}
    return (*rules, *blank_rule(rules)), tuple(name for name in unbound if name not in aliased)
