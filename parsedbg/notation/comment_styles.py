"""The usual ways to write a comment in a program, for inputs whose grammar does not say."""

from typing import NamedTuple


class CommentStyle(NamedTuple):
    name: str
    opener: str
    pattern: str
    """Matches one whole comment. A line's comment leaves its newline, which may be a token."""

    @property
    def has_closer(self) -> bool:
        return self.name != self.opener


COMMENT_STYLES = (
    CommentStyle("//", "//", r"//[^\n]*"),
    CommentStyle("/* */", "/*", r"/\*[^*]*\*+(?:[^*/][^*]*\*+)*/"),
    CommentStyle("#", "#", r"#[^\n]*"),
    CommentStyle("--", "--", r"--[^\n]*"),
    CommentStyle("(* *)", "(*", r"\(\*[^*]*\*+(?:[^*)][^*]*\*+)*\)"),
)
"""No pattern has a lazy quantifier, so each can be joined to others and still match the longest."""

RARE_COMMENT_STYLES = (
    CommentStyle(";", ";", r";[^\n]*"),
    CommentStyle("%", "%", r"%[^\n]*"),
    CommentStyle("{- -}", "{-", r"\{-[^-]*-+(?:[^-}][^-]*-+)*\}"),
    CommentStyle("{ }", "{", r"\{[^}]*\}"),
)
"""Their openers are so often a slip, or a token, that they need more evidence."""
