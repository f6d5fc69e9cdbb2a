import codecs

import pytest

from parsedbg.grammar.diagnostics import ParsedbgError
from parsedbg.notation.decoding import read_source
from parsedbg.notation.saving import ChangedOnDisk, save_source


@pytest.fixture
def path(tmp_path):
    (tmp_path / "g.bnf").write_text("S -> a\n")
    return tmp_path / "g.bnf"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (b"S -> a\r\n", b"# new\r\nS -> a\r\n"),
        (b"S -> a\r\nT -> b\nU -> c\r\n", b"# new\r\nS -> a\r\nT -> b\nU -> c\r\n"),
        (b"S -> caf\xe9", b"# new\nS -> caf\xe9"),
        tuple(codecs.BOM_UTF16_BE + t.encode("utf-16-be") for t in ("S → a", "# new\nS → a")),
    ],
)
def test_other_bytes_stay(path, before, after):
    path.write_bytes(before)
    original = read_source(str(path))
    saved = save_source(path, original, "# new\n" + original.text)
    assert path.read_bytes() == after
    assert saved == read_source(str(path))


def test_link_and_mode_stay(path, tmp_path):
    path.chmod(0o640)
    link = tmp_path / "link.bnf"
    link.symlink_to(path)
    save_source(link, read_source(str(link)), "S -> b\n")
    assert link.is_symlink()
    assert (path.read_text(), path.stat().st_mode & 0o777) == ("S -> b\n", 0o640)
    assert sorted(each.name for each in tmp_path.iterdir()) == ["g.bnf", "link.bnf"]


def test_change_on_disk_is_overwritten_only_by_force(path):
    original = read_source(str(path))
    path.write_text("S -> theirs\n")
    with pytest.raises(ChangedOnDisk):
        save_source(path, original, "S -> ours\n")
    assert path.read_text() == "S -> theirs\n"
    save_source(path, original, "S -> ours\n", force=True)
    assert path.read_text() == "S -> ours\n"


def test_letter_that_the_encoding_lacks(path):
    path.write_bytes(b"S -> caf\xe9\n")
    with pytest.raises(ParsedbgError, match=r":1:6: .* has no ε"):
        save_source(path, read_source(str(path)), "S -> ε\n")
    assert path.read_bytes() == b"S -> caf\xe9\n"
