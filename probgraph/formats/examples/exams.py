"""The exam session of an imaginary college."""

from datetime import date, time

from probgraph.formats.examples.workbook import Sheet

DAYS = [date(2027, 6, day) for day in range(7, 12)]
# The great hall is free in the mornings, and only the gym in the afternoons.
HALLS = {time(9): ("Great Hall", 300), time(14): ("Gym", 160)}
# Each exam's candidates, the days on which its examiner is free, and its published slot.
EXAMS = {
    "Anatomy": (170, "Mon; Wed", 0, 9),
    "Biochemistry": (90, "Mon; Tue; Thu", 1, 14),
    "Pharmacology": (130, "Tue; Wed; Thu; Fri", 2, 9),
    "Statistics": (200, "", 1, 9),
    "Mechanics": (80, "Mon; Wed; Thu", 2, 14),
    "Circuits": (70, "Wed; Thu", 2, 9),
    "Materials": (60, "", 4, 9),
    "Drawing": (40, "Mon; Thu; Fri", 3, 14),
    "Economics": (160, "Tue; Thu; Fri", 3, 9),
    "Law": (100, "Mon; Wed; Fri", 4, 9),
    "Ethics": (105, "", 0, 14),
    "Spanish": (30, "Mon; Tue; Wed", 2, 14),
}
PROGRAMMES = {
    "Nursing": ["Anatomy", "Biochemistry", "Pharmacology", "Ethics"],
    "Engineering": ["Mechanics", "Circuits", "Materials", "Drawing", "Statistics"],
    "Business": ["Economics", "Law", "Statistics", "Spanish"],
    "Public health": ["Anatomy", "Statistics", "Economics", "Ethics"],
}
RULES = [
    ("Anatomy", "before", "Pharmacology", "", "The second builds on the first"),
    ("Mechanics", "apart", "Materials", 2, "Time to reset the workshop"),
    ("Law", "different", "Ethics", "", "One examiner"),
]


def sheets() -> list[Sheet]:
    exams = [[exam, size, days] for exam, (size, days, *_) in EXAMS.items()]
    slots = [[day, start, *hall] for day in DAYS for start, hall in HALLS.items()]
    plan = [[exam, DAYS[day], time(hour)] for exam, (*_, day, hour) in EXAMS.items()]
    sits = [[programme, exam] for programme, exams in PROGRAMMES.items() for exam in exams]
    return [
        Sheet("Exams", "The exams of June 2027", ["Exam", "Candidates", "Allowed days"], exams),
        Sheet("Slots", "When and where", ["Date", "Start", "Hall", "Seats"], slots),
        Sheet("Programmes", "A programme's exams never share a slot", ["Programme", "Exam"], sits),
        Sheet("Rules", "Other rules", ["First", "Rule", "Second", "Gap", "Note"], RULES),
        Sheet("Published timetable", "As the students have it", ["Exam", "Date", "Start"], plan),
    ]
