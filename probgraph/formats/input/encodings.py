"""Bytes to text, in the one place that does it."""

import codecs
import re

from probgraph.errors import InputError, UsageError, quote
from probgraph.feedback import note
from probgraph.hints import Hint, Option
from probgraph.model.arguments import instance_of

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
]
_NOT_FOR_FILES = ("idna", "punycode", "raw-unicode-escape", "unicode-escape", "utf-7")
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}?encoding\s*=\s*["']([\w.-]+)""")
# Western text has accented letters here and there. Whole words of them, or symbols inside a
# word, are what another script looks like through the Western code page.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|[A-Za-z][\xa1-\xa9\xac\xaf\xb1\xb3\xb9\xbc-\xbf][a-z]")


def decode(data: bytes, encoding: str | None, label: str) -> str:
    """Decode by a byte-order mark, else `encoding`, else a declaration, else the content."""
    if encoding is not None:
        instance_of("encoding", encoding, str, "the name of a code page")
    chosen = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    chosen = chosen or encoding or _wide(data) or _declared(data)
    try:
        if chosen and (not chosen.isprintable() or codecs.lookup(chosen).name in _NOT_FOR_FILES):
            raise LookupError
        text = data.decode(chosen or "utf-8")
    except LookupError:
        kind = UsageError if chosen == encoding else InputError
        raise kind(f"unknown encoding {quote(chosen)}: try utf-8, cp1252 or cp1251.") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        if chosen:
            raise InputError(
                f"line {line}: this is not {chosen} text.",
                Hint("Name the right encoding with {}.", Option("encoding")),
            ) from None
        text = _western(data, line, label)
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"line {line}: a NUL byte; this is not a text file, or it is damaged.")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _wide(data: bytes) -> str | None:
    """Recognise UTF-16 with no mark by the zero half of its ASCII characters."""
    even, odd = data[0:400:2].count(0), data[1:400:2].count(0)
    if max(even, odd) <= 4 * min(even, odd) + 1:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _declared(data: bytes) -> str | None:
    match = _DECLARED.match(data)
    name = match[1].decode() if match else "utf"
    # Editors keep a declaration of UTF-8 or UTF-16 when they save in something else.
    return None if name.lower().startswith("utf") else name


def _western(data: bytes, line: int, label: str) -> str:
    text = data.decode("cp1252", errors="replace")
    if "\0" in text:
        return text
    if "\ufffd" in text or _NOT_WESTERN.search(text):
        raise InputError(
            f"line {line}: this is not UTF-8, and its code page cannot be told.",
            Hint(
                "Save it as UTF-8, or name the code page, as in {}.", Option("encoding", "cp1251")
            ),
        )
    example = re.search(r"\w{0,20}[^\x00-\x7f]\w{0,20}", text.split("\n", line)[line - 1])
    note(
        f"{label} is not UTF-8 and was read as Windows-1252.",
        Hint(
            "If line {} should not say {}, name the code page with {}.",
            str(line),
            quote(example[0] if example else ""),
            Option("encoding"),
        ),
    )
    return text
