"""Token rules for terminals that were given none, so that a grammar runs without any set-up."""

import re
from collections.abc import Collection, Iterable, Mapping

from parsedbg.grammar.definition import TokenRule
from parsedbg.notation.patterns import any_case, matches

ERROR = "error"
IDENTIFIER = r"[^\W\d]\w*"

_INTEGER = r"[0-9]+"
_FRACTION = r"[0-9]+(?:\.[0-9]+(?:[eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)"
_DOUBLE_QUOTED = r'"(?:[^"\\\n]|\\.)*"'
_SINGLE_QUOTED = r"'(?:[^'\\\n]|\\.)*'"
_SUFFIX = "(?:lit|literal|const|constant|val|value|num|number)"
# For each kind of text, the names that stand for it, the likeliest first. The last names of most
# kinds are also common keywords, and take the pattern only if the grammar offers nothing better.
_USUAL = {
    _INTEGER: (
        f"(?:int|integer|decimal|dec){_SUFFIX}|iconst|inum|inumber|(?:lit|const)int|unsignedinteger",
        "num|number|numeral|numlit|numliteral|numberliteral|numericliteral|nat|digits",
        "integer|int",
        "const|constant|literal",
    ),
    _FRACTION: (
        f"(?:float|real|double|floatingpoint){_SUFFIX}|fconst|fnum|fnumber|(?:lit|const)float",
        "num|number|numeral|numlit|numliteral|numberliteral|numericliteral|signednumber",
        "float|real|double",
    ),
    "[0-9]": ("digit",),
    _DOUBLE_QUOTED: (f"(?:string|str){_SUFFIX}|sconst|(?:quoted|escaped|lit)string", "string|str"),
    _SINGLE_QUOTED: (
        f"(?:char|character){_SUFFIX}|cconst",
        f"(?:string|str){_SUFFIX}|sconst|quotedstring",
        "string|str",
    ),
    IDENTIFIER: (
        "id|ident|identifier|idfr|iden|identificador|identificateur",
        "name|cname|varname|varid",
        "variable|word|symbol",
        "var",
    ),
    r"[^\W\d_]": ("letter",),
    r"\n": ("newline|nl|eol|cr",),
}
COMMON_PATTERNS = {
    "EOF": r"\Z",
    "DIGIT": "[0-9]",
    "LETTER": "[A-Za-z]",
    "INT": _INTEGER,
    "NUMBER": f"{_FRACTION}|{_INTEGER}",
    "CNAME": "[A-Za-z_][A-Za-z0-9_]*",
    "WORD": "[A-Za-z]+",
    "ESCAPED_STRING": _DOUBLE_QUOTED,
    "NEWLINE": r"\n+",
    "WS_INLINE": r"[ \t]+",
}
"""What ANTLR's and Lark's token rules may use without defining it."""
_KEYWORDS = re.compile("int|integer|float|real|double|string|str|var|const|constant")
_SIGNS = {
    "+": "plus add",
    "-": "minus sub dash subtract",
    "*": "times star mul mult multiply asterisk",
    "/": "slash divide div",
    "%": "percent",
    "^": "caret",
    "(": "lparen leftparen leftpar lpar lp openparen",
    ")": "rparen rightparen rightpar rpar rp closeparen",
    "[": "lbracket leftbracket lbrack lsquare lsqb",
    "]": "rbracket rightbracket rbrack rsquare rsqb",
    "{": "lbrace leftbrace lcurly",
    "}": "rbrace rightbrace rcurly",
    ",": "comma",
    ";": "semicolon semi",
    ":": "colon",
    ".": "dot period",
    "=": "assign assignment equals equal eq",
    "==": "eqeq equalequal eq equals equal",
    "!=": "ne neq notequal notequals noteq",
    "<": "lt less",
    ">": "gt greater",
    "<=": "le leq lte lesseq lessequal lessequals",
    ">=": "ge geq gte greatereq greaterequal greaterequals",
    "!": "bang",
    "?": "question",
    "|": "pipe bar",
    "->": "arrow",
}
_AFFIXES = re.compile(
    r"^(?:T|TK|TOK|TOKEN|KW|K)_(?=.)|^[tk](?=[A-Z]{2})|(?<=.)_(?:P|T|KW|SYM|TOK)$"
)
_BLANKS = {" ": " ", "\t": r"\t", "\n": r"\n"}


def implied_rules(
    spellings: Mapping[str, str],
    quoted: Collection[str],
    declared: Iterable[TokenRule] = (),
) -> list[TokenRule]:
    """Rules for the terminals in `spellings`, which maps each name to its own text.

    A name in capitals is also matched in lower case.
    """
    taken = {rule.pattern for rule in declared if rule.literal} | set(spellings.values())
    rules = [TokenRule(name, text, True, True) for name, text in spellings.items()]
    stems = {
        name: _stem(name) for name in spellings if name not in quoted or _names_token(name, quoted)
    }
    usual = _usual_rules(stems, quoted)
    placeholders = {rule.terminal for rule in usual}
    by_stem: dict[str, list[str]] = {}
    for name, stem in stems.items():
        by_stem.setdefault(stem, []).append(name)
    for sign, names in _SIGNS.items():
        named = [name for each in names.split() for name in by_stem.get(each, ())]
        named = [name for name in named if name not in placeholders and name not in quoted]
        if named and sign not in taken:
            rules.append(TokenRule(named[0], sign, True, True))
            placeholders.add(named[0])
    # A word that is a name in full comes before one that is left once an affix is dropped.
    for name in sorted(stems, key=lambda name: _AFFIXES.search(name) is not None):
        word = _AFFIXES.sub("", name)
        capitals = word.isupper() and name not in quoted
        spelt = name not in placeholders or _KEYWORDS.fullmatch(stems[name])
        if capitals and spelt and word.isidentifier() and len(word) > 1:
            rules.append(TokenRule(name, any_case(word), implied=True))
    return rules + usual


def blank_rule(rules: Iterable[TokenRule]) -> list[TokenRule]:
    """Skips the kinds of white space that no token stands for."""
    used: set[str] = set()
    for rule in rules:
        if rule.literal:
            used.update(rule.pattern.lstrip("\r")[:1] if rule.pattern.isspace() else "")
        elif not rule.implied or rule.pattern.startswith(("[", "\\n")):
            used.update(blank for blank in _BLANKS if matches(rule.pattern, blank))
    kept = "".join(written for blank, written in _BLANKS.items() if blank in used)
    return [TokenRule(None, rf"[^\S{kept}]+" if kept else r"\s+", implied=True)]


def _names_token(name: str, quoted: Collection[str]) -> bool:
    """`'id'` and `'NUMBER'` do, despite their quotes; `'number'` beside `'string'` is a type."""
    number = name == "number" and "string" not in quoted
    return name.isupper() or number or name in ("id", "ident", "identifier", "num")


def _stem(name: str) -> str:
    return re.sub("[-_ ]", "", _AFFIXES.sub("", name.strip("<>"))).lower()


def _usual_rules(stems: Mapping[str, str], quoted: Collection[str]) -> list[TokenRule]:
    rules = []
    for pattern, ranks in _USUAL.items():
        for rank in map(re.compile, ranks):
            names = [name for name, stem in stems.items() if rank.fullmatch(stem)]
            names = [name for name in names if not _is_keyword(name, stems, quoted)]
            if names:
                # Of `id` and `ID`, or `string` and `STRING`, the one in capitals is the token.
                rules.append(TokenRule(max(names, key=str.isupper), pattern, implied=True))
                break
    return rules


def _is_keyword(name: str, stems: Mapping[str, str], quoted: Collection[str]) -> bool:
    """`int` beside `void` names a type, and `var` beside `if` starts a declaration."""
    stem = stems[name]
    if stem in ("string", "str") and name.isupper():
        return False
    if stem in ("var", "const"):
        return name in quoted or name.islower() or "id" in stems.values()
    types = not {"void", "bool", "boolean", "char"}.isdisjoint(stems.values())
    return bool(_KEYWORDS.fullmatch(stem)) and types and name.islower()
