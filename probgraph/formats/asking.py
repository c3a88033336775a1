"""Putting the doubts about a planner's tables to her, and reading them again with each answer."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager

from probgraph.doubts import Doubt
from probgraph.errors import InputError
from probgraph.feedback import Advance, Collector, Listener, current_listener, listening, note
from probgraph.formats.options import ReadOptions
from probgraph.hints import Hint, Option
from probgraph.model.network import Network


class _Trial(Collector):
    """Holds back the notes of a reading that an answer may replace."""

    def __init__(self, listener: Listener) -> None:
        super().__init__(listener.terms)
        self._listener = listener

    def progress(self, label: str, total: int | None) -> AbstractContextManager[Advance]:  # type: ignore[override]
        return self._listener.progress(label, total)


def read_with_answers(read: Callable[[ReadOptions], Network], options: ReadOptions) -> Network:
    """Read until no question is left to ask. With nobody to ask, that is once."""
    listener = current_listener()
    if not listener.can_ask:
        return read(options)
    asked: list[Doubt] = []
    answers: list[Option] = []
    while True:
        outcome: Network | InputError
        with listening(trial := _Trial(listener)):
            try:
                outcome = read(options.adding(answers))
            except InputError as error:
                outcome = error
        doubts = outcome.doubts if isinstance(outcome, InputError) else outcome.reading.doubts
        answer = _first_answer(listener, doubts, asked)
        if not answer:
            break
        answers += answer
    for text in trial.notes:
        listener.note(text)
    if answers:
        note("Next time, answer with:", Hint(" ".join(["{}"] * len(answers)), *answers))
    if isinstance(outcome, InputError):
        raise outcome
    return outcome


def _first_answer(listener: Listener, doubts: Sequence[Doubt], asked: list[Doubt]) -> list[Option]:
    """Ask the questions that are new, until one is answered. They join `asked`."""
    for doubt in doubts:
        if doubt["choices"] and doubt not in asked:
            asked.append(doubt)
            if answer := listener.ask(doubt):
                return answer
    return []
