"""Any text as LaTeX that pdflatex sets with no package and only the Computer Modern fonts."""

import re
import unicodedata
from itertools import groupby

from parsedbg.views.line import Line

_GREEK = (
    "alpha beta gamma delta varepsilon zeta eta theta iota kappa lambda mu nu xi - pi rho varsigma "
    "sigma tau upsilon varphi chi psi omega"
)
_CAPITALS = "Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"
_SIGNS = (
    "→rightarrow ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇐Leftarrow ⇔Leftrightarrow ↑uparrow "
    "↓downarrow •bullet ·cdot …ldots ×times ✗times ÷div ±pm ≤leq ≥geq ≠neq ≡equiv ∈in ∉notin "
    "⊆subseteq ⊂subset ∪cup ∩cap ∅emptyset ∧wedge ∨vee ¬neg ∀forall ∃exists ⊢vdash ⊣dashv ⊥bot "
    "⊤top ⟨langle ⟩rangle ‹langle ›rangle ∞infty ∘circ ✓surd ␣sqcup ϵepsilon ϕphi"
)
_MATHEMATICS = {
    **{chr(code): f"\\{name}" for code, name in enumerate(_GREEK.split(), ord("α"))},
    **dict(zip("ΓΔΘΛΞΠΣΥΦΨΩ", (f"\\{name}" for name in _CAPITALS.split()), strict=True)),
    **{word[0]: f"\\{word[1:]}" for word in _SIGNS.split()},
    **{chr(ord("₀") + digit): f"{{}}_{digit}" for digit in range(10)},
    "ο": "o",
    "−": "-",
    "′": "'",
    "⟦": r"[\![",
    "⟧": r"]\!]",
}
# Only the typewriter font has these at their ASCII places in every font encoding.
_TYPEWRITER_ONLY = '\\{}$^_~<>|"'
_REPLACEMENTS = {
    **{sign: rf"\ensuremath{{{name}}}" for sign, name in _MATHEMATICS.items()},
    **{sign: rf"{{\normalfont\ttfamily\symbol{{{ord(sign)}}}}}" for sign in _TYPEWRITER_ONLY},
    **{sign: f"\\{sign}" for sign in "#%&"},
    # After the end of a row, these would be read as its options.
    **{sign: f"{{{sign}}}" for sign in "[]*"},
    **dict(zip("–—‘’“”", ("{--}", "{---}", "{`}", "{'}", "{``}", "{''}"), strict=True)),
    **{
        letter: rf"\{name}{{}}"
        for letter, name in zip("ßæÆœŒøØ", ("ss", "ae", "AE", "oe", "OE", "o", "O"), strict=True)
    },
    "ł": r"\textrm{\l}",
    "Ł": r"\textrm{\L}",
    "ı": r"\i{}",
    "`": r"\`{}",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)
_LIGATURE = re.compile(r"([-',])(?=\1)")


def text(line: Line) -> str:
    """Terminals are set in typewriter type, nonterminals in italics and conflicts in bold."""
    parts = []
    for piece in line.pieces:
        roles, written = piece.role.split(), escaped(piece.text)
        if "terminal" in roles:
            written = rf"\texttt{{{written}}}"
        elif "nonterminal" in roles or "helper" in roles:
            written = rf"\textit{{{written}}}"
        elif "conflict" in roles:
            written = rf"\textbf{{{written}}}"
        parts.append(written)
    return "".join(parts).strip()


def escaped(plain: str) -> str:
    parts = []
    for known, group in groupby(unicodedata.normalize("NFC", plain), lambda c: bool(_spelt(c))):
        characters = "".join(group)
        if known:
            apart = _LIGATURE.sub("\\1\0", characters).split("\0")
            parts.append("{}".join("".join(map(_spelt, each)) for each in apart))
        else:
            parts.append(_foreign(characters))
    return "".join(parts)


def _spelt(character: str) -> str:
    """Empty for a character that the standard fonts lack."""
    if character in _REPLACEMENTS or character.isascii():
        return _REPLACEMENTS.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if not (letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS):
        return ""
    accent = _ACCENTS[marks[0]]
    accented = f"\\{accent}{{{letter}}}"
    # The typewriter font has other signs in the places of these two accents.
    return rf"\textrm{{{accented}}}" if accent in ".H" else accented


def _foreign(characters: str) -> str:
    """The characters themselves under XeLaTeX and LuaLaTeX; under pdflatex, their code points."""
    codes = r"\allowbreak".join(f"{{[U+{ord(each):04X}]}}" for each in characters)
    return rf"{{\ifdefined\Umathcode{{{characters}}}\else{codes}\fi}}"
