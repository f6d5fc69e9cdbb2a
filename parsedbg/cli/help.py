"""How `--help` lists a command's options."""

import re
from collections.abc import Iterable

import click

_RANGE = re.compile(r"\s*\[[\d.<>=]*x[\d.<>=]*\]$")
"""Click appends `[x>=1]`, which says little; a wrong value is told the range anyway."""


class _Formatter(click.HelpFormatter):
    """Gives the `--max-` flags, which few people need, a section of their own at the end."""

    def write_dl(
        self, rows: Iterable[tuple[str, str]], col_max: int = 22, col_spacing: int = 2
    ) -> None:
        plain = [(flag, _RANGE.sub("", text)) for flag, text in rows]
        limits = [row for row in plain if row[0].startswith("--max-")]
        super().write_dl([row for row in plain if row not in limits], col_max, col_spacing)
        if limits:
            self.dedent()
            with self.section("Limits"):
                super().write_dl(limits, col_spacing=col_spacing)
            self.indent()


class SectionedContext(click.Context):
    formatter_class = _Formatter
