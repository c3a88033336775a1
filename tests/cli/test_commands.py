import csv
import io
import re
from pathlib import Path

import pytest

import probgraph
from probgraph.workspace import sweeping
from tests.helpers import CASES, EXAMPLE, SAMPLES, close_to

TENTHS = CASES / "tenths.xml"


def test_json_has_the_promised_keys(cli):
    run = cli(
        "analyze", TENTHS, "--remove", "x=1", "--method=simulate", "--seed=4", "--format=json"
    )
    assert (
        run.json.items()
        >= {
            "run": 1,
            "network": "tenths",
            "method": "simulate",
            "expected_inconsistent": 3,
            "exact": True,
            "samples": 10,
            "seed": 4,
            "standard_error": 0,
            "wipeout_probability": 0,
        }.items()
    )
    assert (
        cli("sweep", "tenths", "--format=json").json.items()
        >= {
            "sweep": 1,
            "network": "tenths",
            "method": "propagate",
            "point_count": 27,
        }.items()
    )
    assert cli("info", "tenths", "--format=json").json["support_edge_count"] == 20
    for listing in ("networks", "runs", "sweeps"):
        assert [row["network"] for row in cli(listing, "--format=json").json] == ["tenths"]


@pytest.mark.parametrize(
    "command",
    [
        "networks",
        "info valley",
        "derive valley copy",
        "analyze valley --remove dam=1",
        "runs",
        "show 1",
        "show 1 --by value",
        "diff 1 2",
        "diff 1 2 --by value",
        "explain 1 harbour_rx",
        "sweep valley",
        "sweeps",
        "show --sweep 1",
        "db check",
    ],
)
def test_each_command_prints_every_format_and_fits_80_columns(cli, valley, monkeypatch, command):
    valley.analyze("valley", {"harbour_tx": 5}, label="a rather long label for a run")
    valley.analyze("valley", {"*": "25%"}, method="simulate", samples=600)
    valley.sweep("valley")
    assert cli(*command.split(), "--format=json").json
    header, *rows = csv.reader(io.StringIO(cli(*command.split(), "--format=csv").out))
    assert {len(row) for row in rows} == {len(header)}
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setenv("TERM", "dumb")
    monkeypatch.setattr("sys.stdout.isatty", lambda: True)
    assert 0 < max(map(len, cli(*command.split()).out.splitlines())) <= 80


def test_a_table_too_wide_for_the_terminal_gives_each_cell_a_line(cli, valley, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = [line.split() for line in cli("sql", "SELECT * FROM networks").out.splitlines()]
    assert ["support_edge_count", "315"] in lines


def test_patterns_percentages_and_overrides(cli):
    removals = "--remove=*=99%", "--remove=c[*]=50%", "--remove=c[1]=0"
    run = cli("analyze", SAMPLES / "plan.xml", *removals, "--format=json")
    assert run.json["hypothesis"] == {"a": 2, "b": 2, "c[0]": 1}


def test_an_inconsistent_network_points_to_derive(cli, workspace):
    warned = cli("analyze", SAMPLES / "plan.xml", "--remove", "a=1")
    assert "probgraph derive plan plan-ac --enforce-ac" in warned.err
    cli("derive", "plan", "plan-ac", "--drop", "b=3", "--enforce-ac")
    assert workspace.network("plan-ac").domains == {
        "a": (1,),
        "b": (2,),
        "c[0]": (1,),
        "c[1]": (2, 3),
    }
    assert cli("analyze", "plan-ac", "--remove", "a=1", "--no-check").err == ""


def test_diff_of_three_runs(cli):
    for k in (3, 1, 2):
        cli("analyze", TENTHS, "--remove", f"x={k}", "--label", f"k{k}")
    found = cli("diff", "k1", "k2", "k3", "--by=value", "--top=1", "--format=json").json
    assert found["hypotheses"] == [{"variable": "x", "run_2": 1, "run_3": 2, "run_1": 3}]
    assert (found["change"], found["changes"][0]["change"]) == close_to((6, 0.2))


def test_diff_across_networks_says_what_one_side_lacks(cli, workspace):
    same = {("x", "y"): lambda x, y: x == y}
    workspace.add(probgraph.build({"x": range(4), "y": range(4), "z": [0]}, same), "four")
    workspace.add(probgraph.build({"y": [1, 2], "x": [1, 2]}, same), "two")
    for name in ("four", "two"):
        workspace.analyze(name, {"x": 1}, method="direct")
    found = cli("diff", 1, 2, "--by=value", "--format=json").json
    changes = [(row["variable"], row["value"], row["change"]) for row in found["changes"]]
    assert changes == [("y", 1, 1 / 2 - 1 / 4), ("y", 2, 1 / 2 - 1 / 4)]
    lacking = [(row["variable"], row["value"]) for row in found["unmatched"]]
    assert lacking == [("x", 0), ("x", 3), ("y", 0), ("y", 3), ("z", None)]
    assert "On one side only" in cli("diff", 1, 2).out


def test_diff_marks_what_is_within_sampling_error(cli, valley):
    for seed, k in ((1, 4), (2, 4), (3, 6)):
        valley.analyze("valley", {"harbour*": k, "ferry": 6}, method="simulate", seed=seed)
    assert "which is within sampling error" in cli("diff", 1, 2).out
    assert not cli("diff", 1, 3, "--format=json").json["within_sampling_error"]


def test_names_stay_text(cli, workspace):
    names = ["x[b]", "[bold red]:smile:", "=cmd()", "\x1b[2J"]
    equal = {("x[b]", other): lambda a, b: a == b for other in names[1:]}
    workspace.add(probgraph.build(dict.fromkeys(names, (-1, 1)), equal), "[/odd]")
    printed = cli("analyze", "[/odd]", "--remove", "x[b]=1").out
    assert all(name in printed for name in ["[/odd]", *names[:3], "\\x1b[2J"])
    assert "\n'=cmd(),-1," in cli("show", 1, "--by=value", "--format=csv").out


@pytest.mark.parametrize(
    ("command", "status", "cause"),
    [
        ("info valey", 1, "Did you mean 'valley'?"),
        ("analyze valley --remove harbor_tx=1", 1, "Did you mean 'harbour_tx'"),
        ("analyze valley --remove q*z=1", 1, "no variable matches 'q*z'"),
        ("analyze valley --remove dam=5", 1, "its domain has 4"),
        ("analyze valley --remove dam", 2, "write VARIABLE=3"),
        ("analyze valley --remove dam=-1", 2, "is not an amount"),
        ("analyze valley --remove dam=101%", 2, "more than a whole domain"),
        ("analyze valley --samples 5", 2, "Leave out --samples, or use --method simulate"),
        ("analyze valley --method simulate --samples 0", 2, "samples must be"),
        ("analyze valley --method guess", 2, "'guess'"),
        ("analyze valley --label 12", 2, "taken for a run's number"),
        ("analyze absent.xml", 1, "absent.xml: no such file"),
        ("show strom", 1, "Did you mean 'storm'?"),
        ("show 99999999999999999999", 1, "The latest is run 1"),
        ("diff 1", 2, "at least two runs"),
        ("explain 1 dam=9", 1, "'dam' has no value '9'"),
        ("derive valley less --drop dam=9", 1, "'dam' has no value '9'"),
        ("export valley out.txt", 2, "must end in"),
        ("export valley no/out.json", 1, "cannot write no/out.json"),
        ("report 1 --sweep 1 -o out.html", 2, "report on one run"),
        ("delete network valley", 1, "Add --force"),
        ("delete sweep 1", 1, "there is no sweep '1'"),
    ],
)
def test_a_mistake_says_what_is_wrong_and_stores_nothing(cli, valley, command, status, cause):
    valley.analyze("valley", {"dam": 1}, label="storm")
    answer = cli(*command.split(), status=status)
    assert (answer.out, cause in answer.err) == ("", True), answer
    assert (len(valley.networks()), len(valley.runs())) == (1, 1)


@pytest.mark.parametrize(("reply", "status"), [("y\n", 0), ("\n", 1)])
def test_deleting_a_network_with_runs_asks_on_a_terminal(cli, valley, monkeypatch, reply, status):
    valley.analyze("valley", {"dam": 1})
    monkeypatch.setattr("sys.stdin", io.StringIO(reply))
    monkeypatch.setattr("sys.stdin.isatty", lambda: True)
    assert "Delete them all?" in cli("delete", "network", "valley", status=status).err
    assert len(valley.networks()) == status


def test_reading_creates_no_database(cli, tmp_path):
    assert cli("runs", "--format=json").json == cli("networks", "--format=json").json == []
    for command in (
        ["info", "x"],
        ["show", 1],
        ["sql", "SELECT 1"],
        ["db", "check"],
        ["db", "backup"],
    ):
        assert "nothing is stored" in cli(*command, status=1).err
    assert not list(tmp_path.iterdir())


def test_the_environment_names_the_database(cli, monkeypatch):
    monkeypatch.setenv("PROBGRAPH_DB", "named.db")
    cli("import", EXAMPLE)
    cli("import", EXAMPLE, "--db", "given.db")
    assert sorted(path.name for path in Path().iterdir()) == ["given.db", "named.db"]


def test_the_last_runs_come_oldest_first(cli, valley):
    for k in (1, 2, 3):
        valley.analyze("valley", {"dam": k})
    assert [run["run"] for run in cli("runs", "--last=2", "--format=json").json] == [2, 3]


def test_a_command_without_its_argument_shows_its_usage(cli):
    assert "Missing argument" in cli("analyze", status=2).err


def test_ctrl_c_in_a_sweep_keeps_the_finished_variables(cli, valley, monkeypatch):
    def interrupted(*arguments, sweep=sweeping.analysis.sweep):
        yield next(sweep(*arguments))
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(sweeping.analysis, "sweep", interrupted)
        assert "Sweep 1 is unfinished" in cli("sweep", "valley", "--jobs=1", status=130).err
    assert [sweep["point_count"] for sweep in valley.sweeps()] == [7]
    assert "Resuming sweep 1: 1 of 10" in cli("sweep", "valley").err


def test_a_diff_of_nine_runs_fits_80_columns_and_splits_no_name(cli, workspace, monkeypatch):
    long = "the transmitter on the far ridge"
    same = {(long, "y"): lambda x, y: x == y}
    workspace.add(probgraph.build({long: range(12), "y": range(12)}, same), "pair")
    runs = [workspace.analyze("pair", {"y": k}, method="simulate").run for k in range(1, 10)]
    monkeypatch.setenv("COLUMNS", "80")
    lines = cli("diff", *runs, "--by=value").out.splitlines()
    assert max(map(len, lines)) <= 80
    assert all(long in line for line in lines if "ridge" in line)
    assert any("75%" in line for line in lines if long in line)


def test_decimals_line_up(cli, valley):
    lines = cli("analyze", "valley", "--remove=harbour_tx=5").out.splitlines()
    start = lines.index("Variables hit hardest") + 3
    assert len({(line.index("."), line.rindex(".")) for line in lines[start : start + 5]}) == 1


def test_the_help_names_the_paper_and_lists_each_command_under_one_job(cli):
    from probgraph.cli.app import COMMANDS

    printed = cli("--help").out
    assert "Balafrej" in printed
    jobs = printed.split("Show this message and exit.")[1].strip().split("\n\n")
    names = {job.split(":")[0]: re.findall(r"^  ([\w-]+)  ", job, re.MULTILINE) for job in jobs}
    assert names["Run the paper's model (ProbAC)"][0] == "analyze"
    assert sorted(name for job in names.values() for name in job) == sorted([*COMMANDS, "db"])


def test_probac_is_another_name_for_propagate(cli):
    run = cli("analyze", EXAMPLE, "--remove=harbour_tx=5", "--method=probac", "--format=json").json
    assert run["method"] == "propagate"
    assert cli("sweep", "valley", "--method=probac", "--format=json").json["method"] == "propagate"


def test_a_figure_opens_with_what_was_computed_or_has_no_headline(cli):
    cli("analyze", EXAMPLE, "--remove=harbour_tx=5")
    cli("report", 1, "-o", "with.svg")
    cli("report", 1, "-o", "without.svg", "--no-headline")
    assert ">The expected loss is 13.73 of 70 values." in Path("with.svg").read_text()
    bare = Path("without.svg").read_text()
    assert ("harbour_tx" in bare, "13.73" in bare) == (True, False)
    assert "only a figure" in cli("report", 1, "-o", "a.html", "--no-headline", status=2).err
