"""The readers that the registry names: each format's programme, as a network."""

from probgraph.formats.input.document import Document
from probgraph.formats.options import ReadOptions
from probgraph.formats.programmes import calendars, frab, sessionize
from probgraph.formats.programmes.building import network_of
from probgraph.model.network import Network


def read_calendar(document: Document, options: ReadOptions) -> Network:
    return network_of(calendars.programme_of(document), document.label, options)


def read_frab(document: Document, options: ReadOptions) -> Network:
    return network_of(frab.programme_of(document), document.label, options)


def read_sessionize(document: Document, options: ReadOptions) -> Network:
    return network_of(sessionize.programme_of(document), document.label, options)
