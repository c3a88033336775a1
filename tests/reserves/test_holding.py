"""Reading reserves, and using them only when they are held."""

import json
from pathlib import Path

import pytest

import probgraph
from probgraph import Loss
from probgraph.model.schedule.reserves import Reserve
from tests.helpers import close_to
from tests.reserves import oracle

TABLES = {
    "exams": "Exam,Candidates\nArt,40\nLaw,40\n",
    "slots": "Date,Start,Reserve,Cost\n2027-06-07,09:00,,\n2027-06-08,09:00,no,\n"
    "2027-06-12,09:00,Saturday,550\n2027-06-12,14:00,saturday,550\n",
    "rooms": 'Room,Seats,Reserve,Cost\nHall,50,,\nAnnex,50,yes,"\u00a3270"\n',
    "plan": "Exam,Date,Start,Room\nArt,2027-06-07,09:00,Hall\nLaw,2027-06-08,09:00,Hall\n",
}
SATURDAY = ("2027-06-12 09:00", "2027-06-12 14:00")


def tables(**changed):
    for name, text in (TABLES | changed).items():
        Path(f"{name}.csv").write_text(text)
    return [f"{name}.csv" for name in TABLES | changed]


def session(mapping=None, **changed):
    first, *others = tables(**changed)
    return probgraph.read(first, tables=others, rooms="own", mapping=mapping)


@pytest.fixture
def ask(cli):
    cli("import", *tables(), "--name", "june", "--rooms", "own")
    return lambda *arguments: cli(*arguments, "--format", "json").json


def test_they_are_read_from_tables_stored_and_exported(store):
    store.add(session(), "june")
    network = store.network("june")
    assert network.extras.reserves == {
        "Saturday": Reserve(550, values=SATURDAY),
        "Annex": Reserve(270, rooms=("Annex",)),
    }
    assert network.reading.doubts == []
    assert store.sql("SELECT reserve, cost, rooms FROM reserves ORDER BY cost") == [
        {"reserve": "Annex", "cost": 270, "rooms": "Annex"},
        {"reserve": "Saturday", "cost": 550, "rooms": None},
    ]
    probgraph.write(network, "june.json")
    assert probgraph.read("june.json").extras.reserves == network.extras.reserves
    with pytest.raises(probgraph.InputError, match="reserves"):
        probgraph.write(network, "june.xlsx")


@pytest.mark.parametrize(
    ("costs", "cost", "doubt"),
    [(("300", "250"), 550, "are added up"), (("", ""), 0, "taken to be free"), (("9", ""), 9, "")],
)
def test_the_cost_of_several_rows(costs, cost, doubt):
    network = session(slots=TABLES["slots"].replace("550", "{}").format(*costs))
    assert network.extras.reserves["Saturday"].cost == cost
    assert [doubt in one["text"] for one in network.reading.doubts] == [True] * bool(doubt)


def test_a_cost_that_is_no_number_is_named_with_its_cell():
    with pytest.raises(probgraph.InputError, match=r"rooms.csv: line 3, column D.*'dear'"):
        session(rooms="Room,Seats,Reserve,Cost\nHall,50,,\nAnnex,50,yes,dear\n")


@pytest.mark.parametrize(
    ("reserves", "said"),
    [
        ({"X": {"values": [9], "cost": 1}}, "there is no slot '9'"),
        ({"X": {"rooms": ["Anex"], "cost": 1}}, "Did you mean 'Annex'"),
        ({"X": {"values": [6]}}, "cost is a number of at least 0"),
        ({"X": {"cost": 1}}, "needs some 'values', 'rooms' or 'people'"),
        ({"X": {"values": ["Sat"], "cost": 1}, "Y": {"values": [6], "cost": 1}}, "part of 'X'"),
    ],
)
def test_a_slip_in_json(read, reserves, said):
    with pytest.raises(probgraph.InputError, match=said):
        read(json.dumps(oracle.week(0) | {"reserves": reserves}))


def test_no_answer_uses_one_unless_it_is_held(ask, cli):
    lost = "--event=*=8 June"
    assert ask("solve", "june", lost)["solvable"] is False
    refused = ask("repair", "june", lost)
    assert refused["saved_by"] == {"reserves": ["Annex"], "cost": 270, "is_cheapest": True}
    assert ask("repair", "june", lost, "--with", "annex")["rooms"]["Law"] == ["Annex"]
    assert ask("repair", "june", lost, "--with", "Saturday")["solution"]["Law"] in SATURDAY
    places = {row["value"]: row["why"] for row in ask("places", "june", "Art")["places"]}
    assert places[SATURDAY[0]] == "It needs Saturday, a reserve that is not held."
    assert "--with Saturday" in cli("repair", "june", "--move", "Art=12 June", status=1).err
    assert "Did you mean 'Annex'" in cli("solve", "june", "--with", "Anex", status=1).err


def test_a_plan_that_uses_one_is_refused_with_what_to_add(ask, cli):
    Path("other.csv").write_text(TABLES["plan"].replace("06-08", "06-12"))
    for command in ("repair", "use", "analyze"):
        said = " ".join(cli(command, "june", "--plan", "other.csv", status=1).err.split())
        assert "uses Saturday, a reserve that is not held, for Law. Add --with Saturday" in said
    assert ask("use", "june", "--plan", "other.csv", "--with", "Saturday")["held"] == ["Saturday"]


def test_the_files_own_plan_is_not_cleared_if_it_uses_one(ask, cli):
    files = tables(plan=TABLES["plan"].replace("06-08", "06-12"))
    cli("import", *files, "--name", "other", "--rooms", "own")
    status = ask("status", "other")
    assert status["needs_repair"]
    assert "Law uses Saturday, a reserve that is not held" in status["text"]
    assert "not held" in cli("analyze", "other", "--chance=*@5%", "--notice", 0, status=1).err


def test_one_stays_held_through_changed_files_until_it_is_given_up(ask, cli):
    ask("repair", "june", "--event=*=8 June", "--with", "Saturday", "--use")
    tables(exams=TABLES["exams"].replace("Art,40", "Art,45"))
    ask("import", "exams.csv", "--update", "june")
    assert ask("status", "june")["held"] == ["Saturday"]
    assert ask("analyze", "june", "--solve")["unsolvable_probability"] == 0
    assert [row["reserves"] for row in ask("reserves", 1)["items"]] == [["Annex"]]
    assert "the plan uses Saturday for Law" in cli("lift", "june", 2, status=1).err
    ask("lift", "june", 1)
    ask("repair", "june", "--event=*=12 June", "--use")
    assert ask("lift", "june", 2)["held"] == []


def test_a_run_that_holds_them_all_remembers_that(ask):
    ask("analyze", "june", "--chance-shared=*@10% by Day", "--solve", "--with", "*")
    assert [row["size"] for row in ask("fatal", 1)["sets"]] == [3]


def test_the_answer_is_a_decision_and_is_stored(ask, cli):
    ask("analyze", "june", "--chance-shared=*@10% by Day", "--solve")
    said = " ".join(cli("reserves", 1, "--target", "2%", "-o", "risk.svg").out.split())
    assert said.startswith("To keep the risk at or below 2%, hold Annex, for 270: it is then 1%.")
    assert "Risk against cost" in Path("risk.svg").read_text()
    rows = ask("sql", "SELECT * FROM bundles ORDER BY cost")
    # Saturday alone holds both exams, and else both of the other days are needed.
    risks = [1 - 0.9**2, 0.1**2, 0.1 * (1 - 0.9**2), 0.1**3]
    assert [row["unsolvable_probability"] for row in rows] == close_to(risks)
    assert [row["is_best"] for row in rows] == [1, 1, 0, 1]
    hopeless = ask("reserves", 1, "--target", "0.01%")
    assert hopeless["cheapest"] is None
    assert hopeless["text"].startswith("No choice of reserves keeps the risk at or below 0.01%.")
    assert "For a percentage, write 5%" in cli("reserves", 1, "--target", 5, status=2).err


def test_bundles_that_the_samples_cannot_tell_apart_are_a_tie(read):
    data = {"variables": {"x": [1, 2, 3], "y": list(range(4, 40))}}
    data["reserves"] = {"Poor": {"values": [2], "cost": 1}, "Good": {"values": [3], "cost": 2}}
    losses = [Loss("x", values=[1, 3], chance=0.5), Loss("x", values=2, chance=0.996)]
    losses.append(Loss("y", chance=0.1))
    found = probgraph.reserves(read(json.dumps(data)), losses, samples=1000, seed=1, target=0.5)
    ties = {tuple(x["reserves"]): x["tied_with"] for x in (*found["bundles"], *found["matched"])}
    assert ties == {(): None, ("Poor",): [], ("Good",): None, ("Good", "Poor"): ["Good"]}
    assert found["cheapest"]["reserves"] == ["Good"]
    assert "With no reserve, for 0, it may be low enough too" in found["text"]


@pytest.mark.parametrize("name", ["Sunday", "13 June", "13/06/2027", "Sun 13 Jun"])
def test_a_mapping_adds_a_day_and_a_room(name):
    added = [
        {"name": name, "adds": "day", "like": "Tue 8 Jun", "cost": 7},
        {"name": "Tent", "adds": "room", "like": "Hall", "cost": 8, "seats": 45},
    ]
    exams = "Exam,Candidates,Allowed days\nArt,40,Mon\nLaw,40,Mon; Tue\n"
    network = session({"reserves": added}, exams=exams)
    assert network.extras.reserves[name] == Reserve(7, values=("2027-06-13 09:00",))
    assert ["2027-06-13 09:00" in own for own in network.domains.values()] == [False, True]
    assert network.extras.rooms.seats == {"Hall": 50, "Annex": 50, "Tent": 45}
    Path("saved.toml").write_text(network.reading.mapping)
    assert session("saved.toml", exams=exams) == network


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({"name": "8 June"}, "already a day of that name"),
        ({"name": "Spare"}, "give it one, such as 23 January"),
        ({"like": "Friday"}, "no day 'Friday' to copy"),
        ({"adds": "room", "name": "hall"}, "already a room of that name"),
        ({"adds": "person"}, "no table with a row for each person"),
        ({"cost": -1}, "at least 0"),
    ],
)
def test_a_slip_in_an_added_reserve(fields, said):
    day = {"name": "Sunday", "adds": "day", "like": "8 June", "cost": 1}
    with pytest.raises(probgraph.InputError, match=said):
        session({"reserves": [day | fields]})


def test_a_bank_nurse_is_owed_no_hours_and_stands_in_only_if_held():
    usual = probgraph.read(probgraph.example("roster"))
    added = [{"name": "Bank", "adds": "person", "like": "Dan", "cost": 900}]
    ward = probgraph.read("roster.xlsx", mapping={"reserves": added})
    assert probgraph.repair(ward)["penalty"] == probgraph.repair(usual)["penalty"]
    ill = Loss("Dan", values="5 March", mode="absent")
    for held, moves in (((), None), ("Bank", 2)):
        rows = probgraph.stand_ins(ward, ill, now="5 March", with_reserves=held)["stand_ins"]
        (bank,) = [row for row in rows if row["person"] == "Bank"]
        assert bank["move_count"] == moves
        assert ("a reserve that is not held" in bank["why"]) == (not held)


def test_a_comparison_says_which_run_held_what(ask, cli):
    for held in ((), ("--with", "Annex")):
        last = ask("analyze", "june", "--chance-shared=*@10% by Day lasts 1..2", "--solve", *held)
    assert last["held"] == ["Annex"]
    assert "reserves held: none in run 1; Annex in run 2" in " ".join(cli("diff", 1, 2).out.split())
    cli("report", 2, "-o", "annex.html")
    assert "Reserves held: Annex. Reserves left out: Saturday." in Path("annex.html").read_text()


def test_a_new_cost_is_a_new_version(ask):
    tables(rooms=TABLES["rooms"].replace("270", "300"))
    (update,) = ask("import", "rooms.csv", "--update", "june")
    assert update["version"] == 2
    assert "reserve" in update["text"]


def test_a_bank_nurse_where_absences_are_credited(read):
    Path("cover.csv").write_text("Shift,Needed\nEarly,1\n")
    Path("staff.csv").write_text(
        "Nurse,Min shifts,Max shifts,Reserve,Cost\nAda,3,3,,\nBo,1,1,y,9\n"
    )
    grid = "Nurse,2027-03-01,2027-03-02,2027-03-03\nAda,Early,Early,Early\nBo,,,\n"
    ward = read(grid, "roster.csv", tables=["cover.csv", "staff.csv"])
    found = probgraph.reserves(ward, Loss("*", mode="absent", by="Day", chance=0.1))
    # Bo can take one day, if he is well on it.
    risks = [1 - 0.9**3, 1 - 0.9**3 - 3 * 0.1 * 0.9**2 * 0.9]
    assert [risk["unsolvable_probability"] for risk in found["bundles"]] == close_to(risks)


def test_more_outcomes_than_can_be_listed_are_sampled(read):
    data = {"variables": {"x": list(range(17)), "y": [20, 21]}}
    data["reserves"] = {"Spare": {"values": [21], "cost": 1}}
    found = probgraph.reserves(read(json.dumps(data)), Loss("*", chance=0.3), samples=10**6, seed=1)
    assert (found["is_sampled"], found["samples"]) == (True, 200_000)
    for risk, truth in zip(found["bundles"], (0.3, 0.09), strict=True):
        assert risk["unsolvable_interval"][0] < truth < risk["unsolvable_interval"][1]


def test_a_way_to_save_a_repair_is_not_called_cheapest_unless_all_cheaper_ones_fail(read):
    names, slots = list("abcdef"), list(range(8))
    data = {"variables": dict.fromkeys(names, slots), "constraints": [{"no_overlap": names}]}
    data["reserves"] = {f"R{slot}": {"values": [slot], "cost": 1} for slot in slots[1:]}
    lost = Loss("*", values=0, mode="together")
    saved_by = probgraph.repair(read(json.dumps(data)), lost, plan={"a": 0})["saved_by"]
    assert saved_by["is_cheapest"] == (saved_by["cost"] == 6)
