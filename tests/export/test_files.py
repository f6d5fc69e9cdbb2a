import os
import subprocess
import sys

import pytest

from parsedbg.export.writing import Refused, write_files

WITHOUT_TEXTUAL = """
import sys
from parsedbg.cli.export import export
for kind in ("cast", "html", "svg", "md", "tex"):
    export.main([sys.argv[1], "-o", f"lecture.{kind}"], standalone_mode=False)
assert "textual" not in sys.modules
"""


def test_the_same_bytes_in_any_environment_without_textual(lecture, tmp_path, pytestconfig):
    made = []
    for seed, more in (("1", {}), ("2", {"NO_COLOR": "1", "LC_ALL": "C", "TERM": "dumb"})):
        folder = tmp_path / seed
        folder.mkdir()
        variables = {"PYTHONHASHSEED": seed, "PYTHONPATH": str(pytestconfig.rootpath), **more}
        command = [sys.executable, "-c", WITHOUT_TEXTUAL, lecture]
        subprocess.run(command, cwd=folder, env=os.environ | variables, check=True)
        made.append({path.name: path.read_bytes() for path in folder.iterdir()})
    assert len(made[0]) == 5
    assert made[0] == made[1]
    assert not any(str(tmp_path).encode() in data for data in made[0].values())


def test_an_existing_file_needs_force(lecture, export, tmp_path):
    (tmp_path / "a-003.svg").write_text("mine")
    assert "a-003.svg exists" in export(lecture, "a.svg", "--all", fails=True)
    assert [path.read_text() for path in tmp_path.glob("*.svg")] == ["mine"]
    export(lecture, "a.svg", "--all", "--force")
    pictures = [path.read_bytes() for path in sorted(tmp_path.glob("a-*.svg"))]
    assert len(set(pictures)) == 6
    assert export(lecture, "b.svg", "--step", 3).read_bytes() == pictures[3]
    assert export(lecture, "c.svg").read_bytes() == pictures[-1]


def test_the_recording_is_never_replaced(lecture, export, tmp_path):
    (tmp_path / "link.md").symlink_to(lecture)
    assert "the recording itself" in export(lecture, "link.md", "--force", fails=True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("a.pdf", "must end in .cast"),
        ("a.svg --step 6", "numbered 0 to 5"),
        ("a.svg --step 1 --all", "not both"),
        ("a.html --all", "are for .svg"),
        ("a.cast --size 10x5", "from 50x16"),
        ("a.cast --size wide", "COLUMNSxROWS"),
    ],
)
def test_a_wrong_call_writes_nothing(lecture, export, tmp_path, call, message):
    assert message in export(lecture, *call.split(), fails=True)
    assert not list(tmp_path.glob("a.*"))


def test_a_failure_half_way_leaves_the_old_file(tmp_path):
    def lines():
        yield "new"
        raise OSError(28, "No space left on device")

    path = tmp_path / "a.md"
    path.write_text("old")
    with pytest.raises(OSError, match=r"a\.md"):
        write_files({path: lines()}, force=True)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["old"]


def test_a_file_that_appears_meanwhile_is_kept(tmp_path):
    path = tmp_path / "a.md"

    def lines():
        path.write_text("theirs")
        yield "ours"

    with pytest.raises(Refused):
        write_files({path: lines()}, force=False)
    assert path.read_text() == "theirs"
