import pytest

from parsedbg.tui.keys import KeyReader


def read(*chunks, encoding="utf-8"):
    found = []
    reader = KeyReader(encoding, lambda: found.append("receipt"))
    for chunk in (*chunks, None):
        for event in reader.feed(chunk) if chunk else reader.pause():
            found.append(getattr(event, "key", None) or f"paste {event.text}")
    return found


def test_where_the_bytes_are_split_makes_no_difference():
    data = "s\x1b[A\x1b[0né\x1bs\x1b[200~q\x1b[31m\n\x1b[201~\n\x1b".encode()
    wanted = ["s", "up", "receipt", "é", "escape", "s", "paste q\x1b[31m\n", "enter", "escape"]
    assert read(data) == wanted
    for cut in range(1, len(data)):
        assert read(data[:cut], data[cut:]) == wanted


@pytest.mark.parametrize(("encoding", "keys"), [("utf-8", ["s"]), ("latin-1", ["é", "s"])])
def test_bytes_are_read_in_the_encoding_of_the_locale_or_dropped(encoding, keys):
    assert read(b"\xe9s", encoding=encoding) == keys


def test_word_keys_of_macos_do_not_close_the_editor():
    assert read(b"\x1bb", b"\x1bf") == ["ctrl+left", "ctrl+right"]
