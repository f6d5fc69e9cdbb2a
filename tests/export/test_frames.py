"""Casts, pictures and pages, read back by what will read them."""

import html
import json
import os
import re
from xml.etree import ElementTree

import pyte
import pytest
from rich.cells import cell_len

from parsedbg.export.shapes import BOX_CHARACTERS, CELL_WIDTH
from parsedbg.screen.frame import draw_frame
from parsedbg.screen.replay import scenes
from parsedbg.session.recording import read_recording
from tests.support.typesetting import needs, run_tool

SVG = "{http://www.w3.org/2000/svg}"
CHROMIUM = (
    "chromium --headless --disable-gpu --disable-quic --no-first-run --disable-sync "
    "--disable-background-networking --disable-component-update"
)
PROBE = """<script>
const seen = { places: [] };
const place = () => Number(document.getElementById("slider").value);
const pressed = "ArrowLeft,ArrowRight, ,PageDown,PageUp,End,ArrowRight,ArrowLeft,Home";
for (const key of pressed.split(",")) {
  document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  seen.places.push(place());
}
const slider = document.getElementById("slider");
slider.value = 1;
slider.dispatchEvent(new Event("input"));
seen.caption = document.getElementById("caption").textContent;
seen.rows = [...document.querySelectorAll("#frame g")].map((row) => row.textContent);
seen.drift = Math.max(...[...document.querySelectorAll("text[textLength]")].map((text) =>
  Math.abs(text.getStartPositionOfChar(0).x - text.x.baseVal[0].value
    + 4.5 * text.textContent.length)));
const chapters = [...document.querySelectorAll("nav .chapter")];
seen.chapters = chapters.map((button) => button.textContent);
chapters[1].click();
seen.places.push(place());
document.getElementById("play").click();
setTimeout(() => {
  seen.places.push(place());
  seen.foreign = document.querySelectorAll("img").length;
  document.body.textContent = "SEEN" + JSON.stringify(seen) + "SEEN";
}, 20000);
</script></body>"""


def screens(recording, size=(100, 30), presenting=False):
    played = scenes(read_recording(str(recording)), presenting)
    return [[line.plain for line in draw_frame(scene.screen, *size)] for scene in played]


def events_of(path):
    return [json.loads(line) for line in path.read_text("utf-8").splitlines()]


def letters(row):
    return re.sub(f"[ {BOX_CHARACTERS}]", "", row)


def test_a_terminal_shows_each_frame_of_a_cast(lecture, export):
    header, begin, *events, _ = events_of(export(lecture, "a.cast", "--size", "80x24", "--present"))
    assert (header["version"], header["width"], header["height"]) == (2, 80, 24)
    terminal, shown = pyte.Screen(80, 24), []
    stream = pyte.Stream(terminal)
    stream.feed(begin[2])
    outputs = [data for _, code, data in events if code == "o"]
    for data in outputs:
        stream.feed(data)
        shown.append(terminal.display)
    assert shown == screens(lecture, (80, 24), presenting=True)
    assert outputs[-1].count(";1H") == sum(a != b for a, b in zip(*shown[-2:], strict=True)) < 5
    markers = [data for _, code, data in events if code == "m"]
    assert markers == ["First </script> <!-- <script> steps", "The end"]


def test_idle_time_is_capped(record, export):
    recording = record("step\nstep", "--example", "expr")
    *lines, last = events_of(recording)
    recording.write_text("".join(f"{json.dumps(x)}\n" for x in (*lines, last | {"time": 600})))
    times = [event[0] for event in events_of(export(recording, "a.cast"))[1:]]
    assert times == sorted(times)
    assert 3 < times[-1] < 10


@needs("asciinema")
@needs("script")
def test_asciinema_plays_a_cast(lecture, export, tmp_path, monkeypatch):
    monkeypatch.setenv("ASCIINEMA_CONFIG_HOME", str(tmp_path))
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    events = events_of(export(lecture, "a.cast"))[1:]
    # `script` gives the player the terminal that it insists on.
    call = ("script", "-qec", "asciinema play --speed 1000 a.cast", os.devnull)
    played = run_tool(*call, folder=tmp_path, text="")
    assert "".join(data for _, code, data in events if code == "o") in played


@pytest.mark.parametrize("theme", ["dark", "light", "ansi", "mono"])
def test_a_picture_has_each_character_in_its_column(lecture, export, theme):
    root = ElementTree.parse(export(lecture, "a.svg", "--step", 1, "--theme", theme)).getroot()
    tags = {each.tag.removeprefix(SVG) for each in root.iter()}
    assert tags == {"svg", "title", "style", "rect", "g", "path", "text", "tspan"}
    for group, row in zip(root.iter(f"{SVG}g"), screens(lecture)[1], strict=True):
        inked = (each for each in group.iter() if (each.text or "").strip())
        placed = [(float(each.get("x")), each.text) for each in inked]
        assert placed == [
            ((cell_len(row[:at]) + cell_len(each) / 2) * CELL_WIDTH, each)
            for at, each in enumerate(row)
            if letters(each)
        ]


@needs("rsvg-convert")
def test_librsvg_draws_a_picture(lecture, export, tmp_path):
    run_tool("rsvg-convert", export(lecture, "a.svg"), "-o", tmp_path / "a.png")
    assert (tmp_path / "a.png").stat().st_size > 10_000


def test_a_page_of_200_large_steps_is_under_two_megabytes(record, export):
    recording = record("step\n" * 200, "--example", "pascal")
    assert len({event["check"] for event in events_of(recording)}) > 200
    assert export(recording, "a.html", "--size", "160x48").stat().st_size < 2_000_000


@needs("chromium")
def test_a_page_works_in_a_browser(lecture, export, tmp_path):
    path = export(lecture, "a.html")
    text = path.read_text("utf-8")
    assert not re.search("https?:", text)
    path.write_text(text.replace("</body>", PROBE), encoding="utf-8")
    flags = ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    flags += [f"--user-data-dir={tmp_path / 'profile'}", "--virtual-time-budget=30000"]
    page = run_tool(*CHROMIUM.split(), *flags, "--dump-dom", path.as_uri())
    seen = json.loads(html.unescape(page.split("SEEN")[1]))
    assert seen["places"] == [0, 1, 2, 3, 2, 5, 5, 4, 0, 4, 5]
    assert seen["chapters"] == ["First </script> <!-- <script> steps", "The end"]
    assert seen["caption"].startswith("<img src=x")
    assert seen["foreign"] == 0
    assert seen["drift"] < 1
    assert list(map(letters, seen["rows"])) == list(map(letters, screens(lecture)[1]))
