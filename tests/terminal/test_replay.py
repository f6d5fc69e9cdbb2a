import subprocess
import time
from pathlib import Path

import pytest

from tests.support.terminal import PAGE_DOWN, PAGE_UP, PARSEDBG, environment


def test_a_killed_recording_replays_by_key_without_its_files(debug, tmp_path):
    terminal = debug("g.bnf", "in.txt", "--record", "talk.jsonl")
    terminal.send("ss").command("say Look here").send("G").shows("step 14/14", "rec")
    terminal.process.kill()
    terminal.status()
    (tmp_path / "g.bnf").unlink()
    replay = debug("replay", "talk.jsonl").shows("step 0/14", "replay 0/4")
    replay.send(" ").shows("step 1/14").send(PAGE_DOWN, " ").shows("step 2/14", "Look here")
    replay.send(PAGE_UP).shows("replay 2/4", without=["Look here"])
    replay.send("sss").shows("step 5/14", "exploring")
    replay.send(" ").shows("step 2/14", without=["exploring"])
    replay.send("  ").shows("step 14/14").send(" ").shows("The recording ends here")
    assert replay.send("q").status() == 0


def test_autoplay_keeps_the_recorded_pace_times_the_speed(debug, tmp_path):
    (tmp_path / "script").write_text("step\npause 5\nstep\npause 900\nstep\nquit\n")
    making = [PARSEDBG, "g.bnf", "in.txt", "--script", "script", "--record", "talk.jsonl"]
    subprocess.run(making, cwd=tmp_path, env=environment(), check=True, capture_output=True)
    replay = debug("replay", "talk.jsonl").send("+" * 5).shows("Speed 10×")
    started = time.monotonic()
    replay.send("A").shows("step 2/14", "playing")
    assert time.monotonic() - started > 0.5
    replay.send("x").shows("step 2/14", without=["playing"])


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
def test_a_full_disk_is_reported_and_debugging_goes_on(debug):
    terminal = debug("g.bnf", "in.txt", "--record", "/dev/full").shows("No space left")
    terminal.send("s").shows("step 1/14")
    assert terminal.send("q").status() == 0
