"""The questions that a file leaves open, and the answers that make its reading deterministic."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from parsedbg.grammar.guesses import Basis, Guess
from parsedbg.grammar.source import Span
from parsedbg.notation.characters import escape


class Answer(NamedTuple):
    text: str
    basis: Basis
    evidence: str = ""


@dataclass(frozen=True)
class Dialect:
    """Answers by topic."""

    answers: Mapping[str, Answer] = field(default_factory=dict, hash=False)
    is_complete: bool = False
    """If so nothing is guessed: a question without an answer gets its first candidate."""

    @classmethod
    def settled_by(cls, guesses: Sequence[Guess]) -> "Dialect":
        answers = {each.topic: Answer(each.answer, each.basis, each.evidence) for each in guesses}
        return cls(answers, is_complete=True)

    def with_answer(self, topic: str, answer: Answer) -> "Dialect":
        return replace(self, answers={**self.answers, topic: answer})

    def only(self, *bases: Basis) -> "Dialect":
        """Leaves all other questions open again."""
        return Dialect({topic: each for topic, each in self.answers.items() if each.basis in bases})


class Candidate(NamedTuple):
    answer: str
    cost: float = 0
    """How odd the file would be if its author meant this: 1 is a hint, 4 next to certain."""
    objection: str = ""
    """The weightiest reason for that cost."""
    flag: str = ""
    """An option of the command line that gives this answer."""
    warns: bool = False
    """Whether the user is warned however clearly it wins, as when text is left out."""


def weighed(
    answer: str, *objections: tuple[float, float, str], flag: str = "", warns: bool = False
) -> Candidate:
    """Each objection is how often it applies, its weight, and its wording."""
    costs = [(count * weight, wording) for count, weight, wording in objections if count]
    _, weightiest = max(costs, default=(0, ""))
    return Candidate(answer, sum(cost for cost, _ in costs), weightiest, flag, warns)


class Question(NamedTuple):
    topic: str
    candidates: Sequence[Candidate]
    """The first takes the text at face value."""
    places: Sequence[Span]
    is_local: bool = False
    """Whether the answer changes only the alternatives at `places`."""
    is_minor: bool = False
    """Whether it goes unlisted as long as the first candidate wins by far."""
    is_new: bool = False
    """Whether version 1 recordings were made without it."""


def declaration(topic: str, answer: str) -> str:
    """The line that gives an answer in the grammar itself."""
    inside = escape(topic, '"')
    return f'%read "{inside}" as {answer}'
