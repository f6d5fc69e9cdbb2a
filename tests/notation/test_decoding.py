import io
import sys

import pytest

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.limits import Limits
from parsedbg.notation.decoding import decode_source, encode_source, read_source, text_source
from parsedbg.notation.reader import read_definition

TEXT = "S → a S b\n  | ε\n"


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("codec", ["utf-8", "utf-16-le", "utf-16-be"])
def test_unicode_files_read_alike_and_save_as_they_were(codec, mark, newline):
    data = (mark + TEXT.replace("\n", newline)).encode(codec)
    source = decode_source("g", data)
    assert (source.text, encode_source(source)) == (TEXT, data)


@pytest.mark.parametrize(
    ("codec", "text"),
    [
        ("cp1252", "<déclaration> ::= “début” <é> ‘(’\n"),
        ("cp1252", "S ->\u00a0\u00a0\u00a0\u00a0a | b\n"),
        ("cp1251", "<выражение> ::= <выражение> + <слагаемое> | <слагаемое>\n"),
        ("gb18030", "<表达式> ::= <表达式> + <项> | <项>\n<项> ::= <标识符> | <无符号整数>\n"),
    ],
)
def test_a_legacy_code_page_is_guessed_and_named(codec, text):
    source = decode_source("g", text.encode(codec))
    assert source.text == text
    assert read_definition(source).diagnostics[0].message.startswith(f"read as {codec};")


def test_a_named_encoding_is_obeyed():
    assert decode_source("g", "αβ".encode("cp1253"), "Windows-1253").text == "αβ"
    assert decode_source("g", TEXT.encode("utf-16"), "utf-16").text == TEXT
    with pytest.raises(ParsedbgError, match=r"g:2:3: error: byte 0xe9 is not valid utf-8"):
        decode_source("g", b"a\nbc\xe9", "utf-8")


@pytest.mark.parametrize("encoding", ["klingon", "rot13", "hex"])
def test_an_unknown_encoding_is_refused(encoding):
    with pytest.raises(ParsedbgError, match="encoding"):
        decode_source("g", b"ab", encoding)


@pytest.mark.parametrize("data", [bytes(64), bytes(range(256)), b"\x89PNG\r\n\x1a\n\x01\x02\x03"])
def test_binary_is_refused(data):
    with pytest.raises(ParsedbgError, match=r"g:1:1: .*binary"):
        decode_source("g", data)


def test_files_that_cannot_be_used(tmp_path):
    (tmp_path / "big").write_text("x" * 11)
    for name, cause in [("none", "no such file"), (".", "folder"), ("big", "--max-file-bytes")]:
        with pytest.raises(ParsedbgError, match=cause):
            read_source(str(tmp_path / name), limits=Limits(file_bytes=10))


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"a\r\nb")))
    source = read_source("-")
    assert (source.name, source.text) == ("<stdin>", "a\nb")


def test_text_is_normalised_like_bytes():
    assert text_source("t", "\ufeffa\r\nb\r").text == "a\nb\n"
