"""What calamine does not tell of an .xlsx file: formats, hidden cells and stale formulas."""

import posixpath
import re
from collections.abc import Mapping

from lxml import etree

from probgraph.formats.tables.cells.sheets import Looks
from probgraph.formats.tables.cells.value_cells import UNSAVED

_FORMULA = rb'<c (r="\w+")(?![^>]*t="str")[^>]*><f\b[^>]*+(?:(?<=/)>|>[^<]*+</f>)'
_NO_SAVED_VALUE = re.compile(_FORMULA + rb"(?:<v ?/>|<v></v>)?</c>")
_SAVED_AS_ZERO = re.compile(_FORMULA + rb"<v>0</v></c>")
_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"([^>]*+)(?<!/)>(.*?)</c>', re.S)
_BLANK_TEXT = re.compile(rb'<c r="\w+"[^>]*+(?<!/)><is><t[^>]*>\s*</t></is></c>')
_PAST_ALL_DATES = re.compile(rb'(<c r="\w+") s="\d+"([^>]*><v>-?(?:\d{8,}|[\d.]+[eE]\+?\d\d+))')
_STRIKE = re.compile(rb'<strike(?![^>]*val="(?:0|false)")')
_PREFIX = re.compile(rb'xmlns:([\w.-]+)="[^"]*/spreadsheetml/(?:2006/)?main"')
_PLACE_COMES_LATER = re.compile(rb'<c ((?!r=)[^<>]*?) (r="\w+")')
_ON = ("1", "true")


def mended(parts: dict[str, bytes]) -> dict[str, Looks]:
    """Rewrite the cells that calamine would misread, and return each sheet's looks."""
    for name in parts:
        if name.endswith(".xml") and ("worksheets/" in name or "sharedStrings" in name):
            parts[name] = _as_excel_spells_it(parts[name])
    book = parts.get("xl/workbook.xml", b"")
    is_stale = bool(re.search(rb'fullCalcOnLoad="(?:1|true)"', book))
    strings = re.findall(rb"<si\b(?:/>|.*?</si>)", parts.get("xl/sharedStrings.xml", b""), re.S)
    blank = {at for at, one in enumerate(strings) if not re.sub(rb"<[^>]*>", b"", one).strip()}
    struck = {at for at, one in enumerate(strings) if _STRIKE.search(one)}
    styles = _styles(parts.get("xl/styles.xml"))
    targets = {
        one.get("Id"): posixpath.normpath(posixpath.join("/xl", one.get("Target", "")))[1:]
        for one in _elements(parts.get("xl/_rels/workbook.xml.rels"), "Relationship")
    }
    found = {}
    for sheet in _elements(book, "sheet"):
        link = next((str(v) for key, v in sheet.items() if str(key).endswith("}id")), None)
        looks = _looks(parts.get(targets.get(link, ""), b""), styles, struck)
        looks.is_hidden = sheet.get("state", "visible") != "visible"
        found[sheet.get("name", "")] = looks
    # Mending drops the styles of some cells, so it comes after their looks are read.
    for name in parts:
        if "worksheets/" in name and name.endswith(".xml"):
            parts[name] = _mended_sheet(parts[name], is_stale, blank)
    return found


def _as_excel_spells_it(content: bytes) -> bytes:
    """Drop the prefix of a part's tags, and put each cell's place first, as the patterns expect."""
    for prefix in set(_PREFIX.findall(content[:5000])):
        content = content.replace(b"<%s:" % prefix, b"<").replace(b"</%s:" % prefix, b"</")
    return _PLACE_COMES_LATER.sub(rb"<c \2 \1", content)


def _mended_sheet(content: bytes, is_stale: bool, blank: set[int]) -> bytes:
    content = re.sub(rb'(<c [^<>]*)t="e"', rb'\1t="str"', content)
    if b"<f" in content:
        # A program that cannot calculate saves 0, and asks the next one to calculate everything.
        for pattern in [_NO_SAVED_VALUE, *[_SAVED_AS_ZERO] * is_stale]:
            content = pattern.sub(rb'<c \1 t="str"><v>%s</v></c>' % UNSAVED.encode(), content)
    if blank:  # A stray space far down would stretch the used range.
        numbers = "|".join(map(str, blank)).encode()
        content = re.sub(rb'<c r="\w+"[^>]*t="s"[^>]*><v>(?:%s)</v></c>' % numbers, b"", content)
    return _PAST_ALL_DATES.sub(rb"\1\2", _BLANK_TEXT.sub(b"", content))


def _elements(content: bytes | None, path: str) -> list[etree._Element]:
    if not content:
        return []
    root = etree.fromstring(content, etree.XMLParser(resolve_entities=False))
    return root.findall("./" + "".join(f"/{{*}}{tag}" for tag in path.split("/")))


def _styles(content: bytes | None) -> dict[int, tuple[bool, str]]:
    """Return the styles that matter: whether each strikes out, and its number format."""
    codes = {"9": "%", "10": "%"} | {
        one.get("numFmtId", ""): re.sub(r'"[^"]*"|\\.', "", one.get("formatCode", ""))
        for one in _elements(content, "numFmts/numFmt")
    }
    striking = {
        str(at)
        for at, font in enumerate(_elements(content, "fonts/font"))
        if any(mark.get("val", "1") in _ON for mark in font.findall("{*}strike"))
    }
    every = (
        (one.get("fontId") in striking, codes.get(one.get("numFmtId", ""), ""))
        for one in _elements(content, "cellXfs/xf")
    )
    return {at: one for at, one in enumerate(every) if one[0] or re.search("%|^00+$", one[1])}


def _looks(content: bytes, styles: Mapping[int, tuple[bool, str]], struck: set[int]) -> Looks:
    looks = Looks()
    for tag, text in re.findall(rb'<(row|col) ([^>]*hidden="(?:1|true)"[^>]*)>', content):
        given = {key: int(number) for key, number in re.findall(rb'(\w+)="(\d{1,9})"', text)}
        if tag == b"row":
            looks.hidden_rows.add(given.get(b"r", 0))
        else:
            last = min(given.get(b"max", 0), 2**14)
            looks.hidden_columns.update(range(given.get(b"min", 1) - 1, last))
    for cell in _CELL.finditer(content) if styles or struck or b"<strike" in content else ():
        column = sum((letter - 64) * 26**at for at, letter in enumerate(cell[1][::-1])) - 1
        spot, style = (int(cell[2]), column), re.search(rb' s="(\d+)"', cell[3])
        strikes, code = styles.get(int(style[1]) if style else 0, (False, ""))
        shared = b't="s"' in cell[3] and re.search(rb"<v>(\d+)", cell[4])
        if strikes or _STRIKE.search(cell[4]) or (shared and int(shared[1]) in struck):
            looks.struck.add(spot)
        if "%" in code and not shared:
            looks.percentages.add(spot)
        elif re.fullmatch("00+", code):
            looks.padded[spot] = len(code)
    return looks
