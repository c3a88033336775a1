"""The ways in which an outcome can be settled. Each is a row of a batch's verdicts."""

OPEN = 0
"""Not reached yet."""
WIPEOUT, CORE, MATCHING, COUNTING, REFUTED = range(1, 6)
KNOWN, REPAIRED, SOLVED, BOUNDED = range(6, 10)
UNDECIDED = 10
"""Tried with all the effort that it was allowed."""

ROWS = UNDECIDED + 1
FATAL = [WIPEOUT, CORE, MATCHING, COUNTING, REFUTED]
NAMES = {
    WIPEOUT: "wipe-out",
    CORE: "known core",
    MATCHING: "matching",
    COUNTING: "counting",
    REFUTED: "refuted by the solver",
    KNOWN: "known solution",
    REPAIRED: "repair",
    SOLVED: "solved by the solver",
    BOUNDED: "covered by the bounds",
    UNDECIDED: "undecided",
}
