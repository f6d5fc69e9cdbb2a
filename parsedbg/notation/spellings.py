"""Token rules for terminals that were given none, so that a grammar runs without any set-up."""

import re
from collections.abc import Collection, Iterable, Mapping

from parsedbg.grammar.definition import TokenRule
from parsedbg.notation.characters import quote, unescape
from parsedbg.notation.patterns import any_case, matches

ERROR = "error"
IDENTIFIER = r"[^\W\d]\w*"

_INTEGER = r"[0-9]+"
_FRACTION = r"[0-9]+(?:\.[0-9]+(?:[eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)"
_DOUBLE_QUOTED = r'"(?:[^"\\\n]|\\.)*"'
_SINGLE_QUOTED = r"'(?:[^'\\\n]|\\.)*'"
INTEGER, DECIMAL, HEXADECIMAL, DIGIT = "an integer", "a decimal", "a hexadecimal", "a digit"
STRING, CHARACTER = "a string", "a single-quoted text"
NAME, LETTER, NEWLINE = "an identifier", "a letter", "a newline"
NEGATIVES = {INTEGER: "a negative integer", DECIMAL: "a negative decimal"}
CLASSES = {
    INTEGER: _INTEGER,
    DECIMAL: _FRACTION,
    NEGATIVES[INTEGER]: f"-{_INTEGER}",
    NEGATIVES[DECIMAL]: f"-{_FRACTION}",
    HEXADECIMAL: "0[xX][0-9A-Fa-f]+",
    DIGIT: "[0-9]",
    STRING: _DOUBLE_QUOTED,
    CHARACTER: _SINGLE_QUOTED,
    NAME: IDENTIFIER,
    LETTER: r"[^\W\d_]",
    NEWLINE: r"\n",
}
"""The kinds of text that a token's name can stand for. Recordings store these names."""
_SUFFIX = "(?:lit|literal|const|constant|val|value|num|number)"
# For each kind of text, the names that stand for it, the likeliest first. The last names of most
# kinds are also common keywords, and take the pattern only if the grammar offers nothing better.
_USUAL = {
    INTEGER: (
        f"(?:int|integer|decimal|dec){_SUFFIX}|iconst|inum|inumber|(?:lit|const)int|unsignedinteger",
        "num|number|numeral|numlit|numliteral|numberliteral|numericliteral|nat|digits",
        "integer|int",
        "const|constant|literal",
    ),
    DECIMAL: (
        f"(?:float|real|double|floatingpoint){_SUFFIX}|fconst|fnum|fnumber|(?:lit|const)float",
        "num|number|numeral|numlit|numliteral|numberliteral|numericliteral|signednumber",
        "float|real|double",
    ),
    DIGIT: ("digit",),
    STRING: (f"(?:string|str){_SUFFIX}|sconst|(?:quoted|escaped|lit)string", "string|str"),
    CHARACTER: (
        f"(?:char|character){_SUFFIX}|cconst",
        f"(?:string|str){_SUFFIX}|sconst|quotedstring",
        "string|str",
    ),
    NAME: (
        "id|ident|identifier|idfr|iden|identificador|identificateur",
        "name|cname|varname|varid",
        "variable|word|symbol",
        "var",
    ),
    LETTER: ("letter",),
    NEWLINE: ("newline|nl|eol|cr",),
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


def usual_meanings(
    spellings: Mapping[str, str], quoted: Collection[str], taken: Collection[str]
) -> dict[str, list[str]]:
    """What the commonest names stand for: keys of `CLASSES`, or a sign in quotes.

    `spellings` maps each name to its own text, and `taken` are the texts that have a terminal.
    Version 1 recordings rely on this as it is, so further names belong in `tokens.names`.
    """
    stems = {
        name: _stem(name) for name in spellings if name not in quoted or _names_token(name, quoted)
    }
    meanings: dict[str, list[str]] = {}
    for meaning, ranks in _USUAL.items():
        for rank in map(re.compile, ranks):
            names = [name for name, stem in stems.items() if rank.fullmatch(stem)]
            names = [name for name in names if not _is_keyword(name, stems, quoted)]
            if names:
                # Of `id` and `ID`, or `string` and `STRING`, the one in capitals is the token.
                meanings.setdefault(max(names, key=str.isupper), []).append(meaning)
                break
    by_stem: dict[str, list[str]] = {}
    for name, stem in stems.items():
        by_stem.setdefault(stem, []).append(name)
    for sign, usual in _SIGNS.items():
        named = [name for each in usual.split() for name in by_stem.get(each, ())]
        named = [name for name in named if name not in meanings and name not in quoted]
        if named and sign not in taken:
            meanings[named[0]] = [quote(sign)]
    return meanings


def implied_rules(
    spellings: Mapping[str, str], quoted: Collection[str], meanings: Mapping[str, list[str]]
) -> list[TokenRule]:
    """Each terminal matches its own spelling and its meanings; a keyword in capitals, any case."""
    rules = [TokenRule(name, text, True, True) for name, text in spellings.items()]
    pairs = [(name, meaning) for name, found in meanings.items() for meaning in found]
    rules += [TokenRule(name, unescape(m[1:-1]), True, True) for name, m in pairs if m[0] in "'\""]
    # A word that is a name in full comes before one that is left once an affix is dropped.
    for name in sorted(spellings, key=lambda name: _AFFIXES.search(name) is not None):
        word = _AFFIXES.sub("", name)
        capitals = word.isupper() and name not in quoted and word.isidentifier() and len(word) > 1
        if capitals and (not meanings.get(name) or _KEYWORDS.fullmatch(_stem(name))):
            rules.append(TokenRule(name, any_case(word), implied=True))
    for meaning, pattern in CLASSES.items():
        rules += [TokenRule(name, pattern, implied=True) for name, m in pairs if m == meaning]
    return rules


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


def _is_keyword(name: str, stems: Mapping[str, str], quoted: Collection[str]) -> bool:
    """`int` beside `void` names a type, and `var` beside `if` starts a declaration."""
    stem = stems[name]
    if stem in ("string", "str") and name.isupper():
        return False
    if stem in ("var", "const"):
        return name in quoted or name.islower() or "id" in stems.values()
    types = not {"void", "bool", "boolean", "char"}.isdisjoint(stems.values())
    return bool(_KEYWORDS.fullmatch(stem)) and types and name.islower()
