"""Captions, chapters and pauses."""

import re

from parsedbg.session.registry import CommandError, Group
from parsedbg.session.session import Session

commands: Group[Session] = Group("Lectures")

_LONGEST_CAPTION = 1000


@commands.add("say [TEXT]")
def say(session: Session, text: str) -> None:
    """Show a caption, or with no text remove it."""
    if len(text) > _LONGEST_CAPTION:
        raise CommandError(f"a caption has at most {_LONGEST_CAPTION:,} characters")
    session.caption = text


@commands.add("chapter TITLE")
def chapter(session: Session, title: str) -> None:
    """Begin a chapter that a replay can jump to."""
    if not 0 < len(title) <= _LONGEST_CAPTION:
        raise CommandError("give the chapter a short title")
    session.chapter, session.caption = title, ""


@commands.add("pause [SECONDS]")
def pause(session: Session, seconds: str) -> None:
    """Hold the picture for that long in a replay; 2 seconds unless given."""
    if seconds and not re.fullmatch(r"[0-9]{1,3}(\.[0-9]+)?", seconds):
        raise CommandError(f"expected fewer than 1,000 seconds, such as 2.5, and found {seconds}")
