"""Writing a network as XCSP3, with its binary constraints as tables."""

import re
from collections import defaultdict
from pathlib import Path
from typing import TextIO

from probgraph.errors import InputError, located, quote
from probgraph.feedback import note
from probgraph.formats.pair_lists import shared_tables
from probgraph.formats.xcsp.version3.non_binary_writer import elements_of
from probgraph.model.domain import Domain
from probgraph.model.network import Network

_IDENTIFIER = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_CELL = re.compile(rf"({_IDENTIFIER.pattern})((?:\[(?:0|[1-9][0-9]{{0,5}})\])*)")
_ADVICE = "Export to .json, which keeps everything."


def write_xcsp3(network: Network, path: Path) -> None:
    with path.open("w", encoding="utf-8", newline="") as out:
        _write(network, out)


def _write(network: Network, out: TextIO) -> None:
    out.write('<instance format="XCSP3" type="CSP">\n  <variables>\n')
    written = []
    for name, cells in _arrays(network).items():
        written += _write_variables(name, cells, network, out)
    if written != list(network.domains):
        note("XCSP3 lists the cells of an array together, so the order of the variables changes.")
    out.write("  </variables>\n  <constraints>\n")
    for table in shared_tables(network):
        tag = "supports" if table.allowed else "conflicts"
        tuples = f"<{tag}> {''.join(f'({a},{b})' for a, b in table.pairs)} </{tag}>"
        if len(table.scopes) == 1:
            scope = " ".join(table.scopes[0])
            out.write(f"    <extension> <list> {scope} </list> {tuples} </extension>\n")
            continue
        out.write(f"    <group>\n      <extension> <list> %0 %1 </list> {tuples} </extension>\n")
        out.writelines(f"      <args> {a} {b} </args>\n" for a, b in table.scopes)
        out.write("    </group>\n")
    for one in network.non_binary:
        with located(one.name or f"a {one.kind}"):
            out.writelines(f"    {element}\n" for element in elements_of(one, network.domains))
    out.write("  </constraints>\n</instance>\n")


def _arrays(network: Network) -> dict[str, dict[tuple[int, ...], str]]:
    """Group the variables by identifier, each under its indexes: none for a plain variable."""
    arrays: dict[str, dict[tuple[int, ...], str]] = defaultdict(dict)
    for name in network.domains:
        match = _CELL.fullmatch(name)
        if not match:
            raise InputError(
                f"XCSP3 cannot keep the name {quote(name)}: a name is a letter followed by "
                f"letters, digits or _, with any indexes. {_ADVICE}"
            )
        indexes = tuple(map(int, re.findall("[0-9]+", match[2])))
        cells = arrays[match[1]]
        if len(next(iter(cells), indexes)) != len(indexes):
            other = next(iter(cells.values()))
            raise InputError(f"XCSP3 cannot keep both {quote(other)} and {quote(name)}. {_ADVICE}")
        cells[indexes] = name
    return arrays


def _write_variables(
    name: str, cells: dict[tuple[int, ...], str], network: Network, out: TextIO
) -> list[str]:
    names = [cells[indexes] for indexes in sorted(cells)]
    by_domain = defaultdict(list)
    for cell in names:
        by_domain[network.domains[cell]].append(cell)
    kinds = {type(value) for domain in by_domain for value in domain}
    if len(kinds) > 1:
        raise InputError(f"XCSP3 cannot keep integers and strings in {quote(name)}. {_ADVICE}")
    kind = ' type="symbolic"' if str in kinds else ""
    if () in cells:
        out.write(f'    <var id="{name}"{kind}> {_values(network.domains[name])} </var>\n')
        return names
    size = "".join(f"[{max(axis) + 1}]" for axis in zip(*cells, strict=True))
    out.write(f'    <array id="{name}" size="{size}"{kind}>\n')
    for domain, members in by_domain.items():
        out.write(f'      <domain for="{" ".join(members)}"> {_values(domain)} </domain>\n')
    out.write("    </array>\n")
    return names


def _values(domain: Domain) -> str:
    words: list[str] = []
    run_start = previous = None
    for value in domain:
        if isinstance(value, str):
            if not _IDENTIFIER.fullmatch(value):
                raise InputError(
                    f"XCSP3 cannot keep the value {quote(value)}: a symbol is a letter followed "
                    f"by letters, digits or _. {_ADVICE}"
                )
            words.append(value)
            continue
        if previous == value - 1:
            words[-1] = f"{run_start}..{value}"
        else:
            words.append(str(value))
            run_start = value
        previous = value
    return " ".join(words)
