"""Rules that declare tokens: `NAME -> /pattern/`, and the capitalised rules of ANTLR and Lark."""

from itertools import chain

from parsedbg.grammar.definition import Alternative, TokenRule
from parsedbg.grammar.expressions import Reference, references
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.declarations import Declarations, token_rule
from parsedbg.notation.bnf.words import Body, Kind, Word
from parsedbg.notation.context import Context
from parsedbg.notation.patterns import check_pattern
from parsedbg.notation.spellings import COMMON_PATTERNS
from parsedbg.notation.tokens.regular import RegularRules, rules_of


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

    def common(reference: Reference) -> str:
        if (name := reference.name[1:]) not in COMMON_PATTERNS:
            message = f"a token is made of {name}, which is no token rule"
            raise context.error(message, reference.span)
        return COMMON_PATTERNS[name]

    regular = RegularRules(context, rules_of(chain(*lexical.values())), common)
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
            rule = TokenRule(None, regular.pattern(Reference(key, span)), span=span)
            check_pattern(context, rule.pattern, span, may_be_empty=True)
        else:
            continue
        declarations.tokens.append((Word(Kind.NAME, key[1:], first.lhs_span), rule))
    return rules
