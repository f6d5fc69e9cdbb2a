"""Blanks what slides and parser generators add to their rules, and refuses what changes them."""

import re
import unicodedata

from parsedbg.grammar.guesses import OPEN
from parsedbg.grammar.source import Span
from parsedbg.notation.bnf.comments import blank
from parsedbg.notation.c_code import COMMENT, end_of_braces
from parsedbg.notation.context import Context
from parsedbg.notation.dialect import Candidate

_QUOTED = r"""'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*\""""
_ANTLR_HEADER = r"^(?:lexer |parser )?grammar\s+\w+\s*;"
_ANTLR = (
    rf"(?P<comment>{COMMENT})|(?P<mode>^mode\s+\w+\s*;|\b(?:pushMode|mode)(?=\s*\(\s*\w+\s*\)\s*[;,]))"
    rf"|(?P<import>^import\s[^;:]*;)|(?P<skip>->\s*(?:skip|channel\s*\(\w+\)))|(?P<command>->)"
    rf"|(?P<noise>{_ANTLR_HEADER}|<\w+\s*=\s*\w+>|\b(?:returns|locals)\s*\[[^\]]*\]|#[ \t]*\w+"
    r"|(?<=[a-z])\[[^\]\n]*\]|\b\w+\s*\+?=)"
    rf"|(?P<code>(?:@[\w:]+\s*|\b(?:options|tokens|channels)\s*)?\{{)|{_QUOTED}|\[(?:\\.|[^\]\\\n])*\]"
)
_REFUSED = {"mode": "ANTLR modes", "import": "ANTLR imports", "command": "ANTLR lexer commands"}
_SEMANTIC_RULE = r"\{[^{}\n|]{0,200}?(?:\w\.\w+ *:?=[^=]|\$\$ *=|print *\(['\"\w])[^{}\n]{0,200}\}"
_RULE_NUMBER = r"(?<=[ \t]{2}|.\t)[(\[]\d+(?:\.\d+)?[)\]][ \t]*$"
_WEIGHT = r"(?<=[ \t])\[[01]?\.\d+\](?=[ \t]*(?:\||$))"
# These are terminals or names too, unless nearly every line has one.
_BARE_WEIGHTS = (r"^\d+(?:\.\d+)?(?=[ \t]+[A-Za-z<])", r"(?<=[ \t])[01]\.\d+[ \t]*$")
# A backslash that continues a line, and the constraints of W3C standards.
_MARKUP = r"(?m)(?<= )\\$(?=\n[ \t]+[^\s|])|\[ ?(?i:wfc|vc): [^\]\n]{1,80}\]"
_CODE_SPAN = r"(?m)^([-*] )?`([^`\n]{1,80}(?:->|→|::=)[^`\n]+)`$"
_FOREIGN_ACTION = r"\{(?P<mark>[:%])\s(?s:.{0,2000}?)\s(?P=mark)\}"

_WIDE = str.maketrans("＜＞＿．０１２３４５６７８９", "<>_.0123456789")
_LATEX_NOISE = (
    r"(?m)(?<!\\)[$&]|\\\\[ \t]*$|\\[ ,;:!]|\\q?quad\b|\\(?:begin|end)\{[\w*]+\}"
    r"|\\(?:text|math)[a-z]{0,4}\{(?P<kept>[^{}\n]*)\}|\\(?=[${}&])"
)
_TATSU_NOISE = (
    rf"(?m)(?P<kept>{_QUOTED}|(?<![\w)])/(?:\\.|[^/\\\n])+/)"
    r"|^@.*|(?:::\w+)+(?=\s*=)|(?:@|\b\w+)\+?:(?!:)|~"
)
# Each with what gives it away, and what it adds to the rules.
_FOREIGN_MARKUP = (
    ("LaTeX", r"\\(?:to|rightarrow)\b", _LATEX_NOISE),
    ("TatSu", r"(?m)^@@\w+\s*::|^\w+::\w+\s*=", _TATSU_NOISE),
)


def generator_of(text: str) -> str | None:
    """`antlr` or `lark`, in whose files a name in capitals is a token."""
    if re.search(rf"{_ANTLR_HEADER}|[\]'+*)] *-> *skip *;$", text, re.MULTILINE):
        return "antlr"
    lark = re.search(r"^(?:%import |%ignore |\?\w+(?:\.\d+)?[ \t]*:)", text, re.MULTILINE)
    return (
        "lark" if lark and re.search(r"^[?!]?\w+[\d.]*[ \t]*:(?!:)", text, re.MULTILINE) else None
    )


def strip_annotations(context: Context, text: str, generator: str | None) -> str:
    if generator == "antlr":
        return _strip_antlr(context, text)
    if generator == "lark":
        if template := re.search(r"^[?!]?\w+\{[\w, ]+\} *:", text, re.MULTILINE):
            raise context.unsupported("Lark templates", Span(*template.span()))
        return re.sub(r"(?m)^([?!]?\w+)(\.-?\d+)(?=[ \t]*:)", lambda m: m[1] + blank(m[2]), text)
    for name, sign, markup in _FOREIGN_MARKUP:
        if (found := re.search(sign, text)) and context.prefers(
            f"{name} markup",
            Span(*found.span()),
            Candidate("terminals", OPEN, f"the file is written for {name}"),
            Candidate("markup"),
            is_new=True,
        ):
            text = re.sub(markup, _only_kept, text)
            text = re.sub(r"\\langle\s*([\w -]+?)\s*\\rangle", _in_angles, text)
    return _strip_actions(context, _strip_marks(context, text))


def _only_kept(match: re.Match[str]) -> str:
    return match["kept"].center(len(match[0])) if match["kept"] else blank(match[0])


def _in_angles(match: re.Match[str]) -> str:
    return f"<{match[1]}>".center(len(match[0]))


def _strip_marks(context: Context, text: str) -> str:
    if not text.isascii():
        # Equation editors write letters from the mathematical alphabets.
        text = re.sub(
            "[\U0001d400-\U0001d7ffℎ]", lambda m: unicodedata.normalize("NFKC", m[0]), text
        )
        text = text.translate(_WIDE)
    for topic, pattern in (("rule numbers", _RULE_NUMBER), ("probabilities", _WEIGHT)):
        text = _strip_numbers(context, text, topic, pattern, 2)
    text = re.sub(_MARKUP, lambda match: blank(match[0]), text)
    text = re.sub(_CODE_SPAN, r"\1 \2 ", text)
    lines = len(re.findall(r"^[^\s#]", text, re.MULTILINE))
    for pattern in _BARE_WEIGHTS:
        text = _strip_numbers(context, text, "numbers beside rules", pattern, max(lines, 3) * 0.8)
    return text


def _strip_numbers(context: Context, text: str, topic: str, pattern: str, least: float) -> str:
    found = list(re.finditer(pattern, text, re.MULTILINE))
    terminals = Candidate("terminals", OPEN, "rule after rule has one")
    if len(found) < least or not context.prefers(
        topic, Span(*found[0].span()), terminals, Candidate("remarks")
    ):
        return text
    context.habits[topic] = "left out"
    return re.sub(pattern, lambda match: blank(match[0]), text, flags=re.MULTILINE)


def _strip_actions(context: Context, text: str) -> str:
    def without_action(match: re.Match[str]) -> str:
        if not match["action"]:
            return match[0]
        context.warn("actions in braces are left out", Span(*match.span()))
        return blank(match[0])

    return re.sub(
        rf"(?<![\w'])(?:{_QUOTED})|(?m:^[ \t]*[%#].*)"
        rf"|(?P<action>{_SEMANTIC_RULE}|{_FOREIGN_ACTION})",
        without_action,
        text,
    )


def _strip_antlr(context: Context, text: str) -> str:
    scanner = re.compile(_ANTLR, re.MULTILINE)
    pieces, position = [], 0
    while match := scanner.search(text, position):
        kind, (start, end) = match.lastgroup, match.span()
        if kind in _REFUSED:
            raise context.unsupported(_REFUSED[kind], Span(start, end))
        if kind == "code":
            end = end_of_braces(context, text, end - 1)
            if text.startswith("?", end):
                raise context.unsupported("ANTLR semantic predicates", Span(start, end))
        kept = blank(text[start:end]) if kind else match[0]
        pieces += [text[position:start], "->skip".ljust(len(kept)) if kind == "skip" else kept]
        position = end
    return "".join([*pieces, text[position:]])
