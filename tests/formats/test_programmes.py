"""Calendars, and the exports of conference systems. Each is a published plan."""

import json
from pathlib import Path

import pytest
from icalendar import Calendar

import probgraph
from probgraph import InputError, Loss
from tests.helpers import FAULTS

PROGRAMMES = FAULTS / "programmes"
FILES = "calendar-in.ics", "frab.xml", "frab.json", "sessionize.json"
PUBLISHED = {
    "Tide tables": ("2027-05-14 10:00", "Loft"),
    "Rain gauges": ("2027-05-14 10:00", "Cellar"),
    "Kites": ("2027-05-14 11:00", "Loft"),
    "Moths": ("2027-05-14 11:00", "Cellar"),
    "Knots": ("2027-05-15 10:00", "Loft"),
    "Sundials": ("2027-05-15 11:00", "Cellar"),
}


def calendar(*events, head=""):
    bodies = (f"BEGIN:VEVENT\n{event.replace('|', chr(10))}\nEND:VEVENT\n" for event in events)
    return f"BEGIN:VCALENDAR\nVERSION:2.0\n{head}{''.join(bodies)}END:VCALENDAR\n"


def event(title, start, end, *more):
    """One on the 14th of May, with times such as 0930."""
    times = f"DTSTART:20270514T{start}00|DTEND:20270514T{end}00"
    return "|".join([f"UID:{title}", f"SUMMARY:{title}", times, *more])


def doubts(network):
    return " ".join(doubt["text"] for doubt in network.reading.doubts)


def clashes(network):
    return [sorted(breach["variables"]) for breach in probgraph.repair(network)["broken"]]


def written(path):
    return Calendar.from_ical(Path(path).read_bytes()).walk("VEVENT")


@pytest.mark.parametrize("file", FILES)
def test_each_format_gives_the_same_published_plan(file):
    network = probgraph.read(PROGRAMMES / file)
    assert {x: (slot, *network.plan_rooms[x]) for x, slot in network.plan.items()} == PUBLISHED
    assert (network.value_count, len(network.constraints)) == (24, 3)
    (people,) = network.extras.people.values()
    assert set(people["Pia Kolm"]) == {"Kites", "Sundials"}
    found = probgraph.repair(network)
    assert (found["move_count"], found["room_changes"], found["broken"]) == (0, 0, [])


@pytest.mark.parametrize("file", FILES)
def test_a_programme_is_stored_repaired_and_asked_for_its_risk(cli, workspace, file):
    """Six talks in two rooms need three slots, and each day has two."""
    cli("import", PROGRAMMES / file, "--name", "days")
    away = Loss("Olaf Brem", values="2027-05-14", mode="together")
    assert workspace.repair("days", away)["solution"]["Rain gauges"] == "2027-05-15 11:00"
    run = workspace.analyze("days", Loss("*", mode="shared", by="Day", chance=0.1), solve=True)
    assert run.summary()["unsolvable_probability"] == pytest.approx(1 - 0.9**2)
    assert workspace.check() == []


def test_a_repaired_calendar_keeps_its_ids(cli):
    cli("import", PROGRAMMES / "calendar-in.ics")
    cli("repair", "calendar-in", "--event", "Moths=2027-05-14", "-o", "new.ics")
    before, after = (
        {str(one["SUMMARY"]): one for one in written(file)}
        for file in (PROGRAMMES / "calendar-in.ics", "new.ics")
    )
    assert {x: after[x]["UID"] for x in after} == {x: before[x]["UID"] for x in before}
    assert [x for x in after if after[x].start != before[x].start] == ["Moths"]


@pytest.mark.parametrize("name", ["exams", "conference", "roster"])
def test_a_calendar_that_was_written_reads_back_as_the_plan(cli, name):
    probgraph.example(name)
    lost = {"exams": "*=Tuesday", "conference": "Web fonts=09:30", "roster": "Ada on 2 March=work"}
    arguments = f"{name}.xlsx", "--format=json"
    repaired = cli("repair", *arguments, "--event", lost[name], "-o", "new.ics").json
    again = cli("repair", *arguments, "--plan", "new.ics").json
    assert repaired["move_count"] > 0
    assert (again["solution"], again["rooms"]) == (repaired["solution"], repaired["rooms"])
    assert again["move_count"] == 0


def test_a_plan_at_a_time_that_is_no_slot_is_refused(read):
    network = read(calendar(event("Art", "0900", "1000")))
    Path("plan.ics").write_text(calendar(event("Art", "0915", "1000")))
    with pytest.raises(InputError, match="line 3: Art is at 2027-05-14 09:15, and no slot starts"):
        probgraph.repair(network, plan="plan.ics")


# iCalendar.

ANA = "ATTENDEE;CN=Ana:mailto:ana@example.org"


@pytest.mark.parametrize(
    ("second", "is_a_clash"),
    [
        (event("Law", "1030", "1100", ANA), True),
        (event("Law", "1100", "1200", ANA), False),
        (event("Law", "1030", "1100", "ATTENDEE;CN=A. Varo:MAILTO:Ana@example.org"), True),
        (event("Law", "1030", "1100", ANA.replace(";", ";PARTSTAT=DECLINED;")), False),
        (event("Law", "1030", "1100", "LOCATION:Loft"), True),
        (event("Law", "1030", "1100", "ATTENDEE;CUTYPE=ROOM;CN=Loft:mailto:l@example.org"), True),
        (event("Law", "1030", "1100", ANA, "STATUS:CANCELLED"), False),
        (f"SUMMARY:Law|DTSTART:20270513T230000|DURATION:PT10H1M|{ANA}", True),
        (f"SUMMARY:Law|DTSTART:20270513T230000|DURATION:PT10H|{ANA}", False),
    ],
)
def test_events_clash_if_they_overlap_and_share_a_person_or_a_room(read, second, is_a_clash):
    network = read(calendar(event("Art", "0900", "1100", ANA, "LOCATION:Loft"), second))
    assert clashes(network) == [["Art", "Law"]] * is_a_clash


def test_times_in_two_zones_meet_on_one_clock(read):
    vienna = "DTSTART;TZID=Europe/Vienna:20270514T100000|DURATION:PT1H"
    utc = "DTSTART:20270514T083000Z|DURATION:PT1H"
    network = read(calendar(f"SUMMARY:Art|{vienna}|{ANA}", f"SUMMARY:Law|{utc}|{ANA}"))
    assert network.plan == {"Art": "2027-05-14 10:00", "Law": "2027-05-14 10:30"}
    assert clashes(network) == [["Art", "Law"]]
    assert probgraph.read("network", zone="UTC").plan["Art"] == "2027-05-14 08:00"


WEEKLY = "UID:a|SUMMARY:Art|DTSTART;TZID=Europe/Vienna:20270315T100000|DURATION:PT1H"


def test_a_series_keeps_its_hour_its_exceptions_and_its_ids(read, cli):
    """The clocks change on 28 March. The 22nd is dropped, and the 5th is put off to the 6th."""
    series = f"{WEEKLY}|RRULE:FREQ=WEEKLY;COUNT=4|EXDATE;TZID=Europe/Vienna:20270322T100000"
    put_off = WEEKLY.replace("0315T10", "0406T14") + "|RECURRENCE-ID:20270405T080000Z"
    network = read(calendar(series, put_off), "term.ics")
    assert [*network.plan.values()] == ["2027-03-15 10:00", "2027-03-29 10:00", "2027-04-06 14:00"]
    cli("repair", "term.ics", "-o", "new.ics")
    ids = [(one["UID"], f"{one['RECURRENCE-ID'].dt:%m-%d %H %Z}") for one in written("new.ics")]
    assert ids == [("a", "03-15 09 UTC"), ("a", "03-29 08 UTC"), ("a", "04-05 08 UTC")]
    assert {one["SUMMARY"] for one in written("new.ics")} == {"Art"}
    assert probgraph.read("new.ics", zone="Europe/Vienna").plan == network.plan


def test_a_series_with_no_end_is_read_for_four_weeks_and_says_so(read):
    network = read(calendar(f"{WEEKLY}|RRULE:FREQ=WEEKLY"))
    assert len(network.domains) == 5
    assert "read up to 2027-04-12: 'Art'" in doubts(network)


def test_a_series_past_the_limit_is_refused(read, monkeypatch):
    limit = probgraph.model.limits.PROGRAMME_EVENTS._replace(most=20)
    monkeypatch.setattr("probgraph.model.limits.PROGRAMME_EVENTS", limit)
    with pytest.raises(InputError, match="events in a programme"):
        read(calendar(f"{WEEKLY}|RRULE:FREQ=DAILY;COUNT=1000000"))


def test_events_that_share_a_uid_are_all_kept_unless_one_is_a_later_version(read):
    first, other = event("Art", "0900", "1000"), event("Law", "0900", "1000")
    later = event("Art", "1100", "1200", "SEQUENCE:2")
    network = read(calendar(first, other.replace("UID:Law", "UID:Art"), later))
    assert network.plan == {"Law": "2027-05-14 09:00", "Art": "2027-05-14 11:00"}
    assert network.schedule.ids == {}


@pytest.mark.parametrize(
    ("odd", "said"),
    [
        ("SUMMARY:Law|DTSTART:soon", "DTSTART"),
        ("SUMMARY:Law", "DTSTART"),
        (event("Law", "1100", "1000"), "it ends before it starts"),
        (event("Law", "1100", "1200", "RRULE:FREQ=OFTEN"), "RRULE"),
        (event("Law", "1100", "1200", "RRULE:FREQ=SECONDLY"), "more often than once an hour"),
        (event("Law", "1100", "1200", "RRULE:FREQ=DAILY;COUNT=2", "EXDATE:x"), "EXDATE"),
    ],
)
def test_an_odd_event_is_named_and_costs_only_itself(read, odd, said):
    network = read(calendar(event("Art", "0900", "1000"), odd))
    assert list(network.plan) == ["Art"]
    assert "line 9: " in doubts(network)
    assert said in doubts(network)


def test_what_lasts_all_day_is_a_plan_by_days_or_else_a_doubt(read, cli):
    fair = f"SUMMARY:Fair|DTSTART;VALUE=DATE:20270514|DTEND;VALUE=DATE:20270516|{ANA}"
    visit = f"SUMMARY:Visit|DTSTART;VALUE=DATE:20270515|{ANA}"
    rest = "SUMMARY:Rest|DTSTART;VALUE=DATE:20270516"
    assert clashes(read(calendar(fair, visit, rest), "days.ics")) == [["Fair", "Visit"]]
    cli("repair", "days.ics", "--keep", "Fair", "-o", "new.ics")
    days = {str(one["SUMMARY"]): (one.start.day, one.end.day) for one in written("new.ics")}
    assert days == {"Fair": (14, 16), "Visit": (16, 17), "Rest": (16, 17)}
    assert "all day is left out" in doubts(read(calendar(fair, event("Art", "0900", "1000"))))


def test_an_organiser_is_present_unless_one_organises_everything(read):
    def by(title, who):
        return event(title, "0900", "1000", f"ORGANIZER;CN={who}:mailto:{who}@example.org")

    assert clashes(read(calendar(by("Art", "office"), by("Law", "office")))) == []
    three = calendar(by("Art", "Ana"), by("Law", "Ana"), by("Logic", "Bo"))
    assert clashes(read(three)) == [["Art", "Law"]]


def test_a_line_that_is_folded_inside_a_character_is_whole(read):
    text = calendar(event("Café", "0900", "1000")).encode()
    assert list(read(text.replace(b"\xc3\xa9", b"\xc3\r\n \xa9")).plan) == ["Café"]


def test_spaces_at_the_ends_of_lines_count_only_before_a_fold(read):
    text = calendar(event("Art", "0900", "1000")).replace("\n", " \n")
    network = read(text.replace("SUMMARY:Art ", "SUMMARY:Art \n history "))
    assert network.plan == {"Art history": "2027-05-14 09:00"}


@pytest.mark.parametrize("cut", ["END:VCALENDAR\n", "END:VEVENT\nEND:VCALENDAR\n"])
def test_a_calendar_that_is_cut_short_is_refused(read, cut):
    with pytest.raises(InputError, match="cut short"):
        read(calendar(event("Art", "0900", "1000")).removesuffix(cut))


# Rooms.


def test_a_room_with_several_events_is_a_clash_until_it_is_said_to_be_shared(read):
    posters = [event(title, "0900", "1000", "LOCATION:Foyer") for title in ("Art", "Law")]
    network = read(calendar(*posters, event("Logic", "1000", "1100", "LOCATION:Loft")))
    assert "several events are on at once in 'Foyer'" in doubts(network)
    assert clashes(network) == [["Art", "Law"]]
    shared = probgraph.read("network", rooms="shared")
    assert (clashes(shared), shared.extras.rooms.seats) == ([], {"Foyer": 2, "Loft": 1})


def test_an_event_with_no_room_needs_none(read):
    events = event("Art", "0900", "1000", "LOCATION:Loft"), event("Walk", "0900", "1000")
    found = probgraph.repair(read(calendar(*events)))
    assert (found["move_count"], found["rooms"]) == (0, {"Art": ["Loft"], "Walk": []})


# frab and Sessionize.


def test_pentabarfs_small_hours_belong_to_the_night_after_their_day(read):
    talks = "".join(
        f"<event><start>{start}</start><duration>01:00</duration><title>{title}</title></event>"
        for title, start in (("Owls", "01:00"), ("Larks", "09:00"))
    )
    text = (
        "<schedule><conference><day_change>08:00:00</day_change></conference>"
        f'<day date="2027-05-14"><room name="Loft">{talks}</room><room name="Spare"/></day>'
        "</schedule>"
    )
    network = read(text)
    assert network.plan == {"Owls": "2027-05-15 01:00", "Larks": "2027-05-14 09:00"}
    assert list(network.extras.rooms.seats) == ["Loft", "Spare"]


def test_two_records_with_one_name_are_one_speaker(read):
    text = (PROGRAMMES / "frab.xml").read_text().replace("Olaf Brem", "Ines Varo")
    network = read(text)
    assert clashes(network) == [["Rain gauges", "Tide tables"]]
    assert "one name are taken for one person: 'Ines Varo'" in doubts(network)


def session(title, start, end, room, **more):
    times = {"startsAt": f"2027-05-14T{start}:00", "endsAt": f"2027-05-14T{end}:00"}
    return {"id": f"{title}{start}", "title": title, "room": room, **times, **more}


@pytest.mark.parametrize(
    "view",
    [
        lambda sessions: [{"groupName": name, "sessions": sessions} for name in ("New", "All")],
        lambda sessions: [{"rooms": [{"sessions": [entry]} for entry in sessions]}],
    ],
)
def test_sessionizes_other_views_with_a_plenary_and_a_talk_that_has_no_time(read, view):
    sessions = [
        session("Keynote", "09:00", "10:00", "Loft", isPlenumSession=True),
        session("Tea", "09:30", "10:00", "Cellar"),
        session("Tea", "10:00", "11:00", "Cellar"),
        {"title": "Kites", "startsAt": None, "speakers": [{"id": "a", "name": "Ana"}]},
    ]
    network = read(json.dumps(view(sessions)))
    teas = ["Tea (2027-05-14 09:30)", "Tea (2027-05-14 10:00)"]
    assert (list(network.domains), len(network.plan)) == (["Keynote", *teas, "Kites"], 3)
    (breach,) = probgraph.repair(network)["broken"]
    assert "the rule that Keynote is for everyone" in breach["text"]


# What is refused.


@pytest.mark.parametrize(
    ("file", "named"),
    [
        ("inrc2/scenario.json", "INRC"),
        ("inrc2/week.json", "INRC"),
    ],
)
def test_a_roster_of_a_benchmark_is_refused_by_name(cli, workspace, file, named):
    assert named in cli("import", PROGRAMMES / file, status=1).err


def test_a_roster_of_curtois_and_qu_is_read():
    roster = probgraph.read(PROGRAMMES / "benchmark-roster.txt").schedule.roster
    assert (len(roster.people), len(roster.days)) == (3, 7)


def test_a_programme_is_not_mixed_with_tables(cli):
    Path("slots.csv").write_text("Slot\nMon\nTue\n")
    ics = PROGRAMMES / "calendar-in.ics"
    assert "by itself" in cli("import", ics, "--tables", "slots.csv", status=None).err
    assert "a calendar" in cli("import", "slots.csv", "--tables", ics, status=None).err
