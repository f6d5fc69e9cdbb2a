"""Which layout is open, which panes are in front, and which has the focus."""

from collections.abc import Mapping, Sequence

from parsedbg.screen.activity import Activity
from parsedbg.screen.context import Context
from parsedbg.screen.layout import (
    BESIDE,
    MAIN,
    PRESENTATION,
    Area,
    Box,
    Layout,
    Layouts,
    areas_in,
    fitting,
    panes_in,
)
from parsedbg.screen.panes.pane import Pane


class Arrangement:
    def __init__(self, context: Context, panes: Mapping[str, type[Pane]]) -> None:
        self.pane_types = panes
        self.size = (100, 30)
        self.boxes: list[Box] = []
        """Where the panes were in the last frame."""
        self.presenting = False
        self._arrange_afresh(context)

    def _arrange_afresh(self, context: Context) -> None:
        self.context = context
        self.session = session = context.session
        self.views: list[Layouts] = [MAIN]
        """Layouts opened over one another; `close` goes back by one."""
        self.zoomed = False
        self.recent = ["stack" if session.run is not None else "table"]
        """Pane names, last shown first. The first that is in the layout has the focus."""
        self._activity_view = 0
        self._panes: dict[str, Pane] = {}
        self._shown = session.table, session.run, session.other

    def applies(self, name: str) -> bool:
        return name in self.pane_types and self.pane_types[name].applies(self.session)

    def pane(self, name: str) -> Pane:
        if name not in self._panes:
            self._panes[name] = self.pane_types[name](self.context)
        return self._panes[name]

    @property
    def layout(self) -> Layout:
        layouts = self.views[-1]
        if layouts is MAIN and (self.session.other or self.presenting):
            layouts = BESIDE if self.session.other else PRESENTATION
        return fitting(layouts, *self.size)

    def is_main_pane(self, name: str) -> bool:
        return self.applies(name) and self.pane_types[name].layouts is MAIN

    def pane_names(self) -> list[str]:
        """Those of the current layout, in reading order."""
        return list(filter(self.applies, panes_in(self.layout)))

    def active(self, names: Sequence[str]) -> str:
        """The pane in front. The second parser's side shows what the first's does."""
        shown = (each for name in self.recent for each in (name, f"other-{name}"))
        return next((name for name in shown if name in names), names[0])

    @property
    def focused(self) -> Pane:
        pane = self.pane(self.active(self.pane_names()))
        pane.sync()
        return pane

    def show(self, name: str) -> None:
        """Bring a pane to the front and focus it, changing layout if need be."""
        if name not in self.pane_names():
            layouts = self.pane_types[name].layouts
            kept = self.views.index(layouts) if layouts in self.views else len(self.views)
            self._keep_views(kept + 1)
            self.views[kept:], self.zoomed = [layouts], False
        self.recent = [name, *(other for other in self.recent if other != name)]

    def close(self) -> None:
        if not self.zoomed:
            self._keep_views(max(1, len(self.views) - 1))
        self.zoomed = False

    def _keep_views(self, count: int) -> None:
        del self.views[count:]
        if count <= self._activity_view:
            self.context.activity, self._activity_view = None, 0

    def begin(self, activity: Activity, pane: str) -> None:
        """Put an activity on the timeline, in the layout of `pane`."""
        self._keep_views(1)
        self.context.activity, self.zoomed = activity, False
        self._panes.clear()
        self.views.append(self.pane_types[pane].layouts)
        self._activity_view = 1
        self.show(pane)

    def close_all(self) -> None:
        self._keep_views(1)
        self.zoomed, self.recent = False, ["stack"]

    def _drop_outdated(self) -> bool:
        """Drops what belonged to an earlier table or run, and says whether there was one."""
        session, (table, run, _) = self.session, self._shown
        if self._shown == (session.table, session.run, session.other):
            return False
        self._shown = session.table, session.run, session.other
        self._panes.clear()
        source = None if run is None else run.tokens.source
        if session.grammar.definition is not table.grammar.definition:
            self.context.background.forget()
        if session.table is not table:
            self.context.topics.clear()
        if session.table is not table or session.setup.input is not source:
            self._keep_views(self._activity_view or len(self.views))
        while self.views[1:] and not all(map(self._has_pane, areas_in(self.layout))):
            self._keep_views(len(self.views) - 1)
        return True

    def _has_pane(self, area: Area) -> bool:
        return any(map(self.applies, area.panes))
