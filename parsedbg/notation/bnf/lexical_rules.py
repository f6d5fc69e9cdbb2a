"""Turns rules that describe tokens into token patterns."""

from parsedbg.grammar.definition import Alternative, TokenRule
from parsedbg.grammar.expressions import Choice, Expression, Reference, Repeat, references
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.declarations import Declarations, token_rule
from parsedbg.notation.bnf.operators import Body
from parsedbg.notation.bnf.words import Kind, Word
from parsedbg.notation.context import Context
from parsedbg.notation.patterns import any_case, check_pattern, check_size, literal_pattern
from parsedbg.notation.spellings import COMMON_PATTERNS


def take_pattern_rules(
    context: Context, bodies: list[Body], declarations: Declarations
) -> list[Body]:
    """`NAME -> /pattern/` declares a token. Returns the other rules."""
    others = {
        body.lhs.text for body in bodies if [word.kind for word in body.words] != [Kind.PATTERN]
    }
    rules = []
    for body in bodies:
        if body.lhs.text.isupper() and body.lhs.text not in others and others:
            span = Span(body.lhs.span.start, body.words[0].span.end)
            declarations.tokens.append((body.lhs, token_rule(context, body.words[0], span)))
        else:
            rules.append(body)
    return rules


def take_skip_commands(bodies: list[Body], declarations: Declarations) -> None:
    """ANTLR's `-> skip`."""
    for body in bodies:
        if [word.text for word in body.words[-2:]] == ["->", "skip"]:
            del body.words[-2:]
            declarations.ignored.append(body.lhs)


def fold_tokens(
    context: Context, alternatives: list[Alternative], declarations: Declarations
) -> list[Alternative]:
    """In ANTLR and Lark a rule with a capital is a token. Returns the other alternatives."""
    lexical: dict[str, list[Alternative]] = {}
    for each in alternatives:
        if each.lhs[1:].lstrip("_")[:1].isupper():
            lexical.setdefault(each.lhs, []).append(each)
    rules = [each for each in alternatives if each.lhs not in lexical]
    if not rules:
        raise context.error("this file has token rules only", alternatives[0].lhs_span)
    wanted = {reference.name for each in rules for reference in references(each.body)}
    wanted |= {Kind.NAME + word.text for word in declarations.ignored}
    folder = _Folder(context, lexical)
    for key, (first, *rest) in lexical.items():
        only = first.body.parts[0] if len(first.body.parts) == 1 and not rest else None
        span = Span(first.lhs_span.start, lexical[key][-1].span.end)
        if (
            isinstance(only, Reference)
            and only.name[0] == Kind.QUOTED
            and {key, only.name} & wanted
        ):
            rule = TokenRule(None, only.name[1:], literal=True, span=span)
        elif key in wanted:
            rule = TokenRule(None, folder.pattern(key, span), span=span)
            check_pattern(context, rule.pattern, span, may_be_empty=True)
        else:
            continue
        declarations.tokens.append((Word(Kind.NAME, key[1:], first.lhs_span), rule))
    return rules


class _Folder:
    def __init__(self, context: Context, lexical: dict[str, list[Alternative]]) -> None:
        self._context = context
        self._lexical = lexical
        self._patterns: dict[str, str] = {}
        self._open: list[str] = []

    def pattern(self, key: str, span: Span) -> str:
        if key in self._open:
            raise self._context.unsupported("recursive token rules", span)
        if key not in self._patterns:
            self._open.append(key)
            self._context.check_depth(len(self._open), span)
            self._patterns[key] = "|".join(self._write(each.body) for each in self._lexical[key])
            check_size(self._context, len(self._patterns[key]), span)
            self._open.pop()
        return self._patterns[key]

    def _write(self, expression: Expression) -> str:
        if isinstance(expression, Reference):
            return self._symbol(expression)
        if isinstance(expression, Choice):
            return f"(?:{'|'.join(map(self._write, expression.alternatives))})"
        if not isinstance(expression, Repeat):
            return "".join(map(self._write, expression.parts))
        body = self._write(expression.body)
        # `x*?` is lazy here, as it is in a pattern.
        lazy = isinstance(expression.body, Repeat) and expression.operator == "?"
        return (body if lazy else f"(?:{body})") + expression.operator

    def _symbol(self, reference: Reference) -> str:
        kind, text = reference.name[0], reference.name[1:]
        if reference.name in self._lexical:
            return f"(?:{self.pattern(reference.name, reference.span)})"
        if kind == Kind.NAME and text not in COMMON_PATTERNS:
            raise self._context.error(
                f"a token is made of {text}, which is no token rule", reference.span
            )
        if kind == Kind.CLASS:
            return text
        if kind in (Kind.NAME, Kind.PATTERN):
            return f"(?:{COMMON_PATTERNS[text] if kind == Kind.NAME else text})"
        return any_case(text) if kind == Kind.ANY_CASE else literal_pattern(text)
