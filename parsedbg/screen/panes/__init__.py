"""The panes, by name. `screen.layout` says where each goes."""

from parsedbg.screen.panes.breakpoints import BreakpointsPane
from parsedbg.screen.panes.decision import PredictPane, ProgramPane, StatePane
from parsedbg.screen.panes.grammar import GrammarPane, SetsPane
from parsedbg.screen.panes.help import HelpPane
from parsedbg.screen.panes.history import DerivationPane, OutputPane, TracePane
from parsedbg.screen.panes.input import InputPane
from parsedbg.screen.panes.lexing import TokensPane
from parsedbg.screen.panes.notes import NotesPane
from parsedbg.screen.panes.pane import Pane
from parsedbg.screen.panes.profile import ProfilePane
from parsedbg.screen.panes.recovery import RecoveryPane, StrategiesPane
from parsedbg.screen.panes.stack import StackPane
from parsedbg.screen.panes.table import TablePane
from parsedbg.screen.panes.tree import TreePane

_ALL: list[type[Pane]] = [
    InputPane,
    StackPane,
    TablePane,
    GrammarPane,
    StatePane,
    PredictPane,
    ProgramPane,
    SetsPane,
    TreePane,
    TracePane,
    DerivationPane,
    OutputPane,
    RecoveryPane,
    StrategiesPane,
    BreakpointsPane,
    TokensPane,
    ProfilePane,
    NotesPane,
    HelpPane,
]
PANES = {pane.name: pane for pane in _ALL}
