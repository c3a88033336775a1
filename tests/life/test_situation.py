"""One situation is in use, and every question starts from it."""

from concurrent.futures import ThreadPoolExecutor

import pytest

import probgraph
from probgraph import ConflictError, InputError, Loss, NotFoundError, UsageError
from probgraph.workspace import plan_commands
from tests.life.session import FIRST, MON, THU, TUE, WED, closed, lost, save, without


def test_a_flood_is_remembered_when_it_snows(cli, june):
    cli("repair", "june", "--close", "Gym", "--use")
    found = cli("repair", "june", "--event", f"*={MON}", "--format", "json").json
    assert {room for rooms in found["rooms"].values() for room in rooms} == {"Lab"}
    own = cli("repair", "june", "--plan", "own", "--format", "json").json
    assert (own["rooms"]["Art"], own["move_count"]) == (["Gym"], 0)


def test_it_holds_for_a_given_plan_and_for_the_file_that_was_imported(workspace):
    file = probgraph.example("exams")
    workspace.repair(file, lost("Tuesday"), use=True)
    assert workspace.repair(file)["asked"].startswith("Lost: Tuesday")
    assert workspace.repair("exams", plan=workspace.network("exams").plan)["move_count"] > 0
    assert "Tuesday" not in workspace.repair(file, plan="own")["asked"]


def test_a_pin_and_a_move_by_hand_stay_until_they_are_lifted(cli, june):
    june.repair("june", keep="Maths", move={"Art": WED}, use=True)
    assert cli("status", "june", "--format", "json").json["pinned"] == ["Art", "Maths"]
    assert "Art is pinned to" in june.repair("june", lost(WED))["text"]
    assert june.repair("june", move={"Art": THU})["solution"]["Art"] == THU
    assert cli("lift", "june", 1, "--format", "json").json["pinned"] == ["Maths"]
    assert june.repair("june", lost(WED))["move_count"] == 1
    with pytest.raises(NotFoundError, match="no loss or pin has the number 2"):
        june.lift("june", 2)


def test_every_question_starts_from_it(june):
    june.repair("june", [lost(THU), closed("Lab")], now=TUE, use=True)
    # Art is over. Law and Maths fit in the gym together, on Tuesday or on Wednesday.
    run = june.analyze("june", Loss("*", mode="shared", chance=0.5), solve=True)
    assert run.summary()["unsolvable_probability"] == pytest.approx(1 / 4)
    points = june.curve("june", shared=True, remove=[1, 3], solve=True)["points"]
    assert [point["risk"] for point in points] == [0, 1]
    solution = june.solve("june")["solution"]
    assert (solution["Art"], {solution["Law"], solution["Maths"]} <= {TUE, WED}) == (MON, True)
    assert june.sturdiest(run.run)["solution"]["Art"] == MON


def test_the_papers_methods_say_that_they_do_not_see_it(june, notes):
    before = june.analyze("june", {"*": 1}).expected_inconsistent
    june.repair("june", lost(THU), use=True)
    assert june.analyze("june", {"*": 1}).expected_inconsistent == before
    assert any("about the files alone" in note for note in notes)


def test_undo_goes_back_step_by_step_also_through_an_update(june):
    june.repair("june", lost(MON), use=True)
    after_the_snow = june.status("june")["solution"]
    june.publish("june")
    june.update("june", save(without("Maths", "exams", "enrolments"), "later"))
    status = june.undo("june")
    assert (status["version"], status["solution"], status["unpublished"]) == (3, after_the_snow, [])
    assert june.network("june") == june.network("june@1")
    status = june.undo("june")
    assert (status["solution"]["Art"], status["losses"], status["edition"]) == (MON, [], 1)
    assert [change["variable"] for change in status["unpublished"]] == ["Art"]
    with pytest.raises(InputError, match="no step to take back"):
        june.undo("june")
    actions = [step["action"] for step in june.history("june")]
    assert actions == ["use", "publish", "update", "undo", "undo"]


def test_a_solution_is_put_in_use_and_no_solution_is_not(cli, workspace):
    workspace.import_files(save({x: FIRST[x] for x in ("slots", "enrolments")}), name="june")
    assert "There is no plan yet" in cli("status", "june").out
    assert (
        "Nothing was put in use"
        in cli("solve", "june", "--event=*=2027-06-07..2027-06-09", "--use").err
    )
    found = cli("solve", "june", "--event", f"*={MON}", "--use", "--format", "json").json
    status = workspace.status("june")
    assert (status["solution"], status["step"], len(status["losses"])) == (found["solution"], 1, 1)


def test_a_repair_that_does_not_know_a_later_loss_is_refused(cli, june):
    snow = june.repair("june", lost(MON))["repair"]
    june.repair("june", closed("Gym"), use=True)
    said = cli("use", "june", "--repair", snow, status=1).err
    assert "does not know that Gym" in said
    assert "no longer holds" in cli("use", "june", "--repair", snow, "--force").err


def test_of_two_who_change_it_at_once_the_second_is_told_what_happened(store):
    store.import_files(save(FIRST), name="june", rooms="whole")
    numbers = [store.repair("june", lost(slot))["repair"] for slot in (MON, TUE)]

    def use(number):
        try:
            return store.use("june", repair=number, force=True, after=0)["plan"]
        except ConflictError as error:
            return error.cause

    with ThreadPoolExecutor(2) as pool:
        first, second = sorted(pool.map(use, numbers), key=lambda x: isinstance(x, str))
    assert f"Step 1: Repair {first} was put in use. Lost:" in second
    assert len(store.history("june")) == 1
    for step in (store.undo, store.publish, store.update):
        with pytest.raises(ConflictError, match="in the meantime"):
            step("june", after=0, **({"zone": "UTC"} if step == store.update else {}))


def test_a_step_during_a_repair_keeps_that_repair_out_of_use(june, monkeypatch):
    def slowly(*arguments, repaired=plan_commands.repaired):
        monkeypatch.setattr(plan_commands, "repaired", repaired)
        june.repair("june", closed("Gym"), use=True)
        return repaired(*arguments)

    monkeypatch.setattr(plan_commands, "repaired", slowly)
    with pytest.raises(ConflictError, match="Lost: Gym"):
        june.repair("june", lost(MON), use=True)
    assert [loss["rooms"] for loss in june.status("june")["losses"]] == [["Gym"]]


def test_places_gives_each_slot_its_moves_and_what_is_in_the_way(cli, june):
    june.repair("june", lost(THU), use=True)
    found = cli("places", "june", "Art", "--format", "json").json["places"]
    assert [(x["value"], x["move_count"], x["is_best"]) for x in found] == [
        (MON, 0, True),
        (TUE, 2, True),
        (WED, 1, True),
        (THU, None, True),
    ]
    assert ("In the way: Law" in found[1]["why"], found[3]["why"]) == (True, "It is lost.")
    pinned = june.places("june", "Art", keep="Law")["places"][1]
    assert (pinned["move_count"], pinned["why"]) == (None, "In the way, and fixed: Law (pinned).")
    with pytest.raises(UsageError, match="Art is over"):
        june.places("june", "Art", now=TUE)
