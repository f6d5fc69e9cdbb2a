"""Turns the bytes from a terminal into events.

Textual's parser names the keys. Three things are taken out before it sees them: Esc, which it would
merge with a key typed ahead; pasted text, part of which it would take for keys; and receipts.
"""

import codecs
import re
from collections.abc import Callable, Iterator

from textual import events
from textual._xterm_parser import XTermParser
from textual.message import Message

ASK_FOR_RECEIPT = "\x1b[5n"
"""A terminal answers this status query once it has taken all that was sent before."""
_RECEIPT, _PASTE_START, _PASTE_END, _ESCAPE = "\x1b[0n", "\x1b[200~", "\x1b[201~", "\x1b"
_OURS = re.compile(r"(\x1b\[0n|\x1b\[20[01]~|\x1b(?![\[O]))")
_UNFINISHED = re.compile(r"\x1b(\[[0-9;<?$]{0,30}|O)?\Z")
_WORD_KEYS = ("\x1bb", "\x1bf", "\x1b\x7f")
"""Alt with ←, → and Backspace on macOS."""


class KeyReader:
    def __init__(self, encoding: str, on_receipt: Callable[[], None]) -> None:
        self._decode = codecs.getincrementaldecoder(encoding)("ignore").decode
        self._on_receipt = on_receipt
        self._parser = XTermParser()
        self._pasted: list[str] | None = None
        self._held = ""

    def feed(self, data: bytes) -> Iterator[Message]:
        text = self._held + self._decode(data)
        cut = match.start() if (match := _UNFINISHED.search(text)) else len(text)
        self._held = text[cut:]
        return self._events(text[:cut])

    def pause(self) -> Iterator[Message]:
        """Nothing more has come, so an ESC at the end was the key."""
        if self._held == _ESCAPE and self._pasted is None:
            self._held = ""
            yield from self._events(_ESCAPE)
        yield from self._parser.tick()

    def _events(self, text: str) -> Iterator[Message]:
        for part in [text] if text in _WORD_KEYS else filter(None, _OURS.split(text)):
            if part == _RECEIPT:
                self._on_receipt()
            elif part == _PASTE_END:
                yield events.Paste("".join(self._pasted or ()))
                self._pasted = None
            elif self._pasted is not None:
                self._pasted.append(part)
            elif part == _PASTE_START:
                self._pasted = []
            elif part == _ESCAPE:
                yield events.Key("escape", _ESCAPE)
            else:
                # Enter arrives as a line feed if it was typed before the terminal was ours.
                yield from self._parser.feed(part.replace("\n", "\r"))
