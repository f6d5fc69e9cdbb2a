"""CPU time from each command to its frame: python benchmarks/construction.py GRAMMAR"""

import sys
import time

from parsedbg.notation.decoding import read_source
from parsedbg.screen.catalogue import open_screen
from parsedbg.screen.frame import draw_frame
from parsedbg.session.session import Session
from parsedbg.session.setup import Setup

SIZE = (160, 48)
COMMANDS = ("build", "build follow", "build states", "next 100", "step", "last", "back")


def main(path: str) -> None:
    screen = open_screen(Session(Setup(read_source(path))))
    draw_frame(screen, *SIZE)
    for command in COMMANDS:
        start = time.process_time()
        screen.apply(command)
        draw_frame(screen, *SIZE)
        print(f"{command}: {(time.process_time() - start) * 1000:.0f} ms")


if __name__ == "__main__":
    main(sys.argv[1])
