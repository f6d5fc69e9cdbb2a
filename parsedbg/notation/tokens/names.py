"""What a token's name stands for, going by its parts: `OPAREN`, `T_INT_LITERAL`, `relop`."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Generic, NamedTuple, TypeVar

from parsedbg.notation.characters import quote
from parsedbg.notation.spellings import (
    CHARACTER,
    DECIMAL,
    DIGIT,
    HEXADECIMAL,
    INTEGER,
    LETTER,
    NAME,
    NEWLINE,
    STRING,
)

Value = TypeVar("Value")


class _ByPattern(Generic[Value]):
    """A table whose keys are patterns. They are compiled as one, when first needed."""

    def __init__(self, entries: Mapping[str, Value]) -> None:
        self._keys, self._values = list(entries), list(entries.values())

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile("|".join(f"({each})" for each in self._keys))

    def get(self, text: str) -> Value | None:
        match = self._pattern.fullmatch(text)
        return self._values[(match.lastindex or 1) - 1] if match else None


_LIST = re.compile("list|seq|rest|tail|prime|opt|dec|stm|stat|exp|or")
_PART = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\W_A-Z]+")
_MARKS = {"t", "tk", "tok", "token", "sym", "sy", "symbol", "sign", "a", "an", "any", "valid"}
_KEYWORD_MARKS = {"kw", "k", "key", "keyword", "rw", "reserved", "type", "ty"}
_VALUE = "(?:lit|literal|const|constant[e]?|cte|cst|val|valor|value|num|number|numero|v)"
_NUMBER = "num|number|numero|numeral|numeric|nombre|zahl|число|数字|liczba|nr|digits|constant[e]?"
# Each with the names that are also those of types, and the names that are not.
_KINDS = {
    (INTEGER,): (
        "int|integer|long|uint|i32|i64|entier|entero|inteiro|整数|целое",
        "(?:un)?signed(?:int|integer)|(?:whole|natural|dec|i)(?:num|number|int)|无符号整数|nat",
    ),
    (DECIMAL,): (
        "float|real|double|decimal|f32|f64|reel|flottant|flotante",
        "floatingpoint|fnum|fnumber",
    ),
    (INTEGER, DECIMAL): ("number", f"(?:(?:un)?signed)?(?:{_NUMBER})"),
    (HEXADECIMAL,): ("hex", "hexadecimal|hexint"),
    (STRING,): (
        "string|str|text|texto|texte|cadena|cadeia|chaine|строка|字符串",
        "(?:double)?quoted(?:string|text)",
    ),
    (CHARACTER,): ("char|character|chr|caracter|caractere|字符", "quotedchar"),
    ("'true'", "'false'"): ("bool|boolean|booleano|booleen", "truthvalue"),
    (NAME,): (
        "variable|var|word|label",
        r"\w{0,8}(?:identif\w{2,8}|ident)|id|idn|idf|iden"
        "|bezeichner|nom|nome|имя|идентификатор|标识符",
    ),
    (LETTER,): ("alpha", "letter|letra|lettre|buchstabe|буква|字母|alphabet"),
    (DIGIT,): ("digit", "digito|chiffre|ziffer|цифра"),
    (NEWLINE,): ("lf", "newline|nl|eol|crlf|linebreak|lineend|endline|endofline|linefeed"),
}
_TYPES = _ByPattern({types: meanings for meanings, (types, _) in _KINDS.items()})
_TOKENS = _ByPattern({tokens: meanings for meanings, (_, tokens) in _KINDS.items()})
# `nombre` is a number in French and a name in Spanish.
_ALSO = {
    "nombre": (NAME,),
    "constant": ("'const'",),
    "type": (NAME,),
    "literal": (INTEGER, DECIMAL, STRING),
}
_BRACKETS = _ByPattern(
    {
        "par|paren|parens|parent|parenthes[ie]s|parentes[ei]?s?|p|round(?:bracket)?": ("()",),
        "braces?|curly(?:brace|bracket)?|curl|cb|cbracket|chaves?|llave|block": ("{}",),
        "square(?:brace|bracket)?|sq|sqb|sb|sqbracket|colchetes?|corchete": ("[]",),
        "brackets?|brack|brac|br|b": ("[]", "()", "{}"),
        "angle(?:bracket)?": ("<>",),
    }
)
# The last four of each only come after the kind.
_SIDES = (
    ("l", "left", "o", "open", "opening", "begin", "start", "abre", "esq", "izq", "i", "a"),
    ("r", "right", "c", "close", "closed", "closing", "end", "fecha", "dir", "der", "f", "d"),
)
_COMPARISONS = "< <= > >= == != <> ="
# The spellings after a bar are other languages' choices, which only an input can show.
_SIGNS = _ByPattern(
    {
        "plus|add|addition|sum|mais|mas": "+",
        "minus|sub|subtract|subtraction|dash|hyphen|menos": "-",
        "times|star|mul|mult|multiply|multiplication|asterisk": "*",
        "slash|div|divide|division|fslash": "/",
        "percent|modulo|modulus": "%",
        "mod|rem": "| %",
        "caret|pow|power": "^ | **",
        "comma|virgula|coma|virgule": ",",
        "semi|semicolon|semicol|scolon|sc|pontoevirgula|puntoycoma": ";",
        "colon": ":",
        "doublecolon|coloncolon": "::",
        "dot|period|point|punto|ponto": ".",
        "dotdot": "..",
        "assign(?:ment)?|asig(?:nacion)?|atribuicao|affectation|asgn|becomes": "= | := <- <= :",
        "equals?|eq|eql|igual|equalto": "= | == :=",
        "eqeq|equalequal|equalsequals|doubleequals?|isequal|equality|deq": "== | =",
        "ne|neq|noteq|notequals?|bangequal|diff|different": "!= | <> /= ~= #",
        "lt|less|lessthan|lss": "<",
        "gt|greater|greaterthan|gtr|more": ">",
        "le|leq|lte|less(?:than)?(?:or)?eq(?:uals?)?": "<= | =<",
        "ge|geq|gte|greater(?:than)?(?:or)?eq(?:uals?)?": ">=",
        "and|land|logicaland|andand": "| && &",
        "or|lor|logicalor|oror": "| || |",
        "not|lnot|logicalnot": "| ! ~",
        "bang|exclamation(?:mark)?": "!",
        "question(?:mark)?|qmark": "?",
        "amp|ampersand|bitand": "&",
        "pipe|bar|vbar|bitor": "|",
        "tilde": "~",
        "inc|incr|increment|plusplus": "| ++",
        "dec|decr|decrement|minusminus": "| --",
        "shl|lshift|leftshift|shiftleft": "<<",
        "shr|rshift|rightshift|shiftright": ">>",
        "r?arrow|rightarrow": "-> | =>",
        "fatarrow|doublearrow": "=>",
        "(?:plus|add)(?:assign|eq|equals?)": "+=",
        "(?:minus|sub)(?:assign|eq|equals?)": "-=",
        "(?:times|star|mult?)(?:assign|eq|equals?)": "*=",
        "(?:slash|div)(?:assign|eq|equals?)": "/=",
        "function|func|fun": "| function func fun fn def",
        "procedure|proc": "| procedure proc",
    }
)
_OPERATORS = _ByPattern(
    {
        "rel|relational|relation|comp|cmp|compare|compar[ai]\\w+": _COMPARISONS,
        "add|adding|additive|addition": "+ -",
        "mul|mult|multiplying|multiplicative|multiplication": "* / %",
        "assign|assignment": "= := += -= *= /=",
        "arith?|arith?metic\\w?|math": "+ - * / %",
        "log|logic|logical|bool": "&& ||",
        "un|unary": "- + !",
        "|bin|binary": f"+ - * / % ^ && || {_COMPARISONS}",
    }
)
KEYWORDS = re.compile(
    "(?i)if|then|else|elif|elsif|elseif|fi|while|do|od|done|for|foreach|to|downto|step|in|of|loop"
    "|repeat|until|begin|end[a-z]*|break|continue|return|goto|switch|case|default|match|let|var|const"
    "|def|class|struct|enum|new|this|self|import|program|call|print\\w*|read\\w*|write\\w*|input"
    "|output|true|false|null|nil|none|void|array|skip|select|from|where|main|other|and|or|not"
    "|int|integer|float|real|double|char|bool|boolean|string|function|procedure|public|static"
)
"""Words that languages spell out, so that no other text is taken for them."""


class Sense(NamedTuple):
    """Meanings are keys of `CLASSES`, or texts in quotes."""

    meanings: tuple[str, ...] = ()
    others: tuple[str, ...] = ()
    """What the name stands for in some languages, each in place of `meanings`."""
    may_be_keyword: bool = False
    """As `int` is, where it names a type."""

    @property
    def is_class(self) -> bool:
        return bool(self.meanings) and (self.meanings[0][0] != "'" or self.meanings[0] == "'true'")


def parts_of(name: str) -> list[str]:
    """In small letters, and without accents or the marks of a token."""
    plain = re.sub("[\u0300-\u0303\u0327]", "", unicodedata.normalize("NFD", name))
    parts = [part.lower() for part in _PART.findall(unicodedata.normalize("NFC", plain))]
    return [part for part in parts if part not in _MARKS] or parts


def names_operators(name: str) -> bool:
    """Whether it may stand for several signs, as `TERM_OP` does."""
    parts = parts_of(name)
    is_marked = any(re.fullmatch(r"ops?|oper\w*|compar\w+", part) for part in parts)
    return is_marked or re.fullmatch(r"(?i)\w{3,6}(?<![ot])op|op(?!en|t)\w{2,4}", name) is not None


@lru_cache(maxsize=4096)
def sense_of(name: str) -> Sense:
    if len(name) < 2:
        return Sense()
    parts = parts_of(name)
    word = [part for part in parts if part not in _KEYWORD_MARKS]
    if len(word) == 1 < len(parts) and KEYWORDS.fullmatch(word[0]):
        return Sense((quote(word[0]),))
    stem = "".join(parts)
    if not stem:
        return Sense()
    bracket, sign = _bracket(stem), _sign(stem)
    if bracket and sign:
        return Sense(sign.meanings, bracket.others + sign.others)
    return _class(stem, parts) or bracket or sign or Sense()


def _class(stem: str, parts: list[str]) -> Sense | None:
    if meanings := _TOKENS.get(stem):
        return Sense(meanings, _ALSO.get(stem, ()))
    if meanings := _TYPES.get(stem):
        return Sense(meanings, may_be_keyword=True)
    # In `INT_LITERAL` and `num_real` the other part shows that no type is meant.
    ends = (re.fullmatch(each, stem) for each in (f"(.+?){_VALUE}", f"{_VALUE}(.+)"))
    for kind in (match[1] for match in ends if match):
        if meanings := _TOKENS.get(kind) or _TYPES.get(kind):
            return Sense(meanings)
    if (
        parts[-1] in ("id", "name", "ident")
        or (parts[0] == "id" and not _LIST.match(parts[-1]))
        or (stem.endswith("name") and stem[6:])
    ):
        return Sense((NAME,), may_be_keyword=len(parts) == 1)
    return Sense((), _ALSO[stem]) if stem in _ALSO else None


def _bracket(stem: str) -> Sense | None:
    for at, side in enumerate(_SIDES):
        kinds = [stem.removeprefix(each) for each in side[:-4] if stem.startswith(each)]
        kinds += [stem.removesuffix(each) for each in side if stem.endswith(each) and stem[2:]]
        for pairs in filter(None, (_BRACKETS.get(kind) for kind in kinds)):
            first, *others = (quote(pair[at]) for pair in pairs)
            # Two letters, such as `OP` and `CB`, could be short for anything.
            return Sense((first,), tuple(others)) if stem[2:] else Sense((), (first, *others))
    return None


def _sign(stem: str) -> Sense | None:
    if operator := re.fullmatch("(?:operator|oper|op)(.*)|(.*?)(?:op|oper|operator)s?", stem):
        stem = operator[1] or operator[2] or ""
        if signs := _OPERATORS.get(stem):
            return Sense(tuple(map(quote, signs.split())))
    if re.fullmatch(r"compar\w+", stem):
        return Sense(tuple(map(quote, _COMPARISONS.split())))
    if signs := _SIGNS.get(stem):
        usual, _, others = signs.partition("| ")
        return Sense(tuple(map(quote, usual.split())), tuple(map(quote, others.split())))
    return None
