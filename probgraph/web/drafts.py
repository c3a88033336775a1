"""Uploaded files, kept in memory for a while, so that their reading can be corrected."""

import io
import json
import secrets
import threading
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from probgraph.errors import NotFoundError, ProbgraphError, UsageError
from probgraph.formats.tables.mapping.data import ModelMapping
from probgraph.model.reading import Reading

FILES = ("file", "rules", "groups", "limits", "tables")
_LISTS, _SINGLE = (
    ("columns", "sheets", "marks"),
    ("values", "rooms", "group_gap", "encoding", "zone"),
)
_MOST_DRAFTS, _MOST_BYTES = 200, 128 * 2**20


class Updating(NamedTuple):
    """Says that a draft has the changed files of a stored name."""

    network: str
    renamed: Sequence[str] = ()
    force: bool = False
    after: int | None = None


@dataclass(eq=False)
class Draft:
    files: dict[str, list[tuple[str, bytes]]]
    options: dict[str, Any]
    name: str = field(default_factory=lambda: secrets.token_hex(8))
    shown: Reading = field(default_factory=Reading)
    """The tables as far as they were read, if they were refused."""
    network: str | None = None
    refusal: ProbgraphError | None = None
    notes: list[str] = field(default_factory=list)
    corrects: str | None = None
    """The draft that this one was made from. That one never changes, so Back leads to it."""
    version: tuple[str, int] | None = None
    """The stored version whose files these are. A correction makes the next."""
    update: Updating | None = None
    is_apart: bool = False
    """It is a model of its own, whatever it looks like."""
    lookalike: str | None = None
    """The stored name of which it is offered as the update."""

    def arguments(self) -> dict[str, Any]:
        """Return the `files`, the `name` and the options of a reading, with fresh files."""
        opened = {key: [named_file(*one) for one in own] for key, own in self.files.items()}
        options = dict(self.options)
        if isinstance(mapping := options.get("mapping"), tuple):
            options["mapping"] = named_file(*mapping)
        return options | {"files": opened.pop("file")} | opened

    def corrected(self, form: Mapping[str, str]) -> "Draft":
        """Return a new draft of the same files, with the choices of a form added."""
        draft = self._next(dict(self.options))
        draft._choose(form)
        return draft

    def _next(self, options: dict[str, Any]) -> "Draft":
        return Draft(
            self.files,
            options,
            shown=self.shown,
            corrects=self.name,
            version=self.version,
            update=self.update,
            is_apart=self.is_apart,
        )

    @property
    def file_names(self) -> list[str]:
        return [name for files in self.files.values() for name, _ in files]

    def _choose(self, form: Mapping[str, str]) -> None:
        self.options |= {key: form[key].strip() or None for key in _SINGLE if key in form}
        self.is_apart = self.is_apart or "apart" in form
        if "update" in form:
            self.update = Updating(form["update"], force="force" in form)
        if "choice" in form:
            try:
                choice = json.loads(form["choice"])
                for option in choice.items() if isinstance(choice, dict) else [choice]:
                    self._set(*option)
            except (ValueError, TypeError):
                raise UsageError("this is no choice of a reading.") from None

    def with_mapping(self, mapping: ModelMapping) -> "Draft":
        """Return a new draft whose mapping takes the place of the options for single tables."""
        return self._next(self.options | {"mapping": mapping, "columns": [], "sheets": []})

    def _set(self, key: str, value: object) -> None:
        if key in _LISTS:
            self.options[key] = [
                *self.options[key],
                *map(str, value if isinstance(value, list) else [value]),
            ]
        elif key in _SINGLE and value is not None:
            self.options[key] = str(value)
        elif key == "groups":
            self._take_as_groups(str(value))
        elif key == "no_header":
            self.options[key] = bool(value)

    def _take_as_groups(self, label: str) -> None:
        chosen = [file for file in self.files["file"] if file[0] == label]
        others = [file for file in self.files["file"] if file[0] != label]
        self.files = self.files | {"file": others, "groups": [*self.files["groups"], *chosen]}


def named_file(name: str, data: bytes) -> io.BytesIO:
    file = io.BytesIO(data)
    file.name = name
    return file


class Drafts:
    def __init__(self) -> None:
        self._lock, self._drafts = threading.Lock(), dict[str, Draft]()

    def keep(self, draft: Draft) -> Draft:
        with self._lock:
            self._drafts[draft.name] = draft
            while len(self._drafts) > _MOST_DRAFTS or (
                self._size() > _MOST_BYTES and len(self._drafts) > 1
            ):
                del self._drafts[next(iter(self._drafts))]
        return draft

    def _size(self) -> int:
        """A corrected draft shares its files with the one before it."""
        every = (files for draft in self._drafts.values() for files in draft.files.values())
        return sum({id(data): len(data) for files in every for _, data in files}.values())

    def named(self, name: str) -> Draft:
        with suppress(KeyError):
            return self._drafts[name]
        raise NotFoundError("the server no longer has these files. Upload them again.")

    def of_network(self, network: str, preferred: str = "") -> Draft | None:
        """Return a draft that was stored as this network: the visitor's own, or the latest."""
        with self._lock:
            drafts = [draft for draft in self._drafts.values() if draft.network == network]
        drafts.sort(key=lambda draft: draft.name == preferred)
        return drafts[-1] if drafts else None

    def forget(self, network: str, contents: Collection[bytes]) -> None:
        """Drop the drafts of a network, and all that have one of the files it was read from."""
        with self._lock:
            for draft in list(self._drafts.values()):
                own = (data for files in draft.files.values() for _, data in files)
                is_its_own = network in (draft.network, draft.update and draft.update.network)
                if is_its_own or any(data in contents for data in own):
                    del self._drafts[draft.name]
