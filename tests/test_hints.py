"""Each front end words the same hint in its own terms."""

import pickle
from pathlib import Path

import pytest

import probgraph
from tests.web.test_refusals import client_of

CYRILLIC = "variable,value,other_variable,other_value\nМосква,1,,".encode("cp1251")


def test_python_names_an_argument(read):
    with pytest.raises(probgraph.InputError) as raised:
        read(CYRILLIC)
    error = pickle.loads(pickle.dumps(raised.value))
    assert error.cause == "network: line 2: this is not UTF-8, and its code page cannot be told."
    assert str(error) == f"{error.cause} {error.hint}"
    assert str(error.hint).endswith("as in encoding='cp1251'.")


def test_the_command_line_names_an_option(cli):
    Path("plan.csv").write_bytes(CYRILLIC)
    assert "as in --encoding cp1251." in cli("import", "plan.csv", status=1).err


def test_the_web_service_names_a_field():
    answer = client_of().post("/api/networks", files={"file": ("plan.csv", CYRILLIC)})
    assert "the field “encoding” set to cp1251" in answer.json()["detail"]
