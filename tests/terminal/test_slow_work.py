"""Nothing slow holds up the keys. The work here would take minutes, so none of it races a test."""

import asyncio
import threading

from parsedbg.explain.conflicts.inspector import Inspector
from parsedbg.screen.catalogue import open_screen
from parsedbg.session.session import Session
from parsedbg.tui.app import DebuggerApp
from parsedbg.tui.keys import ASK_FOR_RECEIPT
from parsedbg.views.themes import THEMES
from tests.support.screens import setup_of
from tests.support.terminal import AMBIGUOUS, CTRL_C, ENTER, ESC

# With 2^20 states under any LR parser; the LL(1) table is small.
EXPLOSIVE = "S -> " + " | ".join(f"A{i}" for i in range(20)) + "\n"
EXPLOSIVE += "".join(
    f"A{i} -> b{i} | " + " | ".join(f"a{j} A{i}" for j in range(20) if j != i) + "\n"
    for i in range(20)
)


def test_a_long_input_opens_at_once_and_long_runs_and_searches_can_be_cancelled(debug, tmp_path):
    (tmp_path / "in.txt").write_text("a + b * c +\n" * 2_500_000 + "a")
    terminal = debug().shows("step 0/?")
    terminal.send("G").shows("Working: ", " steps  Esc cancels")
    terminal.send("GGG", ESC).shows("Cancelled", "step 0/?", without=["Working"])
    terminal.send("s8/nowhere", ENTER).shows("Working: ", " rows")
    terminal.send(CTRL_C).shows("Cancelled", "step 1/?", without=["Working"])
    terminal.send("G").shows("Working")
    assert terminal.send("q").status() == 0


def test_unchosen_parsers_are_not_waited_for_and_building_one_can_be_cancelled(debug, tmp_path):
    (tmp_path / "g.bnf").write_text(EXPLOSIVE)
    terminal = debug("g.bnf", "-e", "a1 b0", "-p", "ll1", "--max-states", "9000000")
    terminal.send("s").shows("step 1/").command("parser lr1").shows("Working: ", " states")
    terminal.send(ESC).shows("Cancelled", "· LL(1) ·").send("s").shows("step 2/")


def test_keys_work_while_the_inspector_is_still_looking_for_examples(monkeypatch):
    asked, may_answer, explain = threading.Event(), threading.Event(), Inspector.explain

    def held_back(*arguments):
        asked.set()
        may_answer.wait(60)
        return explain(*arguments)

    monkeypatch.setattr(Inspector, "explain", held_back)
    app = DebuggerApp(open_screen(Session(setup_of(AMBIGUOUS, "a + b"))), THEMES["dark"])

    def shown():
        return "\n".join(line.plain for line in app.canvas.lines)

    async def until(condition):
        async with asyncio.timeout(50):
            while not condition():
                await asyncio.sleep(0.01)

    async def use():
        async with app.run_test(size=(120, 60)) as pilot:
            await pilot.press("x")
            await until(asked.is_set)
            await pilot.press(":", "z", "z")
            await until(lambda: ":zz" in shown())
            assert "id + id + id" not in shown()
            may_answer.set()
            await until(lambda: "id + id + id" in shown())

    asyncio.run(use())


def test_a_terminal_that_is_behind_gets_the_last_frame_only(debug, tmp_path):
    (tmp_path / "in.txt").write_text("a" + " + a" * 200)
    terminal = debug("g.bnf", "in.txt", "--record", "log").send("s").shows("step 1/")
    terminal.answers_queries, before = False, len(terminal.output)
    log = tmp_path / "log"
    for steps in range(2, 62):
        terminal.send("s").until(lambda steps=steps: log.read_text().count("\n") > steps)
    unanswered = terminal.output[before:].count(ASK_FOR_RECEIPT.encode())
    assert unanswered < 30
    terminal.answers_queries = True
    terminal.send("\x1b[0n" * unanswered).shows("step 61/")
