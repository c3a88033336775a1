"""How many of something can go before a solution may be lost."""

from collections.abc import Callable

from probgraph.errors import InputError
from probgraph.feedback import progress
from probgraph.results.result import risk_bounds
from probgraph.results.run import Run


def runs_around_the_margin(analyze: Callable[[int], Run]) -> list[int]:
    """Return runs, by amount, that hold the last amount that is proved safe and the next.

    Losing more never helps, so the amount is doubled until it is not, and the gap is then halved.
    """
    runs: dict[int, int] = {}
    safe, unsafe = 0, None
    while unsafe is None or unsafe - safe > 1:
        amount = max(2 * safe, 1) if unsafe is None else (safe + unsafe) // 2
        try:
            with progress(f"Losing {amount}"):
                run = analyze(amount)
        except InputError:
            if not runs:
                raise
            unsafe = amount  # There are not that many to lose.
            continue
        runs[amount] = run.run
        if risk_bounds(run)[1]:
            unsafe = amount
        else:
            safe = amount
    return [runs[amount] for amount in sorted(runs)]
