"""Reads the token rules of a `.l` file, in flex's form or that of grmtools.

Among matches of one length both prefer the earlier rule, so every rule is given as a pattern:
a literal would jump the queue.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace

from parsedbg.grammar.definition import END, INITIAL, Definition, Lexicon, TokenRule
from parsedbg.grammar.diagnostics import listed
from parsedbg.grammar.expressions import references
from parsedbg.grammar.source import Span
from parsedbg.notation.c_code import COMMENT, end_of_braces, end_of_prologue
from parsedbg.notation.characters import spelling_of
from parsedbg.notation.context import Context
from parsedbg.notation.lex.actions import OWN_TEXT, Effect, effect_of
from parsedbg.notation.lex.patterns import FlexPatterns
from parsedbg.notation.patterns import check_pattern, literal_pattern, matches
from parsedbg.notation.spellings import ERROR, implied_rules, usual_meanings

_GRMTOOLS_RULE = re.compile(
    r"(?:<(?P<conditions>[\w, ]+)>)?(?P<pattern>.*?\S|.*?\\ )[ \t]+"
    r"(?:<(?P<how>[-+]?)(?P<begin>\w+)>)?"
    r"""(?:;|"(?P<double>[^ ]+)"|'(?P<single>[^ ]+)')[ \t]*"""
)
_CONDITIONS = re.compile(r"<(?!<EOF>>)(\*|[\w, \t-]+)>")
_ACTION_PIECE = re.compile(rf"""{COMMENT}|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[^\n]""")
_SPACE = re.compile(r"(?:\s+|(?<=\s)/\*(?s:.*?)\*/|(?<=[ \t])//.*)*+")


def read_lexer(context: Context, definition: Definition, aliases: Mapping[str, str]) -> Lexicon:
    """`context` is that of the `.l` file; `aliases` are other names for the grammar's terminals."""
    defined = {each.lhs for each in definition.alternatives}
    used = (ref.name for each in definition.alternatives for ref in references(each.body))
    terminals = [name for name in dict.fromkeys(used) if name not in defined and name != END]
    names = {"YYEOF": END, **aliases}
    for name in terminals:
        text = spelling_of(name)
        names.setdefault(text, name)
        names[f"'{text}'"] = names.get(f"'{text}'", name) if name[0] == '"' else name
    names |= {name: name for name in terminals if name[0] != "'"}
    reader = _LexReader(context, names, defined)
    rules = tuple(reader.rules())
    if not rules:
        raise context.error("this lexer has no rules", Span(0, 0))
    produced = {rule.terminal for rule in rules} | {ERROR}
    if missing := [name for name in terminals if name not in produced]:
        shown = missing[:8] + [f"{len(missing) - 8} more"] * (len(missing) > 8)
        context.warn(
            f"no rule returns {listed(shown)}; the input can spell their names", Span(0, 0)
        )
        # An action that looks keywords up in a table is the usual reason, so words come first.
        spellings = {name: spelling_of(name) for name in missing}
        implied = implied_rules(spellings, (), usual_meanings(spellings, (), spellings.values()))
        words = [rule for rule in implied if rule.literal or rule.pattern.startswith("(?i:")]
        rules = (*words, *rules)
    return Lexicon(context.source, rules)


class _LexReader:
    def __init__(self, context: Context, names: dict[str, str], nonterminals: set[str]) -> None:
        self._context = context
        self._text = context.source.text
        self._names = names
        self._nonterminals = nonterminals
        self._definitions: dict[str, Span] = {}
        self._inclusive = [INITIAL]
        self._conditions = [INITIAL]
        self._ignore_case = False

    def rules(self) -> Iterator[TokenRule]:
        start = self._read_definitions()
        grmtools = self._is_grmtools(start)
        for rule in self._grmtools_rules(start) if grmtools else self._flex_rules(start):
            pattern = f"(?i:{rule.pattern})" if self._ignore_case else rule.pattern
            check_pattern(self._context, pattern, rule.span, may_be_empty=True)
            for condition in (*rule.conditions, rule.begin or INITIAL):
                if condition not in self._conditions:
                    raise self._context.error(
                        f"the start condition {condition} is not declared", rule.span
                    )
            yield from self._by_first_character(replace(rule, pattern=pattern))

    def _line_end(self, position: int) -> int:
        end = self._text.find("\n", position)
        return len(self._text) if end < 0 else end

    def _read_definitions(self) -> int:
        """Returns the offset at which the rules begin."""
        text, position = self._text, 0
        while position < len(text):
            end = self._line_end(position)
            line = text[position:end]
            words = line.split()
            if line.startswith("%%"):
                return end
            if line.lstrip().startswith("%{"):
                end = end_of_prologue(self._context, text, text.index("%{", position))
            elif block := re.match(r"%(?:top|class|grmtools)\s*\{", line):
                end = end_of_braces(self._context, text, position + block.end() - 1)
            elif line.lstrip().startswith("/*"):
                end = max(text.find("*/", position), end)
            elif re.match(r"%(?:[sSxX]|[sS]tart|x?state)\s", line):
                names = re.findall(r"[\w-]+", re.sub(COMMENT, "", line))[1:]
                self._conditions += names
                self._inclusive += names if line[1] in "sS" else []
            elif definition := re.match(r"([^\W\d][\w-]*)[ \t]+(?=\S)", line):
                self._definitions[definition[1]] = Span(position + definition.end(), end)
            if words[:1] == ["%option"] and {"caseless", "case-insensitive"} & set(words):
                self._ignore_case = True
            position = self._line_end(end) + 1
        raise self._context.error("a lexer needs a %% line before its rules", Span(0, 0))

    def _grmtools_rules(self, start: int) -> Iterator[TokenRule]:
        for line in re.compile(r"^\S.*", re.MULTILINE).finditer(self._text, start):
            match, span = _GRMTOOLS_RULE.fullmatch(line[0]), Span(*line.span())
            if line[0].startswith("%%"):
                return
            if not match and line[0].startswith("//"):
                continue
            if not match:
                raise self._context.error('expected a pattern, then "NAME" or ;', span)
            if match["how"]:
                self._context.warn("stacked start conditions are read as plain switches", span)
            name = match["double"] or match["single"]
            terminal = self._names.get(f"'{name}'") or self._names.get(name, name)
            yield TokenRule(
                self._terminal(terminal) if name else None,
                # Rust's patterns take the first alternative that fits, and not the longest.
                f"(?>(?s:{match['pattern']}))",
                span=span,
                conditions=tuple(re.findall(r"\w+", match["conditions"] or "") or self._inclusive),
                begin=INITIAL if match["how"] == "-" else match["begin"],
            )

    def _is_grmtools(self, start: int) -> bool:
        """Whether most rules end in a quoted name or a semicolon, and none in code."""
        lines = re.findall(r"^\S.*", self._text[start:].split("\n%%")[0], re.MULTILINE)
        found = [_GRMTOOLS_RULE.fullmatch(line) for line in lines]
        named = sum(bool(match and (match["double"] or match["single"])) for match in found)
        return named > sum(not match for match in found) / 2

    def _flex_rules(self, position: int) -> Iterator[TokenRule]:
        text = self._text
        patterns = FlexPatterns(self._context, self._definitions, self._ignore_case)
        scopes: list[list[str]] = []
        waiting: list[TokenRule] = []
        while (space := _SPACE.match(text, position)) and (position := space.end()) < len(text):
            if text.startswith("%%", position):
                break
            if text.startswith("%{", position):
                position = end_of_prologue(self._context, text, position)
            elif scopes and text[position] == "}":
                scopes.pop()
                position += 1
            elif text[position - 1] != "\n" and not scopes:
                # Outside a scope, an indented line is code.
                position = self._end_of_action(position)
            else:
                conditions = [name for scope in scopes for name in scope]
                start = position
                if prefix := _CONDITIONS.match(text, position):
                    named = (
                        self._conditions if prefix[1] == "*" else re.findall(r"[\w-]+", prefix[1])
                    )
                    conditions, position = conditions + named, prefix.end()
                    if opening := re.compile(r"\s*\{(?=\s)").match(text, position):
                        scopes.append(named)
                        position = opening.end()
                        continue
                pattern, end = patterns.read(position)
                if not text.startswith("<<EOF>>", position):
                    active = tuple(dict.fromkeys(conditions or self._inclusive))
                    waiting.append(
                        TokenRule(None, pattern, span=Span(start, end), conditions=active)
                    )
                position = self._end_of_action(end)
                action = re.sub(COMMENT, "", text[end:position]).strip()
                if action != "|" and waiting:
                    yield from self._with_action(
                        waiting, effect_of(text[end:position], self._names)
                    )
                    waiting = []

    def _end_of_action(self, position: int) -> int:
        """An action runs to the first line end outside braces."""
        while piece := _ACTION_PIECE.match(self._text, position):
            position = piece.end()
            if piece[0] == "{":
                position = end_of_braces(self._context, self._text, piece.start())
        return position

    def _with_action(self, rules: list[TokenRule], effect: Effect) -> Iterator[TokenRule]:
        span, terminal = rules[0].span, effect.tokens[-1] if effect.tokens else None
        doubt, begin = effect.doubt, effect.begin
        if begin is not None and begin not in self._conditions:
            doubt, begin = doubt or "it computes its start condition", INITIAL
        if effect.unknown is not None:
            name = re.fullmatch(r"[\s(]*([A-Z_][A-Z_0-9]*)[\s)]*", effect.unknown)
            terminal = name[1] if name else OWN_TEXT
            doubt = doubt or (None if name else "it computes its token")
        if doubt:
            outcome = "is skipped" if terminal is None else f"is read as {terminal}"
            outcome = "stands for itself" if terminal == OWN_TEXT else outcome
            line = self._context.line_of(span)
            self._context.warn(
                f"the action on line {line} needs code, since {doubt}; its text {outcome}", span
            )
        return (
            replace(rule, terminal=terminal and self._terminal(terminal), begin=begin)
            for rule in rules
        )

    def _terminal(self, name: str) -> str:
        """A token that the grammar does not use still needs a name of its own."""
        return f"'{name}'" if name in self._nonterminals else name

    def _by_first_character(self, rule: TokenRule) -> Iterator[TokenRule]:
        """`return yytext[0]` becomes one rule for each character that is a terminal."""
        if rule.terminal != OWN_TEXT:
            yield rule
            return
        for key, name in self._names.items():
            if len(key) == 3 and key[0] == key[2] == "'" and matches(rule.pattern, key[1]):
                yield replace(
                    rule, terminal=name, pattern=f"(?={literal_pattern(key[1])})(?:{rule.pattern})"
                )
