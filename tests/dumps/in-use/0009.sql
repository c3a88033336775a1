PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE stored_networks (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name TEXT NOT NULL, 
	digest TEXT NOT NULL, 
	source TEXT NOT NULL, 
	left_out TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	variable_count INTEGER NOT NULL, 
	value_count INTEGER NOT NULL, 
	constraint_count INTEGER NOT NULL, 
	support_edge_count BIGINT NOT NULL, 
	ac_value_count INTEGER NOT NULL
, nouns TEXT, non_binary_count INTEGER DEFAULT '0' NOT NULL, details TEXT, extras TEXT);
INSERT INTO stored_networks VALUES(1,'exams','67921a3ad67ec2574a62e0bab88eccf675307706f805302719239c9d9c3174fc','exams.xlsx','[]','2026-12-25T15:08:01Z',12,82,27,1214,82,'["exam", "slot", ["2027-06-07 09:00", "2027-06-07 14:00", "2027-06-08 09:00", "2027-06-08 14:00", "2027-06-09 09:00", "2027-06-09 14:00", "2027-06-10 09:00", "2027-06-10 14:00", "2027-06-11 09:00", "2027-06-11 14:00"]]',10,'{"of_values": {"Start": {"09:00": ["2027-06-07 09:00", "2027-06-08 09:00", "2027-06-09 09:00", "2027-06-10 09:00", "2027-06-11 09:00"], "14:00": ["2027-06-07 14:00", "2027-06-08 14:00", "2027-06-09 14:00", "2027-06-10 14:00", "2027-06-11 14:00"]}, "Hall": {"Great Hall": ["2027-06-07 09:00", "2027-06-08 09:00", "2027-06-09 09:00", "2027-06-10 09:00", "2027-06-11 09:00"], "Gym": ["2027-06-07 14:00", "2027-06-08 14:00", "2027-06-09 14:00", "2027-06-10 14:00", "2027-06-11 14:00"]}, "Seats": {"300": ["2027-06-07 09:00", "2027-06-08 09:00", "2027-06-09 09:00", "2027-06-10 09:00", "2027-06-11 09:00"], "160": ["2027-06-07 14:00", "2027-06-08 14:00", "2027-06-09 14:00", "2027-06-10 14:00", "2027-06-11 14:00"]}}, "of_variables": {"Candidates": {"170": ["Anatomy"], "90": ["Biochemistry"], "130": ["Pharmacology"], "200": ["Statistics"], "80": ["Mechanics"], "70": ["Circuits"], "60": ["Materials"], "40": ["Drawing"], "160": ["Economics"], "100": ["Law"], "105": ["Ethics"], "30": ["Spanish"]}}, "bounds": {}, "plan": {"Anatomy": "2027-06-07 09:00", "Biochemistry": "2027-06-08 14:00", "Pharmacology": "2027-06-09 09:00", "Statistics": "2027-06-08 09:00", "Mechanics": "2027-06-09 14:00", "Circuits": "2027-06-09 09:00", "Materials": "2027-06-11 09:00", "Drawing": "2027-06-10 14:00", "Economics": "2027-06-10 09:00", "Law": "2027-06-11 09:00", "Ethics": "2027-06-07 14:00", "Spanish": "2027-06-09 14:00"}, "reading": {"tables": [{"table": "Exams", "kind": "domains", "summary": "domains: variables in ''Exam'', with their values in ''Allowed days'', and their sizes in ''Candidates'' (12 rows).", "row_count": 12, "columns": [{"letter": "A", "header": "Exam", "role": "variable", "evidence": "header"}, {"letter": "B", "header": "Candidates", "role": "size", "evidence": "header"}, {"letter": "C", "header": "Allowed days", "role": "values", "evidence": "header"}], "first_rows": [["Anatomy", "170", "Mon; Wed"], ["Biochemistry", "90", "Mon; Tue; Thu"], ["Pharmacology", "130", "Tue; Wed; Thu; Fri"]]}, {"table": "Slots", "kind": "values", "summary": "values, named by ''Date'' and ''Start'', with their seats in ''Seats'' (10 rows). Attributes: ''Hall''.", "row_count": 10, "columns": [{"letter": "A", "header": "Date", "role": "values", "evidence": "header"}, {"letter": "B", "header": "Start", "role": "values", "evidence": "header"}, {"letter": "C", "header": "Hall", "role": "attribute", "evidence": null}, {"letter": "D", "header": "Seats", "role": "seats", "evidence": "header"}], "first_rows": [["2027-06-07", "09:00", "Great Hall", "300"], ["2027-06-07", "14:00", "Gym", "160"], ["2027-06-08", "09:00", "Great Hall", "300"]]}, {"table": "Programmes", "kind": "groups", "summary": "groups: the variables in ''Exam'' of one ''Programme'' are all different (17 rows).", "row_count": 17, "columns": [{"letter": "A", "header": "Programme", "role": "group", "evidence": "header"}, {"letter": "B", "header": "Exam", "role": "variable", "evidence": "header"}], "first_rows": [["Nursing", "Anatomy"], ["Nursing", "Biochemistry"], ["Nursing", "Pharmacology"]]}, {"table": "Rules", "kind": "rules", "summary": "rules between ''First'' and ''Second'', by ''Rule'' and ''Gap'' (3 rows). Passed over: the column ''Note''.", "row_count": 3, "columns": [{"letter": "A", "header": "First", "role": "variable", "evidence": "header"}, {"letter": "B", "header": "Rule", "role": "rule", "evidence": "header"}, {"letter": "C", "header": "Second", "role": "other variable", "evidence": "header"}, {"letter": "D", "header": "Gap", "role": "gap", "evidence": "header"}, {"letter": "E", "header": "Note", "role": null, "evidence": null}], "first_rows": [["Anatomy", "before", "Pharmacology", "", "The second builds on the first"], ["Mechanics", "apart", "Materials", "2", "Time to reset the workshop"], ["Law", "different", "Ethics", "", "One examiner"]]}, {"table": "Published timetable", "kind": "plan", "summary": "a plan, which is no rule (12 rows).", "row_count": 12, "columns": [{"letter": "A", "header": "Exam", "role": "variable", "evidence": "header"}, {"letter": "B", "header": "Date", "role": "values", "evidence": "header"}, {"letter": "C", "header": "Start", "role": "values", "evidence": "header"}], "first_rows": [["Anatomy", "2027-06-07", "09:00"], ["Biochemistry", "2027-06-08", "14:00"], ["Pharmacology", "2027-06-09", "09:00"]]}], "warnings": [], "plan_fault": null, "doubts": [], "understood": ["12 exams and 4 programmes.", "27 pairs of exams share a programme or a rule, such as Anatomy and Biochemistry.", "10 slots, with a limit on seats; 9 exams cannot take them all.", "A plan for 12 of the exams."], "notes": [], "year": null, "minutes": {}, "slot_minutes": {}}}','{"rooms": {"use": "shared", "seats": {"Great Hall": 300, "Gym": 160}, "sizes": {"Anatomy": 170, "Biochemistry": 90, "Pharmacology": 130, "Statistics": 200, "Mechanics": 80, "Circuits": 70, "Materials": 60, "Drawing": 40, "Economics": 160, "Law": 100, "Ethics": 105, "Spanish": 30}, "slots": ["2027-06-07 09:00", "2027-06-07 14:00", "2027-06-08 09:00", "2027-06-08 14:00", "2027-06-09 09:00", "2027-06-09 14:00", "2027-06-10 09:00", "2027-06-10 14:00", "2027-06-11 09:00", "2027-06-11 14:00"], "closed": {"Great Hall": ["2027-06-07 14:00", "2027-06-08 14:00", "2027-06-09 14:00", "2027-06-10 14:00", "2027-06-11 14:00"], "Gym": ["2027-06-07 09:00", "2027-06-08 09:00", "2027-06-09 09:00", "2027-06-10 09:00", "2027-06-11 09:00"]}, "allowed": {}, "alone": [], "seats_in": [], "attributes": {}, "penalties": {}, "mixing_penalty": 0, "minutes": {}, "is_counted": true}}');
INSERT INTO stored_networks VALUES(2,'conference','f2eacdfd216dd8401826390101e63da1cf18154c24820d166a2c9f35e01112c5','conference.xlsx','[]','2026-12-25T15:08:01Z',10,62,10,324,62,'["talk", "slot", ["2027-09-16 09:00", "2027-09-16 09:30", "2027-09-16 10:00", "2027-09-16 11:00", "2027-09-16 11:30", "2027-09-16 12:00", "2027-09-16 14:00", "2027-09-16 14:30"]]',0,'{"of_values": {"Start": {"09:00": ["2027-09-16 09:00"], "09:30": ["2027-09-16 09:30"], "10:00": ["2027-09-16 10:00"], "11:00": ["2027-09-16 11:00"], "11:30": ["2027-09-16 11:30"], "12:00": ["2027-09-16 12:00"], "14:00": ["2027-09-16 14:00"], "14:30": ["2027-09-16 14:30"]}, "End": {"09:30": ["2027-09-16 09:00"], "10:00": ["2027-09-16 09:30"], "10:30": ["2027-09-16 10:00"], "11:30": ["2027-09-16 11:00"], "12:00": ["2027-09-16 11:30"], "12:30": ["2027-09-16 12:00"], "14:30": ["2027-09-16 14:00"], "15:00": ["2027-09-16 14:30"]}}, "of_variables": {"Speaker": {"Speaker A": ["Opening keynote", "Closing panel"], "Speaker B": ["Query planners", "Hands-on SQL"], "Speaker C": ["Column stores", "Threat models"], "Speaker D": ["Web fonts", "Passkeys"], "Speaker E": ["Forms that work"], "Speaker F": ["Testing clinic"]}, "Track": {"Plenary": ["Opening keynote", "Closing panel"], "Data": ["Query planners", "Column stores", "Hands-on SQL"], "Web": ["Web fonts", "Forms that work", "Testing clinic"], "Security": ["Threat models", "Passkeys"]}, "Minutes": {"60": ["Opening keynote", "Forms that work", "Testing clinic"], "30": ["Query planners", "Column stores", "Web fonts", "Threat models", "Passkeys", "Closing panel"], "90": ["Hands-on SQL"]}, "Audience": {"180": ["Opening keynote"], "70": ["Query planners"], "90": ["Column stores"], "35": ["Hands-on SQL"], "30": ["Web fonts"], "60": ["Forms that work"], "50": ["Testing clinic"], "120": ["Threat models"], "75": ["Passkeys"], "150": ["Closing panel"]}, "Needs tables": {"yes": ["Hands-on SQL", "Testing clinic"]}}, "bounds": {}, "plan": {"Opening keynote": "2027-09-16 09:00", "Query planners": "2027-09-16 09:00", "Column stores": "2027-09-16 10:00", "Hands-on SQL": "2027-09-16 11:00", "Web fonts": "2027-09-16 09:30", "Forms that work": "2027-09-16 11:00", "Testing clinic": "2027-09-16 14:00", "Threat models": "2027-09-16 11:30", "Passkeys": "2027-09-16 12:00", "Closing panel": "2027-09-16 14:30"}, "reading": {"tables": [{"table": "Talks", "kind": "domains", "summary": "variables in ''Talk'', and their sizes in ''Audience'', their lengths in ''Minutes'', the rooms that they need in ''Needs tables'' (10 rows). Attributes: ''Speaker'' and ''Track''.; and groups: the variables in ''Talk'' of one ''Speaker'' or ''Track'' are all different (10 rows).", "row_count": 10, "columns": [{"letter": "A", "header": "Talk", "role": "variable", "evidence": "header"}, {"letter": "B", "header": "Speaker", "role": "group", "evidence": "header"}, {"letter": "C", "header": "Track", "role": "group", "evidence": "header"}, {"letter": "D", "header": "Minutes", "role": "length", "evidence": "header"}, {"letter": "E", "header": "Audience", "role": "size", "evidence": "header"}, {"letter": "F", "header": "Needs tables", "role": "needs", "evidence": "header"}], "first_rows": [["Opening keynote", "Speaker A", "Plenary", "60", "180", ""], ["Query planners", "Speaker B", "Data", "30", "70", ""], ["Column stores", "Speaker C", "Data", "30", "90", ""]]}, {"table": "Speakers", "kind": "people", "summary": "the times when each ''Speaker'' is not free (2 rows).", "row_count": 2, "columns": [{"letter": "A", "header": "Speaker", "role": "person", "evidence": "header"}, {"letter": "B", "header": "Unavailable", "role": "unavailable", "evidence": "header"}], "first_rows": [["Speaker E", "14:00-15:00"], ["Speaker F", "09:00-10:30"]]}, {"table": "Slots", "kind": "values", "summary": "values, named by ''Date'' and ''Start'' (8 rows). Attributes: ''End''.", "row_count": 8, "columns": [{"letter": "A", "header": "Date", "role": "values", "evidence": "header"}, {"letter": "B", "header": "Start", "role": "values", "evidence": "header"}, {"letter": "C", "header": "End", "role": "attribute", "evidence": null}], "first_rows": [["2027-09-16", "09:00", "09:30"], ["2027-09-16", "09:30", "10:00"], ["2027-09-16", "10:00", "10:30"]]}, {"table": "Rooms", "kind": "rooms", "summary": "rooms, with their seats in ''Seats'', open as ''Closed'' says (3 rows). Attributes: ''Tables''.", "row_count": 3, "columns": [{"letter": "A", "header": "Room", "role": "room", "evidence": "header"}, {"letter": "B", "header": "Seats", "role": "seats", "evidence": "header"}, {"letter": "C", "header": "Tables", "role": "attribute", "evidence": null}, {"letter": "D", "header": "Closed", "role": "unavailable", "evidence": "header"}], "first_rows": [["Aula", "200", "", ""], ["Studio", "80", "yes", ""], ["Library", "40", "yes", "14:00-15:00"]]}, {"table": "Preferences", "kind": "rules", "summary": "rules for each two events of one person, in ''Rule'' (1 row).", "row_count": 1, "columns": [{"letter": "A", "header": "For each", "role": "for each", "evidence": "header"}, {"letter": "B", "header": "Rule", "role": "rule", "evidence": "header"}, {"letter": "C", "header": "Penalty", "role": "penalty", "evidence": "header"}], "first_rows": [["Speaker", "not in a row", "5"]]}, {"table": "Programme", "kind": "plan", "summary": "a plan, with its rooms in ''Room'', which is no rule (10 rows).", "row_count": 10, "columns": [{"letter": "A", "header": "Talk", "role": "variable", "evidence": "header"}, {"letter": "B", "header": "Date", "role": "values", "evidence": "header"}, {"letter": "C", "header": "Start", "role": "values", "evidence": "header"}, {"letter": "D", "header": "Room", "role": "room", "evidence": "header"}], "first_rows": [["Opening keynote", "2027-09-16", "09:00", "Aula"], ["Query planners", "2027-09-16", "09:00", "Studio"], ["Column stores", "2027-09-16", "10:00", "Aula"]]}], "warnings": [], "plan_fault": null, "doubts": [], "understood": ["10 talks, 6 speakers and 4 tracks.", "10 pairs of talks share a speaker or a track, such as Opening keynote and Closing panel.", "8 slots, with a limit on seats; 2 talks cannot take them all.", "3 rooms: each talk has one to itself; 4 talks can take more than one slot; 1 preference.", "A plan for 10 of the talks, with rooms."], "notes": [], "year": null, "minutes": {"Opening keynote": 60.0, "Query planners": 30.0, "Column stores": 30.0, "Hands-on SQL": 90.0, "Web fonts": 30.0, "Forms that work": 60.0, "Testing clinic": 60.0, "Threat models": 30.0, "Passkeys": 30.0, "Closing panel": 30.0}, "slot_minutes": {}}, "plan_rooms": {"Opening keynote": {"Aula": 180}, "Query planners": {"Studio": 70}, "Column stores": {"Aula": 90}, "Hands-on SQL": {"Library": 35}, "Web fonts": {"Library": 30}, "Forms that work": {"Studio": 60}, "Testing clinic": {"Studio": 50}, "Threat models": {"Aula": 120}, "Passkeys": {"Studio": 75}, "Closing panel": {"Aula": 150}}}','{"lengths": [[["Opening keynote"], ["2027-09-16 09:00", "2027-09-16 09:30", "2027-09-16 10:00", "2027-09-16 11:00", "2027-09-16 11:30", "2027-09-16 12:00", "2027-09-16 14:00", "2027-09-16 14:30"], [["2027-09-16 09:00", "2027-09-16 09:30"], ["2027-09-16 09:30", "2027-09-16 10:00"], ["2027-09-16 11:00", "2027-09-16 11:30"], ["2027-09-16 11:30", "2027-09-16 12:00"], ["2027-09-16 14:00", "2027-09-16 14:30"]]], [["Hands-on SQL"], ["2027-09-16 09:00", "2027-09-16 09:30", "2027-09-16 10:00", "2027-09-16 11:00", "2027-09-16 11:30", "2027-09-16 12:00", "2027-09-16 14:00", "2027-09-16 14:30"], [["2027-09-16 09:00", "2027-09-16 09:30", "2027-09-16 10:00"], ["2027-09-16 11:00", "2027-09-16 11:30", "2027-09-16 12:00"]]], [["Forms that work"], ["2027-09-16 09:00", "2027-09-16 09:30", "2027-09-16 10:00", "2027-09-16 11:00", "2027-09-16 11:30", "2027-09-16 12:00"], [["2027-09-16 09:00", "2027-09-16 09:30"], ["2027-09-16 09:30", "2027-09-16 10:00"], ["2027-09-16 11:00", "2027-09-16 11:30"], ["2027-09-16 11:30", "2027-09-16 12:00"]]], [["Testing clinic"], ["2027-09-16 11:00", "2027-09-16 11:30", "2027-09-16 12:00", "2027-09-16 14:00", "2027-09-16 14:30"], [["2027-09-16 11:00", "2027-09-16 11:30"], ["2027-09-16 11:30", "2027-09-16 12:00"], ["2027-09-16 14:00", "2027-09-16 14:30"]]]], "rooms": {"use": "own", "seats": {"Aula": 200, "Studio": 80, "Library": 40}, "sizes": {"Opening keynote": 180, "Query planners": 70, "Column stores": 90, "Hands-on SQL": 35, "Web fonts": 30, "Forms that work": 60, "Testing clinic": 50, "Threat models": 120, "Passkeys": 75, "Closing panel": 150}, "slots": ["2027-09-16 09:00", "2027-09-16 09:30", "2027-09-16 10:00", "2027-09-16 11:00", "2027-09-16 11:30", "2027-09-16 12:00", "2027-09-16 14:00", "2027-09-16 14:30"], "closed": {"Library": ["2027-09-16 14:00", "2027-09-16 14:30"]}, "allowed": {"Hands-on SQL": ["Studio", "Library"], "Testing clinic": ["Studio", "Library"]}, "alone": [], "seats_in": [], "attributes": {"Feature": {"Tables": ["Studio", "Library"]}}, "penalties": {}, "mixing_penalty": 0, "minutes": {}, "is_counted": false}, "preferences": {"list": [{"name": "two talks in a row", "penalty": 5, "people": "Speaker", "rule": "not in a row", "gap": 0}], "definitions": [], "days": [["2027-09-16 09:00", "2027-09-16 09:30", "2027-09-16 10:00", "2027-09-16 11:00", "2027-09-16 11:30", "2027-09-16 12:00", "2027-09-16 14:00", "2027-09-16 14:30"]]}, "people": "03301e417447acdeb4c7325c6a26726d01c3e555dc9462ab0850c005354b3533"}');
INSERT INTO stored_networks VALUES(3,'roster','2f8995482dd98df8085ab1be818d81f5d3afaa3e5c4880a493023270a0c046c5','roster.xlsx','[]','2026-12-25T15:08:01Z',98,284,91,686,284,'["duty", "shift", ["Early", "Late", "off"]]',98,'{"of_values": {"Kind": {"work": ["Early", "Late"], "no work": ["off"]}}, "of_variables": {"Nurse": {"Ada": ["Ada on 2027-03-01", "Ada on 2027-03-02", "Ada on 2027-03-03", "Ada on 2027-03-04", "Ada on 2027-03-05", "Ada on 2027-03-06", "Ada on 2027-03-07", "Ada on 2027-03-08", "Ada on 2027-03-09", "Ada on 2027-03-10", "Ada on 2027-03-11", "Ada on 2027-03-12", "Ada on 2027-03-13", "Ada on 2027-03-14"], "Bilal": ["Bilal on 2027-03-01", "Bilal on 2027-03-02", "Bilal on 2027-03-03", "Bilal on 2027-03-04", "Bilal on 2027-03-05", "Bilal on 2027-03-06", "Bilal on 2027-03-07", "Bilal on 2027-03-08", "Bilal on 2027-03-09", "Bilal on 2027-03-10", "Bilal on 2027-03-11", "Bilal on 2027-03-12", "Bilal on 2027-03-13", "Bilal on 2027-03-14"], "Cleo": ["Cleo on 2027-03-01", "Cleo on 2027-03-02", "Cleo on 2027-03-03", "Cleo on 2027-03-04", "Cleo on 2027-03-05", "Cleo on 2027-03-06", "Cleo on 2027-03-07", "Cleo on 2027-03-08", "Cleo on 2027-03-09", "Cleo on 2027-03-10", "Cleo on 2027-03-11", "Cleo on 2027-03-12", "Cleo on 2027-03-13", "Cleo on 2027-03-14"], "Dan": ["Dan on 2027-03-01", "Dan on 2027-03-02", "Dan on 2027-03-03", "Dan on 2027-03-04", "Dan on 2027-03-05", "Dan on 2027-03-06", "Dan on 2027-03-07", "Dan on 2027-03-08", "Dan on 2027-03-09", "Dan on 2027-03-10", "Dan on 2027-03-11", "Dan on 2027-03-12", "Dan on 2027-03-13", "Dan on 2027-03-14"], "Esme": ["Esme on 2027-03-01", "Esme on 2027-03-02", "Esme on 2027-03-03", "Esme on 2027-03-04", "Esme on 2027-03-05", "Esme on 2027-03-06", "Esme on 2027-03-07", "Esme on 2027-03-08", "Esme on 2027-03-09", "Esme on 2027-03-10", "Esme on 2027-03-11", "Esme on 2027-03-12", "Esme on 2027-03-13", "Esme on 2027-03-14"], "Femi": ["Femi on 2027-03-01", "Femi on 2027-03-02", "Femi on 2027-03-03", "Femi on 2027-03-04", "Femi on 2027-03-05", "Femi on 2027-03-06", "Femi on 2027-03-07", "Femi on 2027-03-08", "Femi on 2027-03-09", "Femi on 2027-03-10", "Femi on 2027-03-11", "Femi on 2027-03-12", "Femi on 2027-03-13", "Femi on 2027-03-14"], "Gita": ["Gita on 2027-03-01", "Gita on 2027-03-02", "Gita on 2027-03-03", "Gita on 2027-03-04", "Gita on 2027-03-05", "Gita on 2027-03-06", "Gita on 2027-03-07", "Gita on 2027-03-08", "Gita on 2027-03-09", "Gita on 2027-03-10", "Gita on 2027-03-11", "Gita on 2027-03-12", "Gita on 2027-03-13", "Gita on 2027-03-14"]}, "Day": {"2027-03-01": ["Ada on 2027-03-01", "Bilal on 2027-03-01", "Cleo on 2027-03-01", "Dan on 2027-03-01", "Esme on 2027-03-01", "Femi on 2027-03-01", "Gita on 2027-03-01"], "2027-03-02": ["Ada on 2027-03-02", "Bilal on 2027-03-02", "Cleo on 2027-03-02", "Dan on 2027-03-02", "Esme on 2027-03-02", "Femi on 2027-03-02", "Gita on 2027-03-02"], "2027-03-03": ["Ada on 2027-03-03", "Bilal on 2027-03-03", "Cleo on 2027-03-03", "Dan on 2027-03-03", "Esme on 2027-03-03", "Femi on 2027-03-03", "Gita on 2027-03-03"], "2027-03-04": ["Ada on 2027-03-04", "Bilal on 2027-03-04", "Cleo on 2027-03-04", "Dan on 2027-03-04", "Esme on 2027-03-04", "Femi on 2027-03-04", "Gita on 2027-03-04"], "2027-03-05": ["Ada on 2027-03-05", "Bilal on 2027-03-05", "Cleo on 2027-03-05", "Dan on 2027-03-05", "Esme on 2027-03-05", "Femi on 2027-03-05", "Gita on 2027-03-05"], "2027-03-06": ["Ada on 2027-03-06", "Bilal on 2027-03-06", "Cleo on 2027-03-06", "Dan on 2027-03-06", "Esme on 2027-03-06", "Femi on 2027-03-06", "Gita on 2027-03-06"], "2027-03-07": ["Ada on 2027-03-07", "Bilal on 2027-03-07", "Cleo on 2027-03-07", "Dan on 2027-03-07", "Esme on 2027-03-07", "Femi on 2027-03-07", "Gita on 2027-03-07"], "2027-03-08": ["Ada on 2027-03-08", "Bilal on 2027-03-08", "Cleo on 2027-03-08", "Dan on 2027-03-08", "Esme on 2027-03-08", "Femi on 2027-03-08", "Gita on 2027-03-08"], "2027-03-09": ["Ada on 2027-03-09", "Bilal on 2027-03-09", "Cleo on 2027-03-09", "Dan on 2027-03-09", "Esme on 2027-03-09", "Femi on 2027-03-09", "Gita on 2027-03-09"], "2027-03-10": ["Ada on 2027-03-10", "Bilal on 2027-03-10", "Cleo on 2027-03-10", "Dan on 2027-03-10", "Esme on 2027-03-10", "Femi on 2027-03-10", "Gita on 2027-03-10"], "2027-03-11": ["Ada on 2027-03-11", "Bilal on 2027-03-11", "Cleo on 2027-03-11", "Dan on 2027-03-11", "Esme on 2027-03-11", "Femi on 2027-03-11", "Gita on 2027-03-11"], "2027-03-12": ["Ada on 2027-03-12", "Bilal on 2027-03-12", "Cleo on 2027-03-12", "Dan on 2027-03-12", "Esme on 2027-03-12", "Femi on 2027-03-12", "Gita on 2027-03-12"], "2027-03-13": ["Ada on 2027-03-13", "Bilal on 2027-03-13", "Cleo on 2027-03-13", "Dan on 2027-03-13", "Esme on 2027-03-13", "Femi on 2027-03-13", "Gita on 2027-03-13"], "2027-03-14": ["Ada on 2027-03-14", "Bilal on 2027-03-14", "Cleo on 2027-03-14", "Dan on 2027-03-14", "Esme on 2027-03-14", "Femi on 2027-03-14", "Gita on 2027-03-14"]}, "Week": {"week 1": ["Ada on 2027-03-01", "Ada on 2027-03-02", "Ada on 2027-03-03", "Ada on 2027-03-04", "Ada on 2027-03-05", "Ada on 2027-03-06", "Ada on 2027-03-07", "Bilal on 2027-03-01", "Bilal on 2027-03-02", "Bilal on 2027-03-03", "Bilal on 2027-03-04", "Bilal on 2027-03-05", "Bilal on 2027-03-06", "Bilal on 2027-03-07", "Cleo on 2027-03-01", "Cleo on 2027-03-02", "Cleo on 2027-03-03", "Cleo on 2027-03-04", "Cleo on 2027-03-05", "Cleo on 2027-03-06", "Cleo on 2027-03-07", "Dan on 2027-03-01", "Dan on 2027-03-02", "Dan on 2027-03-03", "Dan on 2027-03-04", "Dan on 2027-03-05", "Dan on 2027-03-06", "Dan on 2027-03-07", "Esme on 2027-03-01", "Esme on 2027-03-02", "Esme on 2027-03-03", "Esme on 2027-03-04", "Esme on 2027-03-05", "Esme on 2027-03-06", "Esme on 2027-03-07", "Femi on 2027-03-01", "Femi on 2027-03-02", "Femi on 2027-03-03", "Femi on 2027-03-04", "Femi on 2027-03-05", "Femi on 2027-03-06", "Femi on 2027-03-07", "Gita on 2027-03-01", "Gita on 2027-03-02", "Gita on 2027-03-03", "Gita on 2027-03-04", "Gita on 2027-03-05", "Gita on 2027-03-06", "Gita on 2027-03-07"], "week 2": ["Ada on 2027-03-08", "Ada on 2027-03-09", "Ada on 2027-03-10", "Ada on 2027-03-11", "Ada on 2027-03-12", "Ada on 2027-03-13", "Ada on 2027-03-14", "Bilal on 2027-03-08", "Bilal on 2027-03-09", "Bilal on 2027-03-10", "Bilal on 2027-03-11", "Bilal on 2027-03-12", "Bilal on 2027-03-13", "Bilal on 2027-03-14", "Cleo on 2027-03-08", "Cleo on 2027-03-09", "Cleo on 2027-03-10", "Cleo on 2027-03-11", "Cleo on 2027-03-12", "Cleo on 2027-03-13", "Cleo on 2027-03-14", "Dan on 2027-03-08", "Dan on 2027-03-09", "Dan on 2027-03-10", "Dan on 2027-03-11", "Dan on 2027-03-12", "Dan on 2027-03-13", "Dan on 2027-03-14", "Esme on 2027-03-08", "Esme on 2027-03-09", "Esme on 2027-03-10", "Esme on 2027-03-11", "Esme on 2027-03-12", "Esme on 2027-03-13", "Esme on 2027-03-14", "Femi on 2027-03-08", "Femi on 2027-03-09", "Femi on 2027-03-10", "Femi on 2027-03-11", "Femi on 2027-03-12", "Femi on 2027-03-13", "Femi on 2027-03-14", "Gita on 2027-03-08", "Gita on 2027-03-09", "Gita on 2027-03-10", "Gita on 2027-03-11", "Gita on 2027-03-12", "Gita on 2027-03-13", "Gita on 2027-03-14"]}, "Weekday": {"Monday": ["Ada on 2027-03-01", "Ada on 2027-03-08", "Bilal on 2027-03-01", "Bilal on 2027-03-08", "Cleo on 2027-03-01", "Cleo on 2027-03-08", "Dan on 2027-03-01", "Dan on 2027-03-08", "Esme on 2027-03-01", "Esme on 2027-03-08", "Femi on 2027-03-01", "Femi on 2027-03-08", "Gita on 2027-03-01", "Gita on 2027-03-08"], "Tuesday": ["Ada on 2027-03-02", "Ada on 2027-03-09", "Bilal on 2027-03-02", "Bilal on 2027-03-09", "Cleo on 2027-03-02", "Cleo on 2027-03-09", "Dan on 2027-03-02", "Dan on 2027-03-09", "Esme on 2027-03-02", "Esme on 2027-03-09", "Femi on 2027-03-02", "Femi on 2027-03-09", "Gita on 2027-03-02", "Gita on 2027-03-09"], "Wednesday": ["Ada on 2027-03-03", "Ada on 2027-03-10", "Bilal on 2027-03-03", "Bilal on 2027-03-10", "Cleo on 2027-03-03", "Cleo on 2027-03-10", "Dan on 2027-03-03", "Dan on 2027-03-10", "Esme on 2027-03-03", "Esme on 2027-03-10", "Femi on 2027-03-03", "Femi on 2027-03-10", "Gita on 2027-03-03", "Gita on 2027-03-10"], "Thursday": ["Ada on 2027-03-04", "Ada on 2027-03-11", "Bilal on 2027-03-04", "Bilal on 2027-03-11", "Cleo on 2027-03-04", "Cleo on 2027-03-11", "Dan on 2027-03-04", "Dan on 2027-03-11", "Esme on 2027-03-04", "Esme on 2027-03-11", "Femi on 2027-03-04", "Femi on 2027-03-11", "Gita on 2027-03-04", "Gita on 2027-03-11"], "Friday": ["Ada on 2027-03-05", "Ada on 2027-03-12", "Bilal on 2027-03-05", "Bilal on 2027-03-12", "Cleo on 2027-03-05", "Cleo on 2027-03-12", "Dan on 2027-03-05", "Dan on 2027-03-12", "Esme on 2027-03-05", "Esme on 2027-03-12", "Femi on 2027-03-05", "Femi on 2027-03-12", "Gita on 2027-03-05", "Gita on 2027-03-12"], "Saturday": ["Ada on 2027-03-06", "Ada on 2027-03-13", "Bilal on 2027-03-06", "Bilal on 2027-03-13", "Cleo on 2027-03-06", "Cleo on 2027-03-13", "Dan on 2027-03-06", "Dan on 2027-03-13", "Esme on 2027-03-06", "Esme on 2027-03-13", "Femi on 2027-03-06", "Femi on 2027-03-13", "Gita on 2027-03-06", "Gita on 2027-03-13"], "Sunday": ["Ada on 2027-03-07", "Ada on 2027-03-14", "Bilal on 2027-03-07", "Bilal on 2027-03-14", "Cleo on 2027-03-07", "Cleo on 2027-03-14", "Dan on 2027-03-07", "Dan on 2027-03-14", "Esme on 2027-03-07", "Esme on 2027-03-14", "Femi on 2027-03-07", "Femi on 2027-03-14", "Gita on 2027-03-07", "Gita on 2027-03-14"]}}, "bounds": {}, "plan": {"Ada on 2027-03-01": "Early", "Ada on 2027-03-02": "Early", "Ada on 2027-03-03": "Late", "Ada on 2027-03-04": "Late", "Ada on 2027-03-05": "off", "Ada on 2027-03-06": "off", "Ada on 2027-03-07": "off", "Ada on 2027-03-08": "Early", "Ada on 2027-03-09": "Early", "Ada on 2027-03-10": "Late", "Ada on 2027-03-11": "Late", "Ada on 2027-03-12": "off", "Ada on 2027-03-13": "off", "Ada on 2027-03-14": "off", "Bilal on 2027-03-01": "off", "Bilal on 2027-03-02": "Early", "Bilal on 2027-03-03": "Early", "Bilal on 2027-03-04": "Late", "Bilal on 2027-03-05": "Late", "Bilal on 2027-03-06": "off", "Bilal on 2027-03-07": "off", "Bilal on 2027-03-08": "off", "Bilal on 2027-03-09": "Early", "Bilal on 2027-03-10": "Early", "Bilal on 2027-03-11": "Late", "Bilal on 2027-03-12": "Late", "Bilal on 2027-03-13": "off", "Bilal on 2027-03-14": "off", "Cleo on 2027-03-01": "off", "Cleo on 2027-03-02": "off", "Cleo on 2027-03-03": "Early", "Cleo on 2027-03-04": "Early", "Cleo on 2027-03-05": "Late", "Cleo on 2027-03-06": "Late", "Cleo on 2027-03-07": "off", "Cleo on 2027-03-08": "off", "Cleo on 2027-03-09": "off", "Cleo on 2027-03-10": "Early", "Cleo on 2027-03-11": "Early", "Cleo on 2027-03-12": "Late", "Cleo on 2027-03-13": "Late", "Cleo on 2027-03-14": "off", "Dan on 2027-03-01": "off", "Dan on 2027-03-02": "off", "Dan on 2027-03-03": "off", "Dan on 2027-03-04": "Early", "Dan on 2027-03-05": "Early", "Dan on 2027-03-06": "Late", "Dan on 2027-03-07": "Late", "Dan on 2027-03-08": "off", "Dan on 2027-03-09": "off", "Dan on 2027-03-10": "off", "Dan on 2027-03-11": "Early", "Dan on 2027-03-12": "Early", "Dan on 2027-03-13": "Late", "Dan on 2027-03-14": "Late", "Esme on 2027-03-01": "Late", "Esme on 2027-03-02": "off", "Esme on 2027-03-03": "off", "Esme on 2027-03-04": "off", "Esme on 2027-03-05": "Early", "Esme on 2027-03-06": "Early", "Esme on 2027-03-07": "Late", "Esme on 2027-03-08": "Late", "Esme on 2027-03-09": "off", "Esme on 2027-03-10": "off", "Esme on 2027-03-11": "off", "Esme on 2027-03-12": "Early", "Esme on 2027-03-13": "Early", "Esme on 2027-03-14": "Late", "Femi on 2027-03-01": "Late", "Femi on 2027-03-02": "Late", "Femi on 2027-03-03": "off", "Femi on 2027-03-04": "off", "Femi on 2027-03-05": "off", "Femi on 2027-03-06": "Early", "Femi on 2027-03-07": "Early", "Femi on 2027-03-08": "Late", "Femi on 2027-03-09": "Late", "Femi on 2027-03-10": "off", "Femi on 2027-03-11": "off", "Femi on 2027-03-12": "off", "Femi on 2027-03-13": "Early", "Femi on 2027-03-14": "Early", "Gita on 2027-03-01": "Early", "Gita on 2027-03-02": "Late", "Gita on 2027-03-03": "Late", "Gita on 2027-03-04": "off", "Gita on 2027-03-05": "off", "Gita on 2027-03-06": "off", "Gita on 2027-03-07": "Early", "Gita on 2027-03-08": "Early", "Gita on 2027-03-09": "Late", "Gita on 2027-03-10": "Late", "Gita on 2027-03-11": "off", "Gita on 2027-03-12": "off", "Gita on 2027-03-13": "off", "Gita on 2027-03-14": "Early"}, "reading": {"tables": [{"table": "Roster", "kind": "roster", "summary": "a roster, whose shifts are the plan (7 rows).", "row_count": 7, "columns": [{"letter": "A", "header": "Nurse", "role": "person", "evidence": "header"}, {"letter": "B", "header": "2027-03-01", "role": "grid", "evidence": "entries"}, {"letter": "C", "header": "2027-03-02", "role": "grid", "evidence": "entries"}, {"letter": "D", "header": "2027-03-03", "role": "grid", "evidence": "entries"}, {"letter": "E", "header": "2027-03-04", "role": "grid", "evidence": "entries"}, {"letter": "F", "header": "2027-03-05", "role": "grid", "evidence": "entries"}, {"letter": "G", "header": "2027-03-06", "role": "grid", "evidence": "entries"}, {"letter": "H", "header": "2027-03-07", "role": "grid", "evidence": "entries"}, {"letter": "I", "header": "2027-03-08", "role": "grid", "evidence": "entries"}, {"letter": "J", "header": "2027-03-09", "role": "grid", "evidence": "entries"}, {"letter": "K", "header": "2027-03-10", "role": "grid", "evidence": "entries"}, {"letter": "L", "header": "2027-03-11", "role": "grid", "evidence": "entries"}, {"letter": "M", "header": "2027-03-12", "role": "grid", "evidence": "entries"}, {"letter": "N", "header": "2027-03-13", "role": "grid", "evidence": "entries"}, {"letter": "O", "header": "2027-03-14", "role": "grid", "evidence": "entries"}], "first_rows": [["Ada", "Early", "Early", "Late", "Late", "off", "off", "off", "Early", "Early", "Late", "Late", "off", "off", "off"], ["Bilal", "off", "Early", "Early", "Late", "Late", "off", "off", "off", "Early", "Early", "Late", "Late", "off", "off"], ["Cleo", "off", "off", "Early", "Early", "Late", "Late", "off", "off", "off", "Early", "Early", "Late", "Late", "off"]]}, {"table": "Staff", "kind": "people", "summary": "each person''s limits, in ''Days off'', ''Max shifts'' and ''Max in a row'' (7 rows).", "row_count": 7, "columns": [{"letter": "A", "header": "Nurse", "role": "person", "evidence": "header"}, {"letter": "B", "header": "Max shifts", "role": "at most", "evidence": "header"}, {"letter": "C", "header": "Max in a row", "role": "in a row", "evidence": "header"}, {"letter": "D", "header": "Days off", "role": "unavailable", "evidence": "header"}], "first_rows": [["Ada", "10", "5", "6 March; 7 March"], ["Bilal", "10", "5", ""], ["Cleo", "10", "5", "Monday"]]}, {"table": "Cover", "kind": "cover", "summary": "cover: the fewest who must work each shift (28 rows).", "row_count": 28, "columns": [{"letter": "A", "header": "Date", "role": "day", "evidence": "header"}, {"letter": "B", "header": "Shift", "role": "values", "evidence": "header"}, {"letter": "C", "header": "Needed", "role": "at least", "evidence": "header"}], "first_rows": [["2027-03-01", "Early", "2"], ["2027-03-01", "Late", "2"], ["2027-03-02", "Early", "2"]]}, {"table": "Forbidden runs", "kind": "rules", "summary": "runs of shifts that nobody may work (1 row).", "row_count": 1, "columns": [{"letter": "A", "header": "Shift", "role": "rule", "evidence": "header"}, {"letter": "B", "header": "Next day", "role": "rule", "evidence": "header"}], "first_rows": [["Late", "Early"]]}], "warnings": [], "plan_fault": null, "doubts": [], "understood": ["A roster of 7 people over 14 days, from 2027-03-01 to 2027-03-14.", "Worked: Early and Late. Not worked: off.", "It has cover, limits on each person''s shifts and forbidden runs."], "notes": [], "year": null, "minutes": {}, "slot_minutes": {}}}',NULL);
CREATE TABLE stored_values (
	network INTEGER NOT NULL, 
	domain INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	value TEXT NOT NULL, 
	is_integer INTEGER NOT NULL, 
	PRIMARY KEY (network, domain, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_values VALUES(1,0,0,'2027-06-07 09:00',0);
INSERT INTO stored_values VALUES(1,0,1,'2027-06-07 14:00',0);
INSERT INTO stored_values VALUES(1,0,2,'2027-06-09 09:00',0);
INSERT INTO stored_values VALUES(1,0,3,'2027-06-09 14:00',0);
INSERT INTO stored_values VALUES(1,1,0,'2027-06-07 09:00',0);
INSERT INTO stored_values VALUES(1,1,1,'2027-06-07 14:00',0);
INSERT INTO stored_values VALUES(1,1,2,'2027-06-08 09:00',0);
INSERT INTO stored_values VALUES(1,1,3,'2027-06-08 14:00',0);
INSERT INTO stored_values VALUES(1,1,4,'2027-06-10 09:00',0);
INSERT INTO stored_values VALUES(1,1,5,'2027-06-10 14:00',0);
INSERT INTO stored_values VALUES(1,2,0,'2027-06-08 09:00',0);
INSERT INTO stored_values VALUES(1,2,1,'2027-06-08 14:00',0);
INSERT INTO stored_values VALUES(1,2,2,'2027-06-09 09:00',0);
INSERT INTO stored_values VALUES(1,2,3,'2027-06-09 14:00',0);
INSERT INTO stored_values VALUES(1,2,4,'2027-06-10 09:00',0);
INSERT INTO stored_values VALUES(1,2,5,'2027-06-10 14:00',0);
INSERT INTO stored_values VALUES(1,2,6,'2027-06-11 09:00',0);
INSERT INTO stored_values VALUES(1,2,7,'2027-06-11 14:00',0);
INSERT INTO stored_values VALUES(1,3,0,'2027-06-07 09:00',0);
INSERT INTO stored_values VALUES(1,3,1,'2027-06-07 14:00',0);
INSERT INTO stored_values VALUES(1,3,2,'2027-06-08 09:00',0);
INSERT INTO stored_values VALUES(1,3,3,'2027-06-08 14:00',0);
INSERT INTO stored_values VALUES(1,3,4,'2027-06-09 09:00',0);
INSERT INTO stored_values VALUES(1,3,5,'2027-06-09 14:00',0);
INSERT INTO stored_values VALUES(1,3,6,'2027-06-10 09:00',0);
INSERT INTO stored_values VALUES(1,3,7,'2027-06-10 14:00',0);
INSERT INTO stored_values VALUES(1,3,8,'2027-06-11 09:00',0);
INSERT INTO stored_values VALUES(1,3,9,'2027-06-11 14:00',0);
INSERT INTO stored_values VALUES(1,4,0,'2027-06-07 09:00',0);
INSERT INTO stored_values VALUES(1,4,1,'2027-06-07 14:00',0);
INSERT INTO stored_values VALUES(1,4,2,'2027-06-09 09:00',0);
INSERT INTO stored_values VALUES(1,4,3,'2027-06-09 14:00',0);
INSERT INTO stored_values VALUES(1,4,4,'2027-06-10 09:00',0);
INSERT INTO stored_values VALUES(1,4,5,'2027-06-10 14:00',0);
INSERT INTO stored_values VALUES(1,5,0,'2027-06-09 09:00',0);
INSERT INTO stored_values VALUES(1,5,1,'2027-06-09 14:00',0);
INSERT INTO stored_values VALUES(1,5,2,'2027-06-10 09:00',0);
INSERT INTO stored_values VALUES(1,5,3,'2027-06-10 14:00',0);
INSERT INTO stored_values VALUES(1,6,0,'2027-06-07 09:00',0);
INSERT INTO stored_values VALUES(1,6,1,'2027-06-07 14:00',0);
INSERT INTO stored_values VALUES(1,6,2,'2027-06-10 09:00',0);
INSERT INTO stored_values VALUES(1,6,3,'2027-06-10 14:00',0);
INSERT INTO stored_values VALUES(1,6,4,'2027-06-11 09:00',0);
INSERT INTO stored_values VALUES(1,6,5,'2027-06-11 14:00',0);
INSERT INTO stored_values VALUES(1,7,0,'2027-06-08 09:00',0);
INSERT INTO stored_values VALUES(1,7,1,'2027-06-08 14:00',0);
INSERT INTO stored_values VALUES(1,7,2,'2027-06-10 09:00',0);
INSERT INTO stored_values VALUES(1,7,3,'2027-06-10 14:00',0);
INSERT INTO stored_values VALUES(1,7,4,'2027-06-11 09:00',0);
INSERT INTO stored_values VALUES(1,7,5,'2027-06-11 14:00',0);
INSERT INTO stored_values VALUES(1,8,0,'2027-06-07 09:00',0);
INSERT INTO stored_values VALUES(1,8,1,'2027-06-07 14:00',0);
INSERT INTO stored_values VALUES(1,8,2,'2027-06-09 09:00',0);
INSERT INTO stored_values VALUES(1,8,3,'2027-06-09 14:00',0);
INSERT INTO stored_values VALUES(1,8,4,'2027-06-11 09:00',0);
INSERT INTO stored_values VALUES(1,8,5,'2027-06-11 14:00',0);
INSERT INTO stored_values VALUES(1,9,0,'2027-06-07 09:00',0);
INSERT INTO stored_values VALUES(1,9,1,'2027-06-07 14:00',0);
INSERT INTO stored_values VALUES(1,9,2,'2027-06-08 09:00',0);
INSERT INTO stored_values VALUES(1,9,3,'2027-06-08 14:00',0);
INSERT INTO stored_values VALUES(1,9,4,'2027-06-09 09:00',0);
INSERT INTO stored_values VALUES(1,9,5,'2027-06-09 14:00',0);
INSERT INTO stored_values VALUES(2,0,0,'2027-09-16 09:00',0);
INSERT INTO stored_values VALUES(2,0,1,'2027-09-16 09:30',0);
INSERT INTO stored_values VALUES(2,0,2,'2027-09-16 11:00',0);
INSERT INTO stored_values VALUES(2,0,3,'2027-09-16 11:30',0);
INSERT INTO stored_values VALUES(2,0,4,'2027-09-16 14:00',0);
INSERT INTO stored_values VALUES(2,1,0,'2027-09-16 09:00',0);
INSERT INTO stored_values VALUES(2,1,1,'2027-09-16 09:30',0);
INSERT INTO stored_values VALUES(2,1,2,'2027-09-16 10:00',0);
INSERT INTO stored_values VALUES(2,1,3,'2027-09-16 11:00',0);
INSERT INTO stored_values VALUES(2,1,4,'2027-09-16 11:30',0);
INSERT INTO stored_values VALUES(2,1,5,'2027-09-16 12:00',0);
INSERT INTO stored_values VALUES(2,1,6,'2027-09-16 14:00',0);
INSERT INTO stored_values VALUES(2,1,7,'2027-09-16 14:30',0);
INSERT INTO stored_values VALUES(2,2,0,'2027-09-16 09:00',0);
INSERT INTO stored_values VALUES(2,2,1,'2027-09-16 11:00',0);
INSERT INTO stored_values VALUES(2,3,0,'2027-09-16 09:00',0);
INSERT INTO stored_values VALUES(2,3,1,'2027-09-16 09:30',0);
INSERT INTO stored_values VALUES(2,3,2,'2027-09-16 11:00',0);
INSERT INTO stored_values VALUES(2,3,3,'2027-09-16 11:30',0);
INSERT INTO stored_values VALUES(2,4,0,'2027-09-16 11:00',0);
INSERT INTO stored_values VALUES(2,4,1,'2027-09-16 11:30',0);
INSERT INTO stored_values VALUES(2,4,2,'2027-09-16 14:00',0);
INSERT INTO stored_values VALUES(3,0,0,'Early',0);
INSERT INTO stored_values VALUES(3,0,1,'Late',0);
INSERT INTO stored_values VALUES(3,0,2,'off',0);
INSERT INTO stored_values VALUES(3,1,0,'off',0);
CREATE TABLE stored_variables (
	network INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	domain INTEGER NOT NULL, 
	size INTEGER NOT NULL, 
	PRIMARY KEY (network, variable), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_variables VALUES(1,0,'Anatomy',0,4);
INSERT INTO stored_variables VALUES(1,1,'Biochemistry',1,6);
INSERT INTO stored_variables VALUES(1,2,'Pharmacology',2,8);
INSERT INTO stored_variables VALUES(1,3,'Statistics',3,10);
INSERT INTO stored_variables VALUES(1,4,'Mechanics',4,6);
INSERT INTO stored_variables VALUES(1,5,'Circuits',5,4);
INSERT INTO stored_variables VALUES(1,6,'Materials',3,10);
INSERT INTO stored_variables VALUES(1,7,'Drawing',6,6);
INSERT INTO stored_variables VALUES(1,8,'Economics',7,6);
INSERT INTO stored_variables VALUES(1,9,'Law',8,6);
INSERT INTO stored_variables VALUES(1,10,'Ethics',3,10);
INSERT INTO stored_variables VALUES(1,11,'Spanish',9,6);
INSERT INTO stored_variables VALUES(2,0,'Opening keynote',0,5);
INSERT INTO stored_variables VALUES(2,1,'Query planners',1,8);
INSERT INTO stored_variables VALUES(2,2,'Column stores',1,8);
INSERT INTO stored_variables VALUES(2,3,'Hands-on SQL',2,2);
INSERT INTO stored_variables VALUES(2,4,'Web fonts',1,8);
INSERT INTO stored_variables VALUES(2,5,'Forms that work',3,4);
INSERT INTO stored_variables VALUES(2,6,'Testing clinic',4,3);
INSERT INTO stored_variables VALUES(2,7,'Threat models',1,8);
INSERT INTO stored_variables VALUES(2,8,'Passkeys',1,8);
INSERT INTO stored_variables VALUES(2,9,'Closing panel',1,8);
INSERT INTO stored_variables VALUES(3,0,'Ada on 2027-03-01',0,3);
INSERT INTO stored_variables VALUES(3,1,'Ada on 2027-03-02',0,3);
INSERT INTO stored_variables VALUES(3,2,'Ada on 2027-03-03',0,3);
INSERT INTO stored_variables VALUES(3,3,'Ada on 2027-03-04',0,3);
INSERT INTO stored_variables VALUES(3,4,'Ada on 2027-03-05',0,3);
INSERT INTO stored_variables VALUES(3,5,'Ada on 2027-03-06',1,1);
INSERT INTO stored_variables VALUES(3,6,'Ada on 2027-03-07',1,1);
INSERT INTO stored_variables VALUES(3,7,'Ada on 2027-03-08',0,3);
INSERT INTO stored_variables VALUES(3,8,'Ada on 2027-03-09',0,3);
INSERT INTO stored_variables VALUES(3,9,'Ada on 2027-03-10',0,3);
INSERT INTO stored_variables VALUES(3,10,'Ada on 2027-03-11',0,3);
INSERT INTO stored_variables VALUES(3,11,'Ada on 2027-03-12',0,3);
INSERT INTO stored_variables VALUES(3,12,'Ada on 2027-03-13',0,3);
INSERT INTO stored_variables VALUES(3,13,'Ada on 2027-03-14',0,3);
INSERT INTO stored_variables VALUES(3,14,'Bilal on 2027-03-01',0,3);
INSERT INTO stored_variables VALUES(3,15,'Bilal on 2027-03-02',0,3);
INSERT INTO stored_variables VALUES(3,16,'Bilal on 2027-03-03',0,3);
INSERT INTO stored_variables VALUES(3,17,'Bilal on 2027-03-04',0,3);
INSERT INTO stored_variables VALUES(3,18,'Bilal on 2027-03-05',0,3);
INSERT INTO stored_variables VALUES(3,19,'Bilal on 2027-03-06',0,3);
INSERT INTO stored_variables VALUES(3,20,'Bilal on 2027-03-07',0,3);
INSERT INTO stored_variables VALUES(3,21,'Bilal on 2027-03-08',0,3);
INSERT INTO stored_variables VALUES(3,22,'Bilal on 2027-03-09',0,3);
INSERT INTO stored_variables VALUES(3,23,'Bilal on 2027-03-10',0,3);
INSERT INTO stored_variables VALUES(3,24,'Bilal on 2027-03-11',0,3);
INSERT INTO stored_variables VALUES(3,25,'Bilal on 2027-03-12',0,3);
INSERT INTO stored_variables VALUES(3,26,'Bilal on 2027-03-13',0,3);
INSERT INTO stored_variables VALUES(3,27,'Bilal on 2027-03-14',0,3);
INSERT INTO stored_variables VALUES(3,28,'Cleo on 2027-03-01',1,1);
INSERT INTO stored_variables VALUES(3,29,'Cleo on 2027-03-02',0,3);
INSERT INTO stored_variables VALUES(3,30,'Cleo on 2027-03-03',0,3);
INSERT INTO stored_variables VALUES(3,31,'Cleo on 2027-03-04',0,3);
INSERT INTO stored_variables VALUES(3,32,'Cleo on 2027-03-05',0,3);
INSERT INTO stored_variables VALUES(3,33,'Cleo on 2027-03-06',0,3);
INSERT INTO stored_variables VALUES(3,34,'Cleo on 2027-03-07',0,3);
INSERT INTO stored_variables VALUES(3,35,'Cleo on 2027-03-08',1,1);
INSERT INTO stored_variables VALUES(3,36,'Cleo on 2027-03-09',0,3);
INSERT INTO stored_variables VALUES(3,37,'Cleo on 2027-03-10',0,3);
INSERT INTO stored_variables VALUES(3,38,'Cleo on 2027-03-11',0,3);
INSERT INTO stored_variables VALUES(3,39,'Cleo on 2027-03-12',0,3);
INSERT INTO stored_variables VALUES(3,40,'Cleo on 2027-03-13',0,3);
INSERT INTO stored_variables VALUES(3,41,'Cleo on 2027-03-14',0,3);
INSERT INTO stored_variables VALUES(3,42,'Dan on 2027-03-01',0,3);
INSERT INTO stored_variables VALUES(3,43,'Dan on 2027-03-02',0,3);
INSERT INTO stored_variables VALUES(3,44,'Dan on 2027-03-03',0,3);
INSERT INTO stored_variables VALUES(3,45,'Dan on 2027-03-04',0,3);
INSERT INTO stored_variables VALUES(3,46,'Dan on 2027-03-05',0,3);
INSERT INTO stored_variables VALUES(3,47,'Dan on 2027-03-06',0,3);
INSERT INTO stored_variables VALUES(3,48,'Dan on 2027-03-07',0,3);
INSERT INTO stored_variables VALUES(3,49,'Dan on 2027-03-08',0,3);
INSERT INTO stored_variables VALUES(3,50,'Dan on 2027-03-09',0,3);
INSERT INTO stored_variables VALUES(3,51,'Dan on 2027-03-10',0,3);
INSERT INTO stored_variables VALUES(3,52,'Dan on 2027-03-11',0,3);
INSERT INTO stored_variables VALUES(3,53,'Dan on 2027-03-12',0,3);
INSERT INTO stored_variables VALUES(3,54,'Dan on 2027-03-13',0,3);
INSERT INTO stored_variables VALUES(3,55,'Dan on 2027-03-14',0,3);
INSERT INTO stored_variables VALUES(3,56,'Esme on 2027-03-01',0,3);
INSERT INTO stored_variables VALUES(3,57,'Esme on 2027-03-02',0,3);
INSERT INTO stored_variables VALUES(3,58,'Esme on 2027-03-03',0,3);
INSERT INTO stored_variables VALUES(3,59,'Esme on 2027-03-04',0,3);
INSERT INTO stored_variables VALUES(3,60,'Esme on 2027-03-05',0,3);
INSERT INTO stored_variables VALUES(3,61,'Esme on 2027-03-06',0,3);
INSERT INTO stored_variables VALUES(3,62,'Esme on 2027-03-07',0,3);
INSERT INTO stored_variables VALUES(3,63,'Esme on 2027-03-08',0,3);
INSERT INTO stored_variables VALUES(3,64,'Esme on 2027-03-09',0,3);
INSERT INTO stored_variables VALUES(3,65,'Esme on 2027-03-10',1,1);
INSERT INTO stored_variables VALUES(3,66,'Esme on 2027-03-11',0,3);
INSERT INTO stored_variables VALUES(3,67,'Esme on 2027-03-12',0,3);
INSERT INTO stored_variables VALUES(3,68,'Esme on 2027-03-13',0,3);
INSERT INTO stored_variables VALUES(3,69,'Esme on 2027-03-14',0,3);
INSERT INTO stored_variables VALUES(3,70,'Femi on 2027-03-01',0,3);
INSERT INTO stored_variables VALUES(3,71,'Femi on 2027-03-02',0,3);
INSERT INTO stored_variables VALUES(3,72,'Femi on 2027-03-03',0,3);
INSERT INTO stored_variables VALUES(3,73,'Femi on 2027-03-04',0,3);
INSERT INTO stored_variables VALUES(3,74,'Femi on 2027-03-05',0,3);
INSERT INTO stored_variables VALUES(3,75,'Femi on 2027-03-06',0,3);
INSERT INTO stored_variables VALUES(3,76,'Femi on 2027-03-07',0,3);
INSERT INTO stored_variables VALUES(3,77,'Femi on 2027-03-08',0,3);
INSERT INTO stored_variables VALUES(3,78,'Femi on 2027-03-09',0,3);
INSERT INTO stored_variables VALUES(3,79,'Femi on 2027-03-10',0,3);
INSERT INTO stored_variables VALUES(3,80,'Femi on 2027-03-11',0,3);
INSERT INTO stored_variables VALUES(3,81,'Femi on 2027-03-12',0,3);
INSERT INTO stored_variables VALUES(3,82,'Femi on 2027-03-13',0,3);
INSERT INTO stored_variables VALUES(3,83,'Femi on 2027-03-14',0,3);
INSERT INTO stored_variables VALUES(3,84,'Gita on 2027-03-01',0,3);
INSERT INTO stored_variables VALUES(3,85,'Gita on 2027-03-02',0,3);
INSERT INTO stored_variables VALUES(3,86,'Gita on 2027-03-03',0,3);
INSERT INTO stored_variables VALUES(3,87,'Gita on 2027-03-04',0,3);
INSERT INTO stored_variables VALUES(3,88,'Gita on 2027-03-05',0,3);
INSERT INTO stored_variables VALUES(3,89,'Gita on 2027-03-06',0,3);
INSERT INTO stored_variables VALUES(3,90,'Gita on 2027-03-07',0,3);
INSERT INTO stored_variables VALUES(3,91,'Gita on 2027-03-08',0,3);
INSERT INTO stored_variables VALUES(3,92,'Gita on 2027-03-09',0,3);
INSERT INTO stored_variables VALUES(3,93,'Gita on 2027-03-10',0,3);
INSERT INTO stored_variables VALUES(3,94,'Gita on 2027-03-11',0,3);
INSERT INTO stored_variables VALUES(3,95,'Gita on 2027-03-12',0,3);
INSERT INTO stored_variables VALUES(3,96,'Gita on 2027-03-13',0,3);
INSERT INTO stored_variables VALUES(3,97,'Gita on 2027-03-14',0,3);
CREATE TABLE stored_relations (
	network INTEGER NOT NULL, 
	relation INTEGER NOT NULL, 
	digits INTEGER NOT NULL, 
	first_supports TEXT NOT NULL, 
	second_supports TEXT NOT NULL, 
	PRIMARY KEY (network, relation), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_relations VALUES(1,0,1,'5566','334444');
INSERT INTO stored_relations VALUES(1,1,1,'8854','22234444');
INSERT INTO stored_relations VALUES(1,2,2,'09090909','03030404030304040404');
INSERT INTO stored_relations VALUES(1,3,1,'6666','444444');
INSERT INTO stored_relations VALUES(1,4,1,'887777','55665566');
INSERT INTO stored_relations VALUES(1,5,2,'090909090909','05050505060605050606');
INSERT INTO stored_relations VALUES(1,6,2,'0909090909090909','08080707070707070707');
INSERT INTO stored_relations VALUES(1,7,2,'05050606050505050606','090909090909');
INSERT INTO stored_relations VALUES(1,8,2,'04040404030303030404','09090909');
INSERT INTO stored_relations VALUES(1,9,2,'09090909090909090909','09090909090909090909');
INSERT INTO stored_relations VALUES(1,10,2,'05050606060605050505','090909090909');
INSERT INTO stored_relations VALUES(1,11,2,'06060505060605050505','090909090909');
INSERT INTO stored_relations VALUES(1,12,2,'05050606050506060505','090909090909');
INSERT INTO stored_relations VALUES(1,13,2,'05050505050506060606','090909090909');
INSERT INTO stored_relations VALUES(1,14,1,'443333','5555');
INSERT INTO stored_relations VALUES(1,15,2,'080707070707','04040505040303040506');
INSERT INTO stored_relations VALUES(1,16,1,'556655','555566');
INSERT INTO stored_relations VALUES(1,17,2,'09090909','04040404030303030404');
INSERT INTO stored_relations VALUES(1,18,1,'6655','443344');
INSERT INTO stored_relations VALUES(1,19,1,'666655','666655');
INSERT INTO stored_relations VALUES(1,20,2,'090909090909','06060505060605050505');
INSERT INTO stored_relations VALUES(1,21,1,'556666','665566');
INSERT INTO stored_relations VALUES(1,22,2,'090909090909','05050606050506060505');
INSERT INTO stored_relations VALUES(1,23,1,'555566','556655');
INSERT INTO stored_relations VALUES(2,0,1,'66666','43443444');
INSERT INTO stored_relations VALUES(2,1,1,'77777777','77777777');
INSERT INTO stored_relations VALUES(2,2,1,'11111122','55');
INSERT INTO stored_relations VALUES(2,3,1,'32332344','6666');
INSERT INTO stored_relations VALUES(2,4,1,'33321222','666');
INSERT INTO stored_relations VALUES(2,5,1,'3311','224');
INSERT INTO stored_relations VALUES(3,0,1,'323','233');
INSERT INTO stored_relations VALUES(3,1,1,'111','3');
INSERT INTO stored_relations VALUES(3,2,1,'1','1');
INSERT INTO stored_relations VALUES(3,3,1,'3','111');
CREATE TABLE stored_chunks (
	network INTEGER NOT NULL, 
	relation INTEGER NOT NULL, 
	chunk INTEGER NOT NULL, 
	bits BLOB NOT NULL, 
	PRIMARY KEY (network, relation, chunk), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_chunks VALUES(1,0,0,X'3e3d3f3f');
INSERT INTO stored_chunks VALUES(1,1,0,X'fffff8f0');
INSERT INTO stored_chunks VALUES(1,2,0,X'fe03fd03ef03df03');
INSERT INTO stored_chunks VALUES(1,3,0,X'3f3f3f3f');
INSERT INTO stored_chunks VALUES(1,4,0,X'fffffefdefdf');
INSERT INTO stored_chunks VALUES(1,5,0,X'fe03fd03fb03f703bf037f03');
INSERT INTO stored_chunks VALUES(1,6,0,X'fb03f703ef03df03bf037f03ff02ff01');
INSERT INTO stored_chunks VALUES(1,7,0,X'3e3d3f3f3b372f1f3f3f');
INSERT INTO stored_chunks VALUES(1,8,0,X'0f0f0f0f0e0d0b070f0f');
INSERT INTO stored_chunks VALUES(1,9,0,X'fe03fd03fb03f703ef03df03bf037f03ff02ff01');
INSERT INTO stored_chunks VALUES(1,10,0,X'3e3d3f3f3f3f3b372f1f');
INSERT INTO stored_chunks VALUES(1,11,0,X'3f3f3e3d3f3f3b372f1f');
INSERT INTO stored_chunks VALUES(1,12,0,X'3e3d3f3f3b373f3f2f1f');
INSERT INTO stored_chunks VALUES(1,13,0,X'3e3d3b372f1f3f3f3f3f');
INSERT INTO stored_chunks VALUES(1,14,0,X'0f0f0e0d0b07');
INSERT INTO stored_chunks VALUES(1,15,0,X'fc03f803c7038f031f033f02');
INSERT INTO stored_chunks VALUES(1,16,0,X'3e3d3f3f3b37');
INSERT INTO stored_chunks VALUES(1,17,0,X'ef03df03bf037f03');
INSERT INTO stored_chunks VALUES(1,18,0,X'3f3f3b37');
INSERT INTO stored_chunks VALUES(1,19,0,X'3f3f3f3f2f1f');
INSERT INTO stored_chunks VALUES(1,20,0,X'fb03f703bf037f03ff02ff01');
INSERT INTO stored_chunks VALUES(1,21,0,X'3b373f3f3f3f');
INSERT INTO stored_chunks VALUES(1,22,0,X'fe03fd03ef03df03ff02ff01');
INSERT INTO stored_chunks VALUES(1,23,0,X'3e3d2f1f3f3f');
INSERT INTO stored_chunks VALUES(2,0,0,X'fcf9e7cf3f');
INSERT INTO stored_chunks VALUES(2,1,0,X'fefdfbf7efdfbf7f');
INSERT INTO stored_chunks VALUES(2,2,0,X'0202020101010303');
INSERT INTO stored_chunks VALUES(2,3,0,X'0e0c0d0b03070f0f');
INSERT INTO stored_chunks VALUES(2,4,0,X'0707070604050303');
INSERT INTO stored_chunks VALUES(2,5,0,X'07070404');
INSERT INTO stored_chunks VALUES(3,0,0,X'070607');
INSERT INTO stored_chunks VALUES(3,1,0,X'010101');
INSERT INTO stored_chunks VALUES(3,2,0,X'01');
INSERT INTO stored_chunks VALUES(3,3,0,X'07');
CREATE TABLE stored_constraints (
	network INTEGER NOT NULL, 
	first INTEGER NOT NULL, 
	second INTEGER NOT NULL, 
	relation INTEGER NOT NULL, 
	PRIMARY KEY (network, first, second), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_constraints VALUES(1,0,1,0);
INSERT INTO stored_constraints VALUES(1,0,2,1);
INSERT INTO stored_constraints VALUES(1,1,2,4);
INSERT INTO stored_constraints VALUES(1,0,3,2);
INSERT INTO stored_constraints VALUES(1,3,4,7);
INSERT INTO stored_constraints VALUES(1,3,5,8);
INSERT INTO stored_constraints VALUES(1,4,5,14);
INSERT INTO stored_constraints VALUES(1,3,6,9);
INSERT INTO stored_constraints VALUES(1,4,6,15);
INSERT INTO stored_constraints VALUES(1,5,6,17);
INSERT INTO stored_constraints VALUES(1,3,7,10);
INSERT INTO stored_constraints VALUES(1,6,7,10);
INSERT INTO stored_constraints VALUES(1,4,7,16);
INSERT INTO stored_constraints VALUES(1,5,7,18);
INSERT INTO stored_constraints VALUES(1,0,8,3);
INSERT INTO stored_constraints VALUES(1,3,8,11);
INSERT INTO stored_constraints VALUES(1,3,9,12);
INSERT INTO stored_constraints VALUES(1,8,9,19);
INSERT INTO stored_constraints VALUES(1,0,10,2);
INSERT INTO stored_constraints VALUES(1,1,10,5);
INSERT INTO stored_constraints VALUES(1,2,10,6);
INSERT INTO stored_constraints VALUES(1,3,10,9);
INSERT INTO stored_constraints VALUES(1,8,10,20);
INSERT INTO stored_constraints VALUES(1,9,10,22);
INSERT INTO stored_constraints VALUES(1,3,11,13);
INSERT INTO stored_constraints VALUES(1,8,11,21);
INSERT INTO stored_constraints VALUES(1,9,11,23);
INSERT INTO stored_constraints VALUES(2,1,2,1);
INSERT INTO stored_constraints VALUES(2,1,3,2);
INSERT INTO stored_constraints VALUES(2,2,3,2);
INSERT INTO stored_constraints VALUES(2,4,5,3);
INSERT INTO stored_constraints VALUES(2,4,6,4);
INSERT INTO stored_constraints VALUES(2,5,6,5);
INSERT INTO stored_constraints VALUES(2,2,7,1);
INSERT INTO stored_constraints VALUES(2,4,8,1);
INSERT INTO stored_constraints VALUES(2,7,8,1);
INSERT INTO stored_constraints VALUES(2,0,9,0);
INSERT INTO stored_constraints VALUES(3,0,1,0);
INSERT INTO stored_constraints VALUES(3,1,2,0);
INSERT INTO stored_constraints VALUES(3,2,3,0);
INSERT INTO stored_constraints VALUES(3,3,4,0);
INSERT INTO stored_constraints VALUES(3,4,5,1);
INSERT INTO stored_constraints VALUES(3,5,6,2);
INSERT INTO stored_constraints VALUES(3,6,7,3);
INSERT INTO stored_constraints VALUES(3,7,8,0);
INSERT INTO stored_constraints VALUES(3,8,9,0);
INSERT INTO stored_constraints VALUES(3,9,10,0);
INSERT INTO stored_constraints VALUES(3,10,11,0);
INSERT INTO stored_constraints VALUES(3,11,12,0);
INSERT INTO stored_constraints VALUES(3,12,13,0);
INSERT INTO stored_constraints VALUES(3,14,15,0);
INSERT INTO stored_constraints VALUES(3,15,16,0);
INSERT INTO stored_constraints VALUES(3,16,17,0);
INSERT INTO stored_constraints VALUES(3,17,18,0);
INSERT INTO stored_constraints VALUES(3,18,19,0);
INSERT INTO stored_constraints VALUES(3,19,20,0);
INSERT INTO stored_constraints VALUES(3,20,21,0);
INSERT INTO stored_constraints VALUES(3,21,22,0);
INSERT INTO stored_constraints VALUES(3,22,23,0);
INSERT INTO stored_constraints VALUES(3,23,24,0);
INSERT INTO stored_constraints VALUES(3,24,25,0);
INSERT INTO stored_constraints VALUES(3,25,26,0);
INSERT INTO stored_constraints VALUES(3,26,27,0);
INSERT INTO stored_constraints VALUES(3,28,29,3);
INSERT INTO stored_constraints VALUES(3,29,30,0);
INSERT INTO stored_constraints VALUES(3,30,31,0);
INSERT INTO stored_constraints VALUES(3,31,32,0);
INSERT INTO stored_constraints VALUES(3,32,33,0);
INSERT INTO stored_constraints VALUES(3,33,34,0);
INSERT INTO stored_constraints VALUES(3,34,35,1);
INSERT INTO stored_constraints VALUES(3,35,36,3);
INSERT INTO stored_constraints VALUES(3,36,37,0);
INSERT INTO stored_constraints VALUES(3,37,38,0);
INSERT INTO stored_constraints VALUES(3,38,39,0);
INSERT INTO stored_constraints VALUES(3,39,40,0);
INSERT INTO stored_constraints VALUES(3,40,41,0);
INSERT INTO stored_constraints VALUES(3,42,43,0);
INSERT INTO stored_constraints VALUES(3,43,44,0);
INSERT INTO stored_constraints VALUES(3,44,45,0);
INSERT INTO stored_constraints VALUES(3,45,46,0);
INSERT INTO stored_constraints VALUES(3,46,47,0);
INSERT INTO stored_constraints VALUES(3,47,48,0);
INSERT INTO stored_constraints VALUES(3,48,49,0);
INSERT INTO stored_constraints VALUES(3,49,50,0);
INSERT INTO stored_constraints VALUES(3,50,51,0);
INSERT INTO stored_constraints VALUES(3,51,52,0);
INSERT INTO stored_constraints VALUES(3,52,53,0);
INSERT INTO stored_constraints VALUES(3,53,54,0);
INSERT INTO stored_constraints VALUES(3,54,55,0);
INSERT INTO stored_constraints VALUES(3,56,57,0);
INSERT INTO stored_constraints VALUES(3,57,58,0);
INSERT INTO stored_constraints VALUES(3,58,59,0);
INSERT INTO stored_constraints VALUES(3,59,60,0);
INSERT INTO stored_constraints VALUES(3,60,61,0);
INSERT INTO stored_constraints VALUES(3,61,62,0);
INSERT INTO stored_constraints VALUES(3,62,63,0);
INSERT INTO stored_constraints VALUES(3,63,64,0);
INSERT INTO stored_constraints VALUES(3,64,65,1);
INSERT INTO stored_constraints VALUES(3,65,66,3);
INSERT INTO stored_constraints VALUES(3,66,67,0);
INSERT INTO stored_constraints VALUES(3,67,68,0);
INSERT INTO stored_constraints VALUES(3,68,69,0);
INSERT INTO stored_constraints VALUES(3,70,71,0);
INSERT INTO stored_constraints VALUES(3,71,72,0);
INSERT INTO stored_constraints VALUES(3,72,73,0);
INSERT INTO stored_constraints VALUES(3,73,74,0);
INSERT INTO stored_constraints VALUES(3,74,75,0);
INSERT INTO stored_constraints VALUES(3,75,76,0);
INSERT INTO stored_constraints VALUES(3,76,77,0);
INSERT INTO stored_constraints VALUES(3,77,78,0);
INSERT INTO stored_constraints VALUES(3,78,79,0);
INSERT INTO stored_constraints VALUES(3,79,80,0);
INSERT INTO stored_constraints VALUES(3,80,81,0);
INSERT INTO stored_constraints VALUES(3,81,82,0);
INSERT INTO stored_constraints VALUES(3,82,83,0);
INSERT INTO stored_constraints VALUES(3,84,85,0);
INSERT INTO stored_constraints VALUES(3,85,86,0);
INSERT INTO stored_constraints VALUES(3,86,87,0);
INSERT INTO stored_constraints VALUES(3,87,88,0);
INSERT INTO stored_constraints VALUES(3,88,89,0);
INSERT INTO stored_constraints VALUES(3,89,90,0);
INSERT INTO stored_constraints VALUES(3,90,91,0);
INSERT INTO stored_constraints VALUES(3,91,92,0);
INSERT INTO stored_constraints VALUES(3,92,93,0);
INSERT INTO stored_constraints VALUES(3,93,94,0);
INSERT INTO stored_constraints VALUES(3,94,95,0);
INSERT INTO stored_constraints VALUES(3,95,96,0);
INSERT INTO stored_constraints VALUES(3,96,97,0);
CREATE TABLE stored_runs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	network INTEGER NOT NULL, 
	label TEXT, 
	method TEXT NOT NULL, 
	removals TEXT NOT NULL, 
	parameters TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	version TEXT NOT NULL, 
	duration DOUBLE NOT NULL, 
	expected_inconsistent DOUBLE NOT NULL, 
	exact INTEGER, 
	samples BIGINT, 
	seed BIGINT, 
	standard_error DOUBLE, 
	wipeout_probability DOUBLE, 
	expected_without_wipeout DOUBLE, removed_share DOUBLE, unsolvable_probability DOUBLE, undecided_probability DOUBLE, details TEXT, unsolvable_at_least DOUBLE, unsolvable_at_most DOUBLE, intact_probability DOUBLE, expected_moves DOUBLE, max_penalty DOUBLE, expected_penalty DOUBLE, notice INTEGER, least_risk DOUBLE, foreseen_probability DOUBLE, based_on INTEGER, notes TEXT, 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
);
CREATE TABLE stored_removals (
	run INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	removed INTEGER NOT NULL, 
	PRIMARY KEY (run, variable), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_expectations (
	run INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	expected_inconsistent DOUBLE NOT NULL, 
	standard_error DOUBLE NOT NULL, 
	wipeout_probability DOUBLE NOT NULL, 
	PRIMARY KEY (run, variable), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_probabilities (
	run INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	probability DOUBLE NOT NULL, 
	PRIMARY KEY (run, variable, position), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_sweeps (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	network INTEGER NOT NULL, 
	method TEXT NOT NULL, 
	"plan" TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	version TEXT NOT NULL, 
	planned_points INTEGER NOT NULL, 
	point_count INTEGER NOT NULL, 
	samples BIGINT, 
	seed BIGINT, 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
);
CREATE TABLE stored_curves (
	sweep INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	tipping_point INTEGER, least_losses TEXT, 
	PRIMARY KEY (sweep, variable), 
	FOREIGN KEY(sweep) REFERENCES stored_sweeps (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_exposures (
	sweep INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	units BIGINT NOT NULL, 
	PRIMARY KEY (sweep, variable), 
	FOREIGN KEY(sweep) REFERENCES stored_sweeps (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_points (
	sweep INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	removed INTEGER NOT NULL, 
	expected_inconsistent DOUBLE NOT NULL, 
	wipeout_probability DOUBLE, unsolvable_probability DOUBLE, undecided_probability DOUBLE, 
	PRIMARY KEY (sweep, variable, removed), 
	FOREIGN KEY(sweep) REFERENCES stored_sweeps (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_losses (
	run INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT, 
	variables TEXT NOT NULL, 
	covered_values TEXT, 
	mode TEXT NOT NULL, 
	remove TEXT, 
	chance DOUBLE, 
	lists TEXT NOT NULL, by_attribute TEXT, width DOUBLE, per_attribute TEXT, rooms TEXT, 
	PRIMARY KEY (run, position), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_searches (
	run INTEGER NOT NULL, 
	kind INTEGER NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (run, kind), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_fatal_sets (
	run INTEGER NOT NULL, 
	fatal_set INTEGER NOT NULL, 
	size INTEGER NOT NULL, 
	probability DOUBLE NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (run, fatal_set), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_fatal_items (
	run INTEGER NOT NULL, 
	fatal_set INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	item TEXT NOT NULL, 
	PRIMARY KEY (run, fatal_set, position), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_protections (
	run INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	item TEXT NOT NULL, 
	gain DOUBLE NOT NULL, 
	low DOUBLE NOT NULL, 
	high DOUBLE NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (run, position), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_definitions (
	network INTEGER NOT NULL, 
	definition INTEGER NOT NULL, 
	body TEXT NOT NULL, 
	PRIMARY KEY (network, definition), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_definitions VALUES(1,0,'{"values": ["2027-06-07 09:00"], "weights": [170, 90, 200, 80, 60, 40, 100, 105, 30], "at_most": 300, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,1,'{"values": ["2027-06-07 14:00"], "weights": [170, 90, 200, 80, 60, 40, 100, 105, 30], "at_most": 160, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,2,'{"values": ["2027-06-08 09:00"], "weights": [90, 130, 200, 60, 160, 105, 30], "at_most": 300, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,3,'{"values": ["2027-06-08 14:00"], "weights": [90, 130, 200, 60, 160, 105, 30], "at_most": 160, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,4,'{"values": ["2027-06-09 09:00"], "weights": [170, 130, 200, 80, 70, 60, 100, 105, 30], "at_most": 300, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,5,'{"values": ["2027-06-09 14:00"], "weights": [170, 130, 200, 80, 70, 60, 100, 105, 30], "at_most": 160, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,6,'{"values": ["2027-06-10 09:00"], "weights": [90, 130, 200, 80, 70, 60, 40, 160, 105], "at_most": 300, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,7,'{"values": ["2027-06-10 14:00"], "weights": [90, 130, 200, 80, 70, 60, 40, 160, 105], "at_most": 160, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,8,'{"values": ["2027-06-11 09:00"], "weights": [130, 200, 60, 40, 160, 100, 105], "at_most": 300, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(1,9,'{"values": ["2027-06-11 14:00"], "weights": [130, 200, 60, 40, 160, 100, 105], "at_most": 160, "units": ["candidates", "seats"]}');
INSERT INTO stored_definitions VALUES(3,0,'{"values": ["Early", "Late"], "at_most": 10, "units": ["shifts", "allowed"]}');
INSERT INTO stored_definitions VALUES(3,1,'{"values": ["Early", "Late"], "at_most": 5, "units": ["shifts", "allowed"]}');
INSERT INTO stored_definitions VALUES(3,2,'{"values": ["Early", "Late"], "at_most": 9, "units": ["shifts", "allowed"]}');
INSERT INTO stored_definitions VALUES(3,3,'{"values": ["Early", "Late"], "at_most": 8, "units": ["shifts", "allowed"]}');
INSERT INTO stored_definitions VALUES(3,4,'{"values": ["Early"], "at_least": 2, "units": ["on duty", "needed"]}');
INSERT INTO stored_definitions VALUES(3,5,'{"values": ["Late"], "at_least": 2, "units": ["on duty", "needed"]}');
CREATE TABLE stored_non_binary (
	network INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	definition INTEGER NOT NULL, 
	name TEXT, 
	at_least DOUBLE, 
	at_most DOUBLE, 
	PRIMARY KEY (network, number), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_non_binary VALUES(1,1,'count',0,'seats in 2027-06-07 09:00',NULL,300.0);
INSERT INTO stored_non_binary VALUES(1,2,'count',1,'seats in 2027-06-07 14:00',NULL,160.0);
INSERT INTO stored_non_binary VALUES(1,3,'count',2,'seats in 2027-06-08 09:00',NULL,300.0);
INSERT INTO stored_non_binary VALUES(1,4,'count',3,'seats in 2027-06-08 14:00',NULL,160.0);
INSERT INTO stored_non_binary VALUES(1,5,'count',4,'seats in 2027-06-09 09:00',NULL,300.0);
INSERT INTO stored_non_binary VALUES(1,6,'count',5,'seats in 2027-06-09 14:00',NULL,160.0);
INSERT INTO stored_non_binary VALUES(1,7,'count',6,'seats in 2027-06-10 09:00',NULL,300.0);
INSERT INTO stored_non_binary VALUES(1,8,'count',7,'seats in 2027-06-10 14:00',NULL,160.0);
INSERT INTO stored_non_binary VALUES(1,9,'count',8,'seats in 2027-06-11 09:00',NULL,300.0);
INSERT INTO stored_non_binary VALUES(1,10,'count',9,'seats in 2027-06-11 14:00',NULL,160.0);
INSERT INTO stored_non_binary VALUES(3,1,'count',0,'Max shifts of Ada',NULL,10.0);
INSERT INTO stored_non_binary VALUES(3,2,'count',1,'Max in a row of Ada from 2027-03-01',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,3,'count',1,'Max in a row of Ada from 2027-03-02',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,4,'count',1,'Max in a row of Ada from 2027-03-03',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,5,'count',1,'Max in a row of Ada from 2027-03-04',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,6,'count',1,'Max in a row of Ada from 2027-03-05',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,7,'count',1,'Max in a row of Ada from 2027-03-06',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,8,'count',1,'Max in a row of Ada from 2027-03-07',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,9,'count',1,'Max in a row of Ada from 2027-03-08',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,10,'count',1,'Max in a row of Ada from 2027-03-09',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,11,'count',0,'Max shifts of Bilal',NULL,10.0);
INSERT INTO stored_non_binary VALUES(3,12,'count',1,'Max in a row of Bilal from 2027-03-01',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,13,'count',1,'Max in a row of Bilal from 2027-03-02',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,14,'count',1,'Max in a row of Bilal from 2027-03-03',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,15,'count',1,'Max in a row of Bilal from 2027-03-04',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,16,'count',1,'Max in a row of Bilal from 2027-03-05',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,17,'count',1,'Max in a row of Bilal from 2027-03-06',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,18,'count',1,'Max in a row of Bilal from 2027-03-07',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,19,'count',1,'Max in a row of Bilal from 2027-03-08',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,20,'count',1,'Max in a row of Bilal from 2027-03-09',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,21,'count',0,'Max shifts of Cleo',NULL,10.0);
INSERT INTO stored_non_binary VALUES(3,22,'count',1,'Max in a row of Cleo from 2027-03-01',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,23,'count',1,'Max in a row of Cleo from 2027-03-02',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,24,'count',1,'Max in a row of Cleo from 2027-03-03',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,25,'count',1,'Max in a row of Cleo from 2027-03-04',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,26,'count',1,'Max in a row of Cleo from 2027-03-05',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,27,'count',1,'Max in a row of Cleo from 2027-03-06',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,28,'count',1,'Max in a row of Cleo from 2027-03-07',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,29,'count',1,'Max in a row of Cleo from 2027-03-08',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,30,'count',1,'Max in a row of Cleo from 2027-03-09',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,31,'count',2,'Max shifts of Dan',NULL,9.0);
INSERT INTO stored_non_binary VALUES(3,32,'count',1,'Max in a row of Dan from 2027-03-01',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,33,'count',1,'Max in a row of Dan from 2027-03-02',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,34,'count',1,'Max in a row of Dan from 2027-03-03',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,35,'count',1,'Max in a row of Dan from 2027-03-04',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,36,'count',1,'Max in a row of Dan from 2027-03-05',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,37,'count',1,'Max in a row of Dan from 2027-03-06',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,38,'count',1,'Max in a row of Dan from 2027-03-07',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,39,'count',1,'Max in a row of Dan from 2027-03-08',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,40,'count',1,'Max in a row of Dan from 2027-03-09',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,41,'count',2,'Max shifts of Esme',NULL,9.0);
INSERT INTO stored_non_binary VALUES(3,42,'count',1,'Max in a row of Esme from 2027-03-01',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,43,'count',1,'Max in a row of Esme from 2027-03-02',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,44,'count',1,'Max in a row of Esme from 2027-03-03',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,45,'count',1,'Max in a row of Esme from 2027-03-04',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,46,'count',1,'Max in a row of Esme from 2027-03-05',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,47,'count',1,'Max in a row of Esme from 2027-03-06',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,48,'count',1,'Max in a row of Esme from 2027-03-07',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,49,'count',1,'Max in a row of Esme from 2027-03-08',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,50,'count',1,'Max in a row of Esme from 2027-03-09',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,51,'count',0,'Max shifts of Femi',NULL,10.0);
INSERT INTO stored_non_binary VALUES(3,52,'count',1,'Max in a row of Femi from 2027-03-01',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,53,'count',1,'Max in a row of Femi from 2027-03-02',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,54,'count',1,'Max in a row of Femi from 2027-03-03',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,55,'count',1,'Max in a row of Femi from 2027-03-04',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,56,'count',1,'Max in a row of Femi from 2027-03-05',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,57,'count',1,'Max in a row of Femi from 2027-03-06',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,58,'count',1,'Max in a row of Femi from 2027-03-07',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,59,'count',1,'Max in a row of Femi from 2027-03-08',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,60,'count',1,'Max in a row of Femi from 2027-03-09',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,61,'count',3,'Max shifts of Gita',NULL,8.0);
INSERT INTO stored_non_binary VALUES(3,62,'count',1,'Max in a row of Gita from 2027-03-01',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,63,'count',1,'Max in a row of Gita from 2027-03-02',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,64,'count',1,'Max in a row of Gita from 2027-03-03',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,65,'count',1,'Max in a row of Gita from 2027-03-04',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,66,'count',1,'Max in a row of Gita from 2027-03-05',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,67,'count',1,'Max in a row of Gita from 2027-03-06',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,68,'count',1,'Max in a row of Gita from 2027-03-07',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,69,'count',1,'Max in a row of Gita from 2027-03-08',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,70,'count',1,'Max in a row of Gita from 2027-03-09',NULL,5.0);
INSERT INTO stored_non_binary VALUES(3,71,'count',4,'cover of Early on 2027-03-01',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,72,'count',5,'cover of Late on 2027-03-01',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,73,'count',4,'cover of Early on 2027-03-02',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,74,'count',5,'cover of Late on 2027-03-02',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,75,'count',4,'cover of Early on 2027-03-03',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,76,'count',5,'cover of Late on 2027-03-03',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,77,'count',4,'cover of Early on 2027-03-04',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,78,'count',5,'cover of Late on 2027-03-04',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,79,'count',4,'cover of Early on 2027-03-05',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,80,'count',5,'cover of Late on 2027-03-05',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,81,'count',4,'cover of Early on 2027-03-06',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,82,'count',5,'cover of Late on 2027-03-06',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,83,'count',4,'cover of Early on 2027-03-07',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,84,'count',5,'cover of Late on 2027-03-07',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,85,'count',4,'cover of Early on 2027-03-08',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,86,'count',5,'cover of Late on 2027-03-08',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,87,'count',4,'cover of Early on 2027-03-09',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,88,'count',5,'cover of Late on 2027-03-09',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,89,'count',4,'cover of Early on 2027-03-10',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,90,'count',5,'cover of Late on 2027-03-10',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,91,'count',4,'cover of Early on 2027-03-11',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,92,'count',5,'cover of Late on 2027-03-11',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,93,'count',4,'cover of Early on 2027-03-12',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,94,'count',5,'cover of Late on 2027-03-12',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,95,'count',4,'cover of Early on 2027-03-13',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,96,'count',5,'cover of Late on 2027-03-13',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,97,'count',4,'cover of Early on 2027-03-14',2.0,NULL);
INSERT INTO stored_non_binary VALUES(3,98,'count',5,'cover of Late on 2027-03-14',2.0,NULL);
CREATE TABLE stored_scopes (
	network INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	weight DOUBLE, 
	PRIMARY KEY (network, number, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_scopes VALUES(1,1,0,0,170.0);
INSERT INTO stored_scopes VALUES(1,1,1,1,90.0);
INSERT INTO stored_scopes VALUES(1,1,2,3,200.0);
INSERT INTO stored_scopes VALUES(1,1,3,4,80.0);
INSERT INTO stored_scopes VALUES(1,1,4,6,60.0);
INSERT INTO stored_scopes VALUES(1,1,5,7,40.0);
INSERT INTO stored_scopes VALUES(1,1,6,9,100.0);
INSERT INTO stored_scopes VALUES(1,1,7,10,105.0);
INSERT INTO stored_scopes VALUES(1,1,8,11,30.0);
INSERT INTO stored_scopes VALUES(1,2,0,0,170.0);
INSERT INTO stored_scopes VALUES(1,2,1,1,90.0);
INSERT INTO stored_scopes VALUES(1,2,2,3,200.0);
INSERT INTO stored_scopes VALUES(1,2,3,4,80.0);
INSERT INTO stored_scopes VALUES(1,2,4,6,60.0);
INSERT INTO stored_scopes VALUES(1,2,5,7,40.0);
INSERT INTO stored_scopes VALUES(1,2,6,9,100.0);
INSERT INTO stored_scopes VALUES(1,2,7,10,105.0);
INSERT INTO stored_scopes VALUES(1,2,8,11,30.0);
INSERT INTO stored_scopes VALUES(1,3,0,1,90.0);
INSERT INTO stored_scopes VALUES(1,3,1,2,130.0);
INSERT INTO stored_scopes VALUES(1,3,2,3,200.0);
INSERT INTO stored_scopes VALUES(1,3,3,6,60.0);
INSERT INTO stored_scopes VALUES(1,3,4,8,160.0);
INSERT INTO stored_scopes VALUES(1,3,5,10,105.0);
INSERT INTO stored_scopes VALUES(1,3,6,11,30.0);
INSERT INTO stored_scopes VALUES(1,4,0,1,90.0);
INSERT INTO stored_scopes VALUES(1,4,1,2,130.0);
INSERT INTO stored_scopes VALUES(1,4,2,3,200.0);
INSERT INTO stored_scopes VALUES(1,4,3,6,60.0);
INSERT INTO stored_scopes VALUES(1,4,4,8,160.0);
INSERT INTO stored_scopes VALUES(1,4,5,10,105.0);
INSERT INTO stored_scopes VALUES(1,4,6,11,30.0);
INSERT INTO stored_scopes VALUES(1,5,0,0,170.0);
INSERT INTO stored_scopes VALUES(1,5,1,2,130.0);
INSERT INTO stored_scopes VALUES(1,5,2,3,200.0);
INSERT INTO stored_scopes VALUES(1,5,3,4,80.0);
INSERT INTO stored_scopes VALUES(1,5,4,5,70.0);
INSERT INTO stored_scopes VALUES(1,5,5,6,60.0);
INSERT INTO stored_scopes VALUES(1,5,6,9,100.0);
INSERT INTO stored_scopes VALUES(1,5,7,10,105.0);
INSERT INTO stored_scopes VALUES(1,5,8,11,30.0);
INSERT INTO stored_scopes VALUES(1,6,0,0,170.0);
INSERT INTO stored_scopes VALUES(1,6,1,2,130.0);
INSERT INTO stored_scopes VALUES(1,6,2,3,200.0);
INSERT INTO stored_scopes VALUES(1,6,3,4,80.0);
INSERT INTO stored_scopes VALUES(1,6,4,5,70.0);
INSERT INTO stored_scopes VALUES(1,6,5,6,60.0);
INSERT INTO stored_scopes VALUES(1,6,6,9,100.0);
INSERT INTO stored_scopes VALUES(1,6,7,10,105.0);
INSERT INTO stored_scopes VALUES(1,6,8,11,30.0);
INSERT INTO stored_scopes VALUES(1,7,0,1,90.0);
INSERT INTO stored_scopes VALUES(1,7,1,2,130.0);
INSERT INTO stored_scopes VALUES(1,7,2,3,200.0);
INSERT INTO stored_scopes VALUES(1,7,3,4,80.0);
INSERT INTO stored_scopes VALUES(1,7,4,5,70.0);
INSERT INTO stored_scopes VALUES(1,7,5,6,60.0);
INSERT INTO stored_scopes VALUES(1,7,6,7,40.0);
INSERT INTO stored_scopes VALUES(1,7,7,8,160.0);
INSERT INTO stored_scopes VALUES(1,7,8,10,105.0);
INSERT INTO stored_scopes VALUES(1,8,0,1,90.0);
INSERT INTO stored_scopes VALUES(1,8,1,2,130.0);
INSERT INTO stored_scopes VALUES(1,8,2,3,200.0);
INSERT INTO stored_scopes VALUES(1,8,3,4,80.0);
INSERT INTO stored_scopes VALUES(1,8,4,5,70.0);
INSERT INTO stored_scopes VALUES(1,8,5,6,60.0);
INSERT INTO stored_scopes VALUES(1,8,6,7,40.0);
INSERT INTO stored_scopes VALUES(1,8,7,8,160.0);
INSERT INTO stored_scopes VALUES(1,8,8,10,105.0);
INSERT INTO stored_scopes VALUES(1,9,0,2,130.0);
INSERT INTO stored_scopes VALUES(1,9,1,3,200.0);
INSERT INTO stored_scopes VALUES(1,9,2,6,60.0);
INSERT INTO stored_scopes VALUES(1,9,3,7,40.0);
INSERT INTO stored_scopes VALUES(1,9,4,8,160.0);
INSERT INTO stored_scopes VALUES(1,9,5,9,100.0);
INSERT INTO stored_scopes VALUES(1,9,6,10,105.0);
INSERT INTO stored_scopes VALUES(1,10,0,2,130.0);
INSERT INTO stored_scopes VALUES(1,10,1,3,200.0);
INSERT INTO stored_scopes VALUES(1,10,2,6,60.0);
INSERT INTO stored_scopes VALUES(1,10,3,7,40.0);
INSERT INTO stored_scopes VALUES(1,10,4,8,160.0);
INSERT INTO stored_scopes VALUES(1,10,5,9,100.0);
INSERT INTO stored_scopes VALUES(1,10,6,10,105.0);
INSERT INTO stored_scopes VALUES(3,1,0,0,1.0);
INSERT INTO stored_scopes VALUES(3,1,1,1,1.0);
INSERT INTO stored_scopes VALUES(3,1,2,2,1.0);
INSERT INTO stored_scopes VALUES(3,1,3,3,1.0);
INSERT INTO stored_scopes VALUES(3,1,4,4,1.0);
INSERT INTO stored_scopes VALUES(3,1,5,5,1.0);
INSERT INTO stored_scopes VALUES(3,1,6,6,1.0);
INSERT INTO stored_scopes VALUES(3,1,7,7,1.0);
INSERT INTO stored_scopes VALUES(3,1,8,8,1.0);
INSERT INTO stored_scopes VALUES(3,1,9,9,1.0);
INSERT INTO stored_scopes VALUES(3,1,10,10,1.0);
INSERT INTO stored_scopes VALUES(3,1,11,11,1.0);
INSERT INTO stored_scopes VALUES(3,1,12,12,1.0);
INSERT INTO stored_scopes VALUES(3,1,13,13,1.0);
INSERT INTO stored_scopes VALUES(3,2,0,0,1.0);
INSERT INTO stored_scopes VALUES(3,2,1,1,1.0);
INSERT INTO stored_scopes VALUES(3,2,2,2,1.0);
INSERT INTO stored_scopes VALUES(3,2,3,3,1.0);
INSERT INTO stored_scopes VALUES(3,2,4,4,1.0);
INSERT INTO stored_scopes VALUES(3,2,5,5,1.0);
INSERT INTO stored_scopes VALUES(3,3,0,1,1.0);
INSERT INTO stored_scopes VALUES(3,3,1,2,1.0);
INSERT INTO stored_scopes VALUES(3,3,2,3,1.0);
INSERT INTO stored_scopes VALUES(3,3,3,4,1.0);
INSERT INTO stored_scopes VALUES(3,3,4,5,1.0);
INSERT INTO stored_scopes VALUES(3,3,5,6,1.0);
INSERT INTO stored_scopes VALUES(3,4,0,2,1.0);
INSERT INTO stored_scopes VALUES(3,4,1,3,1.0);
INSERT INTO stored_scopes VALUES(3,4,2,4,1.0);
INSERT INTO stored_scopes VALUES(3,4,3,5,1.0);
INSERT INTO stored_scopes VALUES(3,4,4,6,1.0);
INSERT INTO stored_scopes VALUES(3,4,5,7,1.0);
INSERT INTO stored_scopes VALUES(3,5,0,3,1.0);
INSERT INTO stored_scopes VALUES(3,5,1,4,1.0);
INSERT INTO stored_scopes VALUES(3,5,2,5,1.0);
INSERT INTO stored_scopes VALUES(3,5,3,6,1.0);
INSERT INTO stored_scopes VALUES(3,5,4,7,1.0);
INSERT INTO stored_scopes VALUES(3,5,5,8,1.0);
INSERT INTO stored_scopes VALUES(3,6,0,4,1.0);
INSERT INTO stored_scopes VALUES(3,6,1,5,1.0);
INSERT INTO stored_scopes VALUES(3,6,2,6,1.0);
INSERT INTO stored_scopes VALUES(3,6,3,7,1.0);
INSERT INTO stored_scopes VALUES(3,6,4,8,1.0);
INSERT INTO stored_scopes VALUES(3,6,5,9,1.0);
INSERT INTO stored_scopes VALUES(3,7,0,5,1.0);
INSERT INTO stored_scopes VALUES(3,7,1,6,1.0);
INSERT INTO stored_scopes VALUES(3,7,2,7,1.0);
INSERT INTO stored_scopes VALUES(3,7,3,8,1.0);
INSERT INTO stored_scopes VALUES(3,7,4,9,1.0);
INSERT INTO stored_scopes VALUES(3,7,5,10,1.0);
INSERT INTO stored_scopes VALUES(3,8,0,6,1.0);
INSERT INTO stored_scopes VALUES(3,8,1,7,1.0);
INSERT INTO stored_scopes VALUES(3,8,2,8,1.0);
INSERT INTO stored_scopes VALUES(3,8,3,9,1.0);
INSERT INTO stored_scopes VALUES(3,8,4,10,1.0);
INSERT INTO stored_scopes VALUES(3,8,5,11,1.0);
INSERT INTO stored_scopes VALUES(3,9,0,7,1.0);
INSERT INTO stored_scopes VALUES(3,9,1,8,1.0);
INSERT INTO stored_scopes VALUES(3,9,2,9,1.0);
INSERT INTO stored_scopes VALUES(3,9,3,10,1.0);
INSERT INTO stored_scopes VALUES(3,9,4,11,1.0);
INSERT INTO stored_scopes VALUES(3,9,5,12,1.0);
INSERT INTO stored_scopes VALUES(3,10,0,8,1.0);
INSERT INTO stored_scopes VALUES(3,10,1,9,1.0);
INSERT INTO stored_scopes VALUES(3,10,2,10,1.0);
INSERT INTO stored_scopes VALUES(3,10,3,11,1.0);
INSERT INTO stored_scopes VALUES(3,10,4,12,1.0);
INSERT INTO stored_scopes VALUES(3,10,5,13,1.0);
INSERT INTO stored_scopes VALUES(3,11,0,14,1.0);
INSERT INTO stored_scopes VALUES(3,11,1,15,1.0);
INSERT INTO stored_scopes VALUES(3,11,2,16,1.0);
INSERT INTO stored_scopes VALUES(3,11,3,17,1.0);
INSERT INTO stored_scopes VALUES(3,11,4,18,1.0);
INSERT INTO stored_scopes VALUES(3,11,5,19,1.0);
INSERT INTO stored_scopes VALUES(3,11,6,20,1.0);
INSERT INTO stored_scopes VALUES(3,11,7,21,1.0);
INSERT INTO stored_scopes VALUES(3,11,8,22,1.0);
INSERT INTO stored_scopes VALUES(3,11,9,23,1.0);
INSERT INTO stored_scopes VALUES(3,11,10,24,1.0);
INSERT INTO stored_scopes VALUES(3,11,11,25,1.0);
INSERT INTO stored_scopes VALUES(3,11,12,26,1.0);
INSERT INTO stored_scopes VALUES(3,11,13,27,1.0);
INSERT INTO stored_scopes VALUES(3,12,0,14,1.0);
INSERT INTO stored_scopes VALUES(3,12,1,15,1.0);
INSERT INTO stored_scopes VALUES(3,12,2,16,1.0);
INSERT INTO stored_scopes VALUES(3,12,3,17,1.0);
INSERT INTO stored_scopes VALUES(3,12,4,18,1.0);
INSERT INTO stored_scopes VALUES(3,12,5,19,1.0);
INSERT INTO stored_scopes VALUES(3,13,0,15,1.0);
INSERT INTO stored_scopes VALUES(3,13,1,16,1.0);
INSERT INTO stored_scopes VALUES(3,13,2,17,1.0);
INSERT INTO stored_scopes VALUES(3,13,3,18,1.0);
INSERT INTO stored_scopes VALUES(3,13,4,19,1.0);
INSERT INTO stored_scopes VALUES(3,13,5,20,1.0);
INSERT INTO stored_scopes VALUES(3,14,0,16,1.0);
INSERT INTO stored_scopes VALUES(3,14,1,17,1.0);
INSERT INTO stored_scopes VALUES(3,14,2,18,1.0);
INSERT INTO stored_scopes VALUES(3,14,3,19,1.0);
INSERT INTO stored_scopes VALUES(3,14,4,20,1.0);
INSERT INTO stored_scopes VALUES(3,14,5,21,1.0);
INSERT INTO stored_scopes VALUES(3,15,0,17,1.0);
INSERT INTO stored_scopes VALUES(3,15,1,18,1.0);
INSERT INTO stored_scopes VALUES(3,15,2,19,1.0);
INSERT INTO stored_scopes VALUES(3,15,3,20,1.0);
INSERT INTO stored_scopes VALUES(3,15,4,21,1.0);
INSERT INTO stored_scopes VALUES(3,15,5,22,1.0);
INSERT INTO stored_scopes VALUES(3,16,0,18,1.0);
INSERT INTO stored_scopes VALUES(3,16,1,19,1.0);
INSERT INTO stored_scopes VALUES(3,16,2,20,1.0);
INSERT INTO stored_scopes VALUES(3,16,3,21,1.0);
INSERT INTO stored_scopes VALUES(3,16,4,22,1.0);
INSERT INTO stored_scopes VALUES(3,16,5,23,1.0);
INSERT INTO stored_scopes VALUES(3,17,0,19,1.0);
INSERT INTO stored_scopes VALUES(3,17,1,20,1.0);
INSERT INTO stored_scopes VALUES(3,17,2,21,1.0);
INSERT INTO stored_scopes VALUES(3,17,3,22,1.0);
INSERT INTO stored_scopes VALUES(3,17,4,23,1.0);
INSERT INTO stored_scopes VALUES(3,17,5,24,1.0);
INSERT INTO stored_scopes VALUES(3,18,0,20,1.0);
INSERT INTO stored_scopes VALUES(3,18,1,21,1.0);
INSERT INTO stored_scopes VALUES(3,18,2,22,1.0);
INSERT INTO stored_scopes VALUES(3,18,3,23,1.0);
INSERT INTO stored_scopes VALUES(3,18,4,24,1.0);
INSERT INTO stored_scopes VALUES(3,18,5,25,1.0);
INSERT INTO stored_scopes VALUES(3,19,0,21,1.0);
INSERT INTO stored_scopes VALUES(3,19,1,22,1.0);
INSERT INTO stored_scopes VALUES(3,19,2,23,1.0);
INSERT INTO stored_scopes VALUES(3,19,3,24,1.0);
INSERT INTO stored_scopes VALUES(3,19,4,25,1.0);
INSERT INTO stored_scopes VALUES(3,19,5,26,1.0);
INSERT INTO stored_scopes VALUES(3,20,0,22,1.0);
INSERT INTO stored_scopes VALUES(3,20,1,23,1.0);
INSERT INTO stored_scopes VALUES(3,20,2,24,1.0);
INSERT INTO stored_scopes VALUES(3,20,3,25,1.0);
INSERT INTO stored_scopes VALUES(3,20,4,26,1.0);
INSERT INTO stored_scopes VALUES(3,20,5,27,1.0);
INSERT INTO stored_scopes VALUES(3,21,0,28,1.0);
INSERT INTO stored_scopes VALUES(3,21,1,29,1.0);
INSERT INTO stored_scopes VALUES(3,21,2,30,1.0);
INSERT INTO stored_scopes VALUES(3,21,3,31,1.0);
INSERT INTO stored_scopes VALUES(3,21,4,32,1.0);
INSERT INTO stored_scopes VALUES(3,21,5,33,1.0);
INSERT INTO stored_scopes VALUES(3,21,6,34,1.0);
INSERT INTO stored_scopes VALUES(3,21,7,35,1.0);
INSERT INTO stored_scopes VALUES(3,21,8,36,1.0);
INSERT INTO stored_scopes VALUES(3,21,9,37,1.0);
INSERT INTO stored_scopes VALUES(3,21,10,38,1.0);
INSERT INTO stored_scopes VALUES(3,21,11,39,1.0);
INSERT INTO stored_scopes VALUES(3,21,12,40,1.0);
INSERT INTO stored_scopes VALUES(3,21,13,41,1.0);
INSERT INTO stored_scopes VALUES(3,22,0,28,1.0);
INSERT INTO stored_scopes VALUES(3,22,1,29,1.0);
INSERT INTO stored_scopes VALUES(3,22,2,30,1.0);
INSERT INTO stored_scopes VALUES(3,22,3,31,1.0);
INSERT INTO stored_scopes VALUES(3,22,4,32,1.0);
INSERT INTO stored_scopes VALUES(3,22,5,33,1.0);
INSERT INTO stored_scopes VALUES(3,23,0,29,1.0);
INSERT INTO stored_scopes VALUES(3,23,1,30,1.0);
INSERT INTO stored_scopes VALUES(3,23,2,31,1.0);
INSERT INTO stored_scopes VALUES(3,23,3,32,1.0);
INSERT INTO stored_scopes VALUES(3,23,4,33,1.0);
INSERT INTO stored_scopes VALUES(3,23,5,34,1.0);
INSERT INTO stored_scopes VALUES(3,24,0,30,1.0);
INSERT INTO stored_scopes VALUES(3,24,1,31,1.0);
INSERT INTO stored_scopes VALUES(3,24,2,32,1.0);
INSERT INTO stored_scopes VALUES(3,24,3,33,1.0);
INSERT INTO stored_scopes VALUES(3,24,4,34,1.0);
INSERT INTO stored_scopes VALUES(3,24,5,35,1.0);
INSERT INTO stored_scopes VALUES(3,25,0,31,1.0);
INSERT INTO stored_scopes VALUES(3,25,1,32,1.0);
INSERT INTO stored_scopes VALUES(3,25,2,33,1.0);
INSERT INTO stored_scopes VALUES(3,25,3,34,1.0);
INSERT INTO stored_scopes VALUES(3,25,4,35,1.0);
INSERT INTO stored_scopes VALUES(3,25,5,36,1.0);
INSERT INTO stored_scopes VALUES(3,26,0,32,1.0);
INSERT INTO stored_scopes VALUES(3,26,1,33,1.0);
INSERT INTO stored_scopes VALUES(3,26,2,34,1.0);
INSERT INTO stored_scopes VALUES(3,26,3,35,1.0);
INSERT INTO stored_scopes VALUES(3,26,4,36,1.0);
INSERT INTO stored_scopes VALUES(3,26,5,37,1.0);
INSERT INTO stored_scopes VALUES(3,27,0,33,1.0);
INSERT INTO stored_scopes VALUES(3,27,1,34,1.0);
INSERT INTO stored_scopes VALUES(3,27,2,35,1.0);
INSERT INTO stored_scopes VALUES(3,27,3,36,1.0);
INSERT INTO stored_scopes VALUES(3,27,4,37,1.0);
INSERT INTO stored_scopes VALUES(3,27,5,38,1.0);
INSERT INTO stored_scopes VALUES(3,28,0,34,1.0);
INSERT INTO stored_scopes VALUES(3,28,1,35,1.0);
INSERT INTO stored_scopes VALUES(3,28,2,36,1.0);
INSERT INTO stored_scopes VALUES(3,28,3,37,1.0);
INSERT INTO stored_scopes VALUES(3,28,4,38,1.0);
INSERT INTO stored_scopes VALUES(3,28,5,39,1.0);
INSERT INTO stored_scopes VALUES(3,29,0,35,1.0);
INSERT INTO stored_scopes VALUES(3,29,1,36,1.0);
INSERT INTO stored_scopes VALUES(3,29,2,37,1.0);
INSERT INTO stored_scopes VALUES(3,29,3,38,1.0);
INSERT INTO stored_scopes VALUES(3,29,4,39,1.0);
INSERT INTO stored_scopes VALUES(3,29,5,40,1.0);
INSERT INTO stored_scopes VALUES(3,30,0,36,1.0);
INSERT INTO stored_scopes VALUES(3,30,1,37,1.0);
INSERT INTO stored_scopes VALUES(3,30,2,38,1.0);
INSERT INTO stored_scopes VALUES(3,30,3,39,1.0);
INSERT INTO stored_scopes VALUES(3,30,4,40,1.0);
INSERT INTO stored_scopes VALUES(3,30,5,41,1.0);
INSERT INTO stored_scopes VALUES(3,31,0,42,1.0);
INSERT INTO stored_scopes VALUES(3,31,1,43,1.0);
INSERT INTO stored_scopes VALUES(3,31,2,44,1.0);
INSERT INTO stored_scopes VALUES(3,31,3,45,1.0);
INSERT INTO stored_scopes VALUES(3,31,4,46,1.0);
INSERT INTO stored_scopes VALUES(3,31,5,47,1.0);
INSERT INTO stored_scopes VALUES(3,31,6,48,1.0);
INSERT INTO stored_scopes VALUES(3,31,7,49,1.0);
INSERT INTO stored_scopes VALUES(3,31,8,50,1.0);
INSERT INTO stored_scopes VALUES(3,31,9,51,1.0);
INSERT INTO stored_scopes VALUES(3,31,10,52,1.0);
INSERT INTO stored_scopes VALUES(3,31,11,53,1.0);
INSERT INTO stored_scopes VALUES(3,31,12,54,1.0);
INSERT INTO stored_scopes VALUES(3,31,13,55,1.0);
INSERT INTO stored_scopes VALUES(3,32,0,42,1.0);
INSERT INTO stored_scopes VALUES(3,32,1,43,1.0);
INSERT INTO stored_scopes VALUES(3,32,2,44,1.0);
INSERT INTO stored_scopes VALUES(3,32,3,45,1.0);
INSERT INTO stored_scopes VALUES(3,32,4,46,1.0);
INSERT INTO stored_scopes VALUES(3,32,5,47,1.0);
INSERT INTO stored_scopes VALUES(3,33,0,43,1.0);
INSERT INTO stored_scopes VALUES(3,33,1,44,1.0);
INSERT INTO stored_scopes VALUES(3,33,2,45,1.0);
INSERT INTO stored_scopes VALUES(3,33,3,46,1.0);
INSERT INTO stored_scopes VALUES(3,33,4,47,1.0);
INSERT INTO stored_scopes VALUES(3,33,5,48,1.0);
INSERT INTO stored_scopes VALUES(3,34,0,44,1.0);
INSERT INTO stored_scopes VALUES(3,34,1,45,1.0);
INSERT INTO stored_scopes VALUES(3,34,2,46,1.0);
INSERT INTO stored_scopes VALUES(3,34,3,47,1.0);
INSERT INTO stored_scopes VALUES(3,34,4,48,1.0);
INSERT INTO stored_scopes VALUES(3,34,5,49,1.0);
INSERT INTO stored_scopes VALUES(3,35,0,45,1.0);
INSERT INTO stored_scopes VALUES(3,35,1,46,1.0);
INSERT INTO stored_scopes VALUES(3,35,2,47,1.0);
INSERT INTO stored_scopes VALUES(3,35,3,48,1.0);
INSERT INTO stored_scopes VALUES(3,35,4,49,1.0);
INSERT INTO stored_scopes VALUES(3,35,5,50,1.0);
INSERT INTO stored_scopes VALUES(3,36,0,46,1.0);
INSERT INTO stored_scopes VALUES(3,36,1,47,1.0);
INSERT INTO stored_scopes VALUES(3,36,2,48,1.0);
INSERT INTO stored_scopes VALUES(3,36,3,49,1.0);
INSERT INTO stored_scopes VALUES(3,36,4,50,1.0);
INSERT INTO stored_scopes VALUES(3,36,5,51,1.0);
INSERT INTO stored_scopes VALUES(3,37,0,47,1.0);
INSERT INTO stored_scopes VALUES(3,37,1,48,1.0);
INSERT INTO stored_scopes VALUES(3,37,2,49,1.0);
INSERT INTO stored_scopes VALUES(3,37,3,50,1.0);
INSERT INTO stored_scopes VALUES(3,37,4,51,1.0);
INSERT INTO stored_scopes VALUES(3,37,5,52,1.0);
INSERT INTO stored_scopes VALUES(3,38,0,48,1.0);
INSERT INTO stored_scopes VALUES(3,38,1,49,1.0);
INSERT INTO stored_scopes VALUES(3,38,2,50,1.0);
INSERT INTO stored_scopes VALUES(3,38,3,51,1.0);
INSERT INTO stored_scopes VALUES(3,38,4,52,1.0);
INSERT INTO stored_scopes VALUES(3,38,5,53,1.0);
INSERT INTO stored_scopes VALUES(3,39,0,49,1.0);
INSERT INTO stored_scopes VALUES(3,39,1,50,1.0);
INSERT INTO stored_scopes VALUES(3,39,2,51,1.0);
INSERT INTO stored_scopes VALUES(3,39,3,52,1.0);
INSERT INTO stored_scopes VALUES(3,39,4,53,1.0);
INSERT INTO stored_scopes VALUES(3,39,5,54,1.0);
INSERT INTO stored_scopes VALUES(3,40,0,50,1.0);
INSERT INTO stored_scopes VALUES(3,40,1,51,1.0);
INSERT INTO stored_scopes VALUES(3,40,2,52,1.0);
INSERT INTO stored_scopes VALUES(3,40,3,53,1.0);
INSERT INTO stored_scopes VALUES(3,40,4,54,1.0);
INSERT INTO stored_scopes VALUES(3,40,5,55,1.0);
INSERT INTO stored_scopes VALUES(3,41,0,56,1.0);
INSERT INTO stored_scopes VALUES(3,41,1,57,1.0);
INSERT INTO stored_scopes VALUES(3,41,2,58,1.0);
INSERT INTO stored_scopes VALUES(3,41,3,59,1.0);
INSERT INTO stored_scopes VALUES(3,41,4,60,1.0);
INSERT INTO stored_scopes VALUES(3,41,5,61,1.0);
INSERT INTO stored_scopes VALUES(3,41,6,62,1.0);
INSERT INTO stored_scopes VALUES(3,41,7,63,1.0);
INSERT INTO stored_scopes VALUES(3,41,8,64,1.0);
INSERT INTO stored_scopes VALUES(3,41,9,65,1.0);
INSERT INTO stored_scopes VALUES(3,41,10,66,1.0);
INSERT INTO stored_scopes VALUES(3,41,11,67,1.0);
INSERT INTO stored_scopes VALUES(3,41,12,68,1.0);
INSERT INTO stored_scopes VALUES(3,41,13,69,1.0);
INSERT INTO stored_scopes VALUES(3,42,0,56,1.0);
INSERT INTO stored_scopes VALUES(3,42,1,57,1.0);
INSERT INTO stored_scopes VALUES(3,42,2,58,1.0);
INSERT INTO stored_scopes VALUES(3,42,3,59,1.0);
INSERT INTO stored_scopes VALUES(3,42,4,60,1.0);
INSERT INTO stored_scopes VALUES(3,42,5,61,1.0);
INSERT INTO stored_scopes VALUES(3,43,0,57,1.0);
INSERT INTO stored_scopes VALUES(3,43,1,58,1.0);
INSERT INTO stored_scopes VALUES(3,43,2,59,1.0);
INSERT INTO stored_scopes VALUES(3,43,3,60,1.0);
INSERT INTO stored_scopes VALUES(3,43,4,61,1.0);
INSERT INTO stored_scopes VALUES(3,43,5,62,1.0);
INSERT INTO stored_scopes VALUES(3,44,0,58,1.0);
INSERT INTO stored_scopes VALUES(3,44,1,59,1.0);
INSERT INTO stored_scopes VALUES(3,44,2,60,1.0);
INSERT INTO stored_scopes VALUES(3,44,3,61,1.0);
INSERT INTO stored_scopes VALUES(3,44,4,62,1.0);
INSERT INTO stored_scopes VALUES(3,44,5,63,1.0);
INSERT INTO stored_scopes VALUES(3,45,0,59,1.0);
INSERT INTO stored_scopes VALUES(3,45,1,60,1.0);
INSERT INTO stored_scopes VALUES(3,45,2,61,1.0);
INSERT INTO stored_scopes VALUES(3,45,3,62,1.0);
INSERT INTO stored_scopes VALUES(3,45,4,63,1.0);
INSERT INTO stored_scopes VALUES(3,45,5,64,1.0);
INSERT INTO stored_scopes VALUES(3,46,0,60,1.0);
INSERT INTO stored_scopes VALUES(3,46,1,61,1.0);
INSERT INTO stored_scopes VALUES(3,46,2,62,1.0);
INSERT INTO stored_scopes VALUES(3,46,3,63,1.0);
INSERT INTO stored_scopes VALUES(3,46,4,64,1.0);
INSERT INTO stored_scopes VALUES(3,46,5,65,1.0);
INSERT INTO stored_scopes VALUES(3,47,0,61,1.0);
INSERT INTO stored_scopes VALUES(3,47,1,62,1.0);
INSERT INTO stored_scopes VALUES(3,47,2,63,1.0);
INSERT INTO stored_scopes VALUES(3,47,3,64,1.0);
INSERT INTO stored_scopes VALUES(3,47,4,65,1.0);
INSERT INTO stored_scopes VALUES(3,47,5,66,1.0);
INSERT INTO stored_scopes VALUES(3,48,0,62,1.0);
INSERT INTO stored_scopes VALUES(3,48,1,63,1.0);
INSERT INTO stored_scopes VALUES(3,48,2,64,1.0);
INSERT INTO stored_scopes VALUES(3,48,3,65,1.0);
INSERT INTO stored_scopes VALUES(3,48,4,66,1.0);
INSERT INTO stored_scopes VALUES(3,48,5,67,1.0);
INSERT INTO stored_scopes VALUES(3,49,0,63,1.0);
INSERT INTO stored_scopes VALUES(3,49,1,64,1.0);
INSERT INTO stored_scopes VALUES(3,49,2,65,1.0);
INSERT INTO stored_scopes VALUES(3,49,3,66,1.0);
INSERT INTO stored_scopes VALUES(3,49,4,67,1.0);
INSERT INTO stored_scopes VALUES(3,49,5,68,1.0);
INSERT INTO stored_scopes VALUES(3,50,0,64,1.0);
INSERT INTO stored_scopes VALUES(3,50,1,65,1.0);
INSERT INTO stored_scopes VALUES(3,50,2,66,1.0);
INSERT INTO stored_scopes VALUES(3,50,3,67,1.0);
INSERT INTO stored_scopes VALUES(3,50,4,68,1.0);
INSERT INTO stored_scopes VALUES(3,50,5,69,1.0);
INSERT INTO stored_scopes VALUES(3,51,0,70,1.0);
INSERT INTO stored_scopes VALUES(3,51,1,71,1.0);
INSERT INTO stored_scopes VALUES(3,51,2,72,1.0);
INSERT INTO stored_scopes VALUES(3,51,3,73,1.0);
INSERT INTO stored_scopes VALUES(3,51,4,74,1.0);
INSERT INTO stored_scopes VALUES(3,51,5,75,1.0);
INSERT INTO stored_scopes VALUES(3,51,6,76,1.0);
INSERT INTO stored_scopes VALUES(3,51,7,77,1.0);
INSERT INTO stored_scopes VALUES(3,51,8,78,1.0);
INSERT INTO stored_scopes VALUES(3,51,9,79,1.0);
INSERT INTO stored_scopes VALUES(3,51,10,80,1.0);
INSERT INTO stored_scopes VALUES(3,51,11,81,1.0);
INSERT INTO stored_scopes VALUES(3,51,12,82,1.0);
INSERT INTO stored_scopes VALUES(3,51,13,83,1.0);
INSERT INTO stored_scopes VALUES(3,52,0,70,1.0);
INSERT INTO stored_scopes VALUES(3,52,1,71,1.0);
INSERT INTO stored_scopes VALUES(3,52,2,72,1.0);
INSERT INTO stored_scopes VALUES(3,52,3,73,1.0);
INSERT INTO stored_scopes VALUES(3,52,4,74,1.0);
INSERT INTO stored_scopes VALUES(3,52,5,75,1.0);
INSERT INTO stored_scopes VALUES(3,53,0,71,1.0);
INSERT INTO stored_scopes VALUES(3,53,1,72,1.0);
INSERT INTO stored_scopes VALUES(3,53,2,73,1.0);
INSERT INTO stored_scopes VALUES(3,53,3,74,1.0);
INSERT INTO stored_scopes VALUES(3,53,4,75,1.0);
INSERT INTO stored_scopes VALUES(3,53,5,76,1.0);
INSERT INTO stored_scopes VALUES(3,54,0,72,1.0);
INSERT INTO stored_scopes VALUES(3,54,1,73,1.0);
INSERT INTO stored_scopes VALUES(3,54,2,74,1.0);
INSERT INTO stored_scopes VALUES(3,54,3,75,1.0);
INSERT INTO stored_scopes VALUES(3,54,4,76,1.0);
INSERT INTO stored_scopes VALUES(3,54,5,77,1.0);
INSERT INTO stored_scopes VALUES(3,55,0,73,1.0);
INSERT INTO stored_scopes VALUES(3,55,1,74,1.0);
INSERT INTO stored_scopes VALUES(3,55,2,75,1.0);
INSERT INTO stored_scopes VALUES(3,55,3,76,1.0);
INSERT INTO stored_scopes VALUES(3,55,4,77,1.0);
INSERT INTO stored_scopes VALUES(3,55,5,78,1.0);
INSERT INTO stored_scopes VALUES(3,56,0,74,1.0);
INSERT INTO stored_scopes VALUES(3,56,1,75,1.0);
INSERT INTO stored_scopes VALUES(3,56,2,76,1.0);
INSERT INTO stored_scopes VALUES(3,56,3,77,1.0);
INSERT INTO stored_scopes VALUES(3,56,4,78,1.0);
INSERT INTO stored_scopes VALUES(3,56,5,79,1.0);
INSERT INTO stored_scopes VALUES(3,57,0,75,1.0);
INSERT INTO stored_scopes VALUES(3,57,1,76,1.0);
INSERT INTO stored_scopes VALUES(3,57,2,77,1.0);
INSERT INTO stored_scopes VALUES(3,57,3,78,1.0);
INSERT INTO stored_scopes VALUES(3,57,4,79,1.0);
INSERT INTO stored_scopes VALUES(3,57,5,80,1.0);
INSERT INTO stored_scopes VALUES(3,58,0,76,1.0);
INSERT INTO stored_scopes VALUES(3,58,1,77,1.0);
INSERT INTO stored_scopes VALUES(3,58,2,78,1.0);
INSERT INTO stored_scopes VALUES(3,58,3,79,1.0);
INSERT INTO stored_scopes VALUES(3,58,4,80,1.0);
INSERT INTO stored_scopes VALUES(3,58,5,81,1.0);
INSERT INTO stored_scopes VALUES(3,59,0,77,1.0);
INSERT INTO stored_scopes VALUES(3,59,1,78,1.0);
INSERT INTO stored_scopes VALUES(3,59,2,79,1.0);
INSERT INTO stored_scopes VALUES(3,59,3,80,1.0);
INSERT INTO stored_scopes VALUES(3,59,4,81,1.0);
INSERT INTO stored_scopes VALUES(3,59,5,82,1.0);
INSERT INTO stored_scopes VALUES(3,60,0,78,1.0);
INSERT INTO stored_scopes VALUES(3,60,1,79,1.0);
INSERT INTO stored_scopes VALUES(3,60,2,80,1.0);
INSERT INTO stored_scopes VALUES(3,60,3,81,1.0);
INSERT INTO stored_scopes VALUES(3,60,4,82,1.0);
INSERT INTO stored_scopes VALUES(3,60,5,83,1.0);
INSERT INTO stored_scopes VALUES(3,61,0,84,1.0);
INSERT INTO stored_scopes VALUES(3,61,1,85,1.0);
INSERT INTO stored_scopes VALUES(3,61,2,86,1.0);
INSERT INTO stored_scopes VALUES(3,61,3,87,1.0);
INSERT INTO stored_scopes VALUES(3,61,4,88,1.0);
INSERT INTO stored_scopes VALUES(3,61,5,89,1.0);
INSERT INTO stored_scopes VALUES(3,61,6,90,1.0);
INSERT INTO stored_scopes VALUES(3,61,7,91,1.0);
INSERT INTO stored_scopes VALUES(3,61,8,92,1.0);
INSERT INTO stored_scopes VALUES(3,61,9,93,1.0);
INSERT INTO stored_scopes VALUES(3,61,10,94,1.0);
INSERT INTO stored_scopes VALUES(3,61,11,95,1.0);
INSERT INTO stored_scopes VALUES(3,61,12,96,1.0);
INSERT INTO stored_scopes VALUES(3,61,13,97,1.0);
INSERT INTO stored_scopes VALUES(3,62,0,84,1.0);
INSERT INTO stored_scopes VALUES(3,62,1,85,1.0);
INSERT INTO stored_scopes VALUES(3,62,2,86,1.0);
INSERT INTO stored_scopes VALUES(3,62,3,87,1.0);
INSERT INTO stored_scopes VALUES(3,62,4,88,1.0);
INSERT INTO stored_scopes VALUES(3,62,5,89,1.0);
INSERT INTO stored_scopes VALUES(3,63,0,85,1.0);
INSERT INTO stored_scopes VALUES(3,63,1,86,1.0);
INSERT INTO stored_scopes VALUES(3,63,2,87,1.0);
INSERT INTO stored_scopes VALUES(3,63,3,88,1.0);
INSERT INTO stored_scopes VALUES(3,63,4,89,1.0);
INSERT INTO stored_scopes VALUES(3,63,5,90,1.0);
INSERT INTO stored_scopes VALUES(3,64,0,86,1.0);
INSERT INTO stored_scopes VALUES(3,64,1,87,1.0);
INSERT INTO stored_scopes VALUES(3,64,2,88,1.0);
INSERT INTO stored_scopes VALUES(3,64,3,89,1.0);
INSERT INTO stored_scopes VALUES(3,64,4,90,1.0);
INSERT INTO stored_scopes VALUES(3,64,5,91,1.0);
INSERT INTO stored_scopes VALUES(3,65,0,87,1.0);
INSERT INTO stored_scopes VALUES(3,65,1,88,1.0);
INSERT INTO stored_scopes VALUES(3,65,2,89,1.0);
INSERT INTO stored_scopes VALUES(3,65,3,90,1.0);
INSERT INTO stored_scopes VALUES(3,65,4,91,1.0);
INSERT INTO stored_scopes VALUES(3,65,5,92,1.0);
INSERT INTO stored_scopes VALUES(3,66,0,88,1.0);
INSERT INTO stored_scopes VALUES(3,66,1,89,1.0);
INSERT INTO stored_scopes VALUES(3,66,2,90,1.0);
INSERT INTO stored_scopes VALUES(3,66,3,91,1.0);
INSERT INTO stored_scopes VALUES(3,66,4,92,1.0);
INSERT INTO stored_scopes VALUES(3,66,5,93,1.0);
INSERT INTO stored_scopes VALUES(3,67,0,89,1.0);
INSERT INTO stored_scopes VALUES(3,67,1,90,1.0);
INSERT INTO stored_scopes VALUES(3,67,2,91,1.0);
INSERT INTO stored_scopes VALUES(3,67,3,92,1.0);
INSERT INTO stored_scopes VALUES(3,67,4,93,1.0);
INSERT INTO stored_scopes VALUES(3,67,5,94,1.0);
INSERT INTO stored_scopes VALUES(3,68,0,90,1.0);
INSERT INTO stored_scopes VALUES(3,68,1,91,1.0);
INSERT INTO stored_scopes VALUES(3,68,2,92,1.0);
INSERT INTO stored_scopes VALUES(3,68,3,93,1.0);
INSERT INTO stored_scopes VALUES(3,68,4,94,1.0);
INSERT INTO stored_scopes VALUES(3,68,5,95,1.0);
INSERT INTO stored_scopes VALUES(3,69,0,91,1.0);
INSERT INTO stored_scopes VALUES(3,69,1,92,1.0);
INSERT INTO stored_scopes VALUES(3,69,2,93,1.0);
INSERT INTO stored_scopes VALUES(3,69,3,94,1.0);
INSERT INTO stored_scopes VALUES(3,69,4,95,1.0);
INSERT INTO stored_scopes VALUES(3,69,5,96,1.0);
INSERT INTO stored_scopes VALUES(3,70,0,92,1.0);
INSERT INTO stored_scopes VALUES(3,70,1,93,1.0);
INSERT INTO stored_scopes VALUES(3,70,2,94,1.0);
INSERT INTO stored_scopes VALUES(3,70,3,95,1.0);
INSERT INTO stored_scopes VALUES(3,70,4,96,1.0);
INSERT INTO stored_scopes VALUES(3,70,5,97,1.0);
INSERT INTO stored_scopes VALUES(3,71,0,0,1.0);
INSERT INTO stored_scopes VALUES(3,71,1,14,1.0);
INSERT INTO stored_scopes VALUES(3,71,2,28,1.0);
INSERT INTO stored_scopes VALUES(3,71,3,42,1.0);
INSERT INTO stored_scopes VALUES(3,71,4,56,1.0);
INSERT INTO stored_scopes VALUES(3,71,5,70,1.0);
INSERT INTO stored_scopes VALUES(3,71,6,84,1.0);
INSERT INTO stored_scopes VALUES(3,72,0,0,1.0);
INSERT INTO stored_scopes VALUES(3,72,1,14,1.0);
INSERT INTO stored_scopes VALUES(3,72,2,28,1.0);
INSERT INTO stored_scopes VALUES(3,72,3,42,1.0);
INSERT INTO stored_scopes VALUES(3,72,4,56,1.0);
INSERT INTO stored_scopes VALUES(3,72,5,70,1.0);
INSERT INTO stored_scopes VALUES(3,72,6,84,1.0);
INSERT INTO stored_scopes VALUES(3,73,0,1,1.0);
INSERT INTO stored_scopes VALUES(3,73,1,15,1.0);
INSERT INTO stored_scopes VALUES(3,73,2,29,1.0);
INSERT INTO stored_scopes VALUES(3,73,3,43,1.0);
INSERT INTO stored_scopes VALUES(3,73,4,57,1.0);
INSERT INTO stored_scopes VALUES(3,73,5,71,1.0);
INSERT INTO stored_scopes VALUES(3,73,6,85,1.0);
INSERT INTO stored_scopes VALUES(3,74,0,1,1.0);
INSERT INTO stored_scopes VALUES(3,74,1,15,1.0);
INSERT INTO stored_scopes VALUES(3,74,2,29,1.0);
INSERT INTO stored_scopes VALUES(3,74,3,43,1.0);
INSERT INTO stored_scopes VALUES(3,74,4,57,1.0);
INSERT INTO stored_scopes VALUES(3,74,5,71,1.0);
INSERT INTO stored_scopes VALUES(3,74,6,85,1.0);
INSERT INTO stored_scopes VALUES(3,75,0,2,1.0);
INSERT INTO stored_scopes VALUES(3,75,1,16,1.0);
INSERT INTO stored_scopes VALUES(3,75,2,30,1.0);
INSERT INTO stored_scopes VALUES(3,75,3,44,1.0);
INSERT INTO stored_scopes VALUES(3,75,4,58,1.0);
INSERT INTO stored_scopes VALUES(3,75,5,72,1.0);
INSERT INTO stored_scopes VALUES(3,75,6,86,1.0);
INSERT INTO stored_scopes VALUES(3,76,0,2,1.0);
INSERT INTO stored_scopes VALUES(3,76,1,16,1.0);
INSERT INTO stored_scopes VALUES(3,76,2,30,1.0);
INSERT INTO stored_scopes VALUES(3,76,3,44,1.0);
INSERT INTO stored_scopes VALUES(3,76,4,58,1.0);
INSERT INTO stored_scopes VALUES(3,76,5,72,1.0);
INSERT INTO stored_scopes VALUES(3,76,6,86,1.0);
INSERT INTO stored_scopes VALUES(3,77,0,3,1.0);
INSERT INTO stored_scopes VALUES(3,77,1,17,1.0);
INSERT INTO stored_scopes VALUES(3,77,2,31,1.0);
INSERT INTO stored_scopes VALUES(3,77,3,45,1.0);
INSERT INTO stored_scopes VALUES(3,77,4,59,1.0);
INSERT INTO stored_scopes VALUES(3,77,5,73,1.0);
INSERT INTO stored_scopes VALUES(3,77,6,87,1.0);
INSERT INTO stored_scopes VALUES(3,78,0,3,1.0);
INSERT INTO stored_scopes VALUES(3,78,1,17,1.0);
INSERT INTO stored_scopes VALUES(3,78,2,31,1.0);
INSERT INTO stored_scopes VALUES(3,78,3,45,1.0);
INSERT INTO stored_scopes VALUES(3,78,4,59,1.0);
INSERT INTO stored_scopes VALUES(3,78,5,73,1.0);
INSERT INTO stored_scopes VALUES(3,78,6,87,1.0);
INSERT INTO stored_scopes VALUES(3,79,0,4,1.0);
INSERT INTO stored_scopes VALUES(3,79,1,18,1.0);
INSERT INTO stored_scopes VALUES(3,79,2,32,1.0);
INSERT INTO stored_scopes VALUES(3,79,3,46,1.0);
INSERT INTO stored_scopes VALUES(3,79,4,60,1.0);
INSERT INTO stored_scopes VALUES(3,79,5,74,1.0);
INSERT INTO stored_scopes VALUES(3,79,6,88,1.0);
INSERT INTO stored_scopes VALUES(3,80,0,4,1.0);
INSERT INTO stored_scopes VALUES(3,80,1,18,1.0);
INSERT INTO stored_scopes VALUES(3,80,2,32,1.0);
INSERT INTO stored_scopes VALUES(3,80,3,46,1.0);
INSERT INTO stored_scopes VALUES(3,80,4,60,1.0);
INSERT INTO stored_scopes VALUES(3,80,5,74,1.0);
INSERT INTO stored_scopes VALUES(3,80,6,88,1.0);
INSERT INTO stored_scopes VALUES(3,81,0,5,1.0);
INSERT INTO stored_scopes VALUES(3,81,1,19,1.0);
INSERT INTO stored_scopes VALUES(3,81,2,33,1.0);
INSERT INTO stored_scopes VALUES(3,81,3,47,1.0);
INSERT INTO stored_scopes VALUES(3,81,4,61,1.0);
INSERT INTO stored_scopes VALUES(3,81,5,75,1.0);
INSERT INTO stored_scopes VALUES(3,81,6,89,1.0);
INSERT INTO stored_scopes VALUES(3,82,0,5,1.0);
INSERT INTO stored_scopes VALUES(3,82,1,19,1.0);
INSERT INTO stored_scopes VALUES(3,82,2,33,1.0);
INSERT INTO stored_scopes VALUES(3,82,3,47,1.0);
INSERT INTO stored_scopes VALUES(3,82,4,61,1.0);
INSERT INTO stored_scopes VALUES(3,82,5,75,1.0);
INSERT INTO stored_scopes VALUES(3,82,6,89,1.0);
INSERT INTO stored_scopes VALUES(3,83,0,6,1.0);
INSERT INTO stored_scopes VALUES(3,83,1,20,1.0);
INSERT INTO stored_scopes VALUES(3,83,2,34,1.0);
INSERT INTO stored_scopes VALUES(3,83,3,48,1.0);
INSERT INTO stored_scopes VALUES(3,83,4,62,1.0);
INSERT INTO stored_scopes VALUES(3,83,5,76,1.0);
INSERT INTO stored_scopes VALUES(3,83,6,90,1.0);
INSERT INTO stored_scopes VALUES(3,84,0,6,1.0);
INSERT INTO stored_scopes VALUES(3,84,1,20,1.0);
INSERT INTO stored_scopes VALUES(3,84,2,34,1.0);
INSERT INTO stored_scopes VALUES(3,84,3,48,1.0);
INSERT INTO stored_scopes VALUES(3,84,4,62,1.0);
INSERT INTO stored_scopes VALUES(3,84,5,76,1.0);
INSERT INTO stored_scopes VALUES(3,84,6,90,1.0);
INSERT INTO stored_scopes VALUES(3,85,0,7,1.0);
INSERT INTO stored_scopes VALUES(3,85,1,21,1.0);
INSERT INTO stored_scopes VALUES(3,85,2,35,1.0);
INSERT INTO stored_scopes VALUES(3,85,3,49,1.0);
INSERT INTO stored_scopes VALUES(3,85,4,63,1.0);
INSERT INTO stored_scopes VALUES(3,85,5,77,1.0);
INSERT INTO stored_scopes VALUES(3,85,6,91,1.0);
INSERT INTO stored_scopes VALUES(3,86,0,7,1.0);
INSERT INTO stored_scopes VALUES(3,86,1,21,1.0);
INSERT INTO stored_scopes VALUES(3,86,2,35,1.0);
INSERT INTO stored_scopes VALUES(3,86,3,49,1.0);
INSERT INTO stored_scopes VALUES(3,86,4,63,1.0);
INSERT INTO stored_scopes VALUES(3,86,5,77,1.0);
INSERT INTO stored_scopes VALUES(3,86,6,91,1.0);
INSERT INTO stored_scopes VALUES(3,87,0,8,1.0);
INSERT INTO stored_scopes VALUES(3,87,1,22,1.0);
INSERT INTO stored_scopes VALUES(3,87,2,36,1.0);
INSERT INTO stored_scopes VALUES(3,87,3,50,1.0);
INSERT INTO stored_scopes VALUES(3,87,4,64,1.0);
INSERT INTO stored_scopes VALUES(3,87,5,78,1.0);
INSERT INTO stored_scopes VALUES(3,87,6,92,1.0);
INSERT INTO stored_scopes VALUES(3,88,0,8,1.0);
INSERT INTO stored_scopes VALUES(3,88,1,22,1.0);
INSERT INTO stored_scopes VALUES(3,88,2,36,1.0);
INSERT INTO stored_scopes VALUES(3,88,3,50,1.0);
INSERT INTO stored_scopes VALUES(3,88,4,64,1.0);
INSERT INTO stored_scopes VALUES(3,88,5,78,1.0);
INSERT INTO stored_scopes VALUES(3,88,6,92,1.0);
INSERT INTO stored_scopes VALUES(3,89,0,9,1.0);
INSERT INTO stored_scopes VALUES(3,89,1,23,1.0);
INSERT INTO stored_scopes VALUES(3,89,2,37,1.0);
INSERT INTO stored_scopes VALUES(3,89,3,51,1.0);
INSERT INTO stored_scopes VALUES(3,89,4,65,1.0);
INSERT INTO stored_scopes VALUES(3,89,5,79,1.0);
INSERT INTO stored_scopes VALUES(3,89,6,93,1.0);
INSERT INTO stored_scopes VALUES(3,90,0,9,1.0);
INSERT INTO stored_scopes VALUES(3,90,1,23,1.0);
INSERT INTO stored_scopes VALUES(3,90,2,37,1.0);
INSERT INTO stored_scopes VALUES(3,90,3,51,1.0);
INSERT INTO stored_scopes VALUES(3,90,4,65,1.0);
INSERT INTO stored_scopes VALUES(3,90,5,79,1.0);
INSERT INTO stored_scopes VALUES(3,90,6,93,1.0);
INSERT INTO stored_scopes VALUES(3,91,0,10,1.0);
INSERT INTO stored_scopes VALUES(3,91,1,24,1.0);
INSERT INTO stored_scopes VALUES(3,91,2,38,1.0);
INSERT INTO stored_scopes VALUES(3,91,3,52,1.0);
INSERT INTO stored_scopes VALUES(3,91,4,66,1.0);
INSERT INTO stored_scopes VALUES(3,91,5,80,1.0);
INSERT INTO stored_scopes VALUES(3,91,6,94,1.0);
INSERT INTO stored_scopes VALUES(3,92,0,10,1.0);
INSERT INTO stored_scopes VALUES(3,92,1,24,1.0);
INSERT INTO stored_scopes VALUES(3,92,2,38,1.0);
INSERT INTO stored_scopes VALUES(3,92,3,52,1.0);
INSERT INTO stored_scopes VALUES(3,92,4,66,1.0);
INSERT INTO stored_scopes VALUES(3,92,5,80,1.0);
INSERT INTO stored_scopes VALUES(3,92,6,94,1.0);
INSERT INTO stored_scopes VALUES(3,93,0,11,1.0);
INSERT INTO stored_scopes VALUES(3,93,1,25,1.0);
INSERT INTO stored_scopes VALUES(3,93,2,39,1.0);
INSERT INTO stored_scopes VALUES(3,93,3,53,1.0);
INSERT INTO stored_scopes VALUES(3,93,4,67,1.0);
INSERT INTO stored_scopes VALUES(3,93,5,81,1.0);
INSERT INTO stored_scopes VALUES(3,93,6,95,1.0);
INSERT INTO stored_scopes VALUES(3,94,0,11,1.0);
INSERT INTO stored_scopes VALUES(3,94,1,25,1.0);
INSERT INTO stored_scopes VALUES(3,94,2,39,1.0);
INSERT INTO stored_scopes VALUES(3,94,3,53,1.0);
INSERT INTO stored_scopes VALUES(3,94,4,67,1.0);
INSERT INTO stored_scopes VALUES(3,94,5,81,1.0);
INSERT INTO stored_scopes VALUES(3,94,6,95,1.0);
INSERT INTO stored_scopes VALUES(3,95,0,12,1.0);
INSERT INTO stored_scopes VALUES(3,95,1,26,1.0);
INSERT INTO stored_scopes VALUES(3,95,2,40,1.0);
INSERT INTO stored_scopes VALUES(3,95,3,54,1.0);
INSERT INTO stored_scopes VALUES(3,95,4,68,1.0);
INSERT INTO stored_scopes VALUES(3,95,5,82,1.0);
INSERT INTO stored_scopes VALUES(3,95,6,96,1.0);
INSERT INTO stored_scopes VALUES(3,96,0,12,1.0);
INSERT INTO stored_scopes VALUES(3,96,1,26,1.0);
INSERT INTO stored_scopes VALUES(3,96,2,40,1.0);
INSERT INTO stored_scopes VALUES(3,96,3,54,1.0);
INSERT INTO stored_scopes VALUES(3,96,4,68,1.0);
INSERT INTO stored_scopes VALUES(3,96,5,82,1.0);
INSERT INTO stored_scopes VALUES(3,96,6,96,1.0);
INSERT INTO stored_scopes VALUES(3,97,0,13,1.0);
INSERT INTO stored_scopes VALUES(3,97,1,27,1.0);
INSERT INTO stored_scopes VALUES(3,97,2,41,1.0);
INSERT INTO stored_scopes VALUES(3,97,3,55,1.0);
INSERT INTO stored_scopes VALUES(3,97,4,69,1.0);
INSERT INTO stored_scopes VALUES(3,97,5,83,1.0);
INSERT INTO stored_scopes VALUES(3,97,6,97,1.0);
INSERT INTO stored_scopes VALUES(3,98,0,13,1.0);
INSERT INTO stored_scopes VALUES(3,98,1,27,1.0);
INSERT INTO stored_scopes VALUES(3,98,2,41,1.0);
INSERT INTO stored_scopes VALUES(3,98,3,55,1.0);
INSERT INTO stored_scopes VALUES(3,98,4,69,1.0);
INSERT INTO stored_scopes VALUES(3,98,5,83,1.0);
INSERT INTO stored_scopes VALUES(3,98,6,97,1.0);
CREATE TABLE stored_labels (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	attribute TEXT NOT NULL, 
	label TEXT NOT NULL, 
	variable TEXT, 
	value TEXT, 
	PRIMARY KEY (network, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_labels VALUES(1,0,'Start','09:00',NULL,'2027-06-07 09:00');
INSERT INTO stored_labels VALUES(1,1,'Start','09:00',NULL,'2027-06-08 09:00');
INSERT INTO stored_labels VALUES(1,2,'Start','09:00',NULL,'2027-06-09 09:00');
INSERT INTO stored_labels VALUES(1,3,'Start','09:00',NULL,'2027-06-10 09:00');
INSERT INTO stored_labels VALUES(1,4,'Start','09:00',NULL,'2027-06-11 09:00');
INSERT INTO stored_labels VALUES(1,5,'Start','14:00',NULL,'2027-06-07 14:00');
INSERT INTO stored_labels VALUES(1,6,'Start','14:00',NULL,'2027-06-08 14:00');
INSERT INTO stored_labels VALUES(1,7,'Start','14:00',NULL,'2027-06-09 14:00');
INSERT INTO stored_labels VALUES(1,8,'Start','14:00',NULL,'2027-06-10 14:00');
INSERT INTO stored_labels VALUES(1,9,'Start','14:00',NULL,'2027-06-11 14:00');
INSERT INTO stored_labels VALUES(1,10,'Hall','Great Hall',NULL,'2027-06-07 09:00');
INSERT INTO stored_labels VALUES(1,11,'Hall','Great Hall',NULL,'2027-06-08 09:00');
INSERT INTO stored_labels VALUES(1,12,'Hall','Great Hall',NULL,'2027-06-09 09:00');
INSERT INTO stored_labels VALUES(1,13,'Hall','Great Hall',NULL,'2027-06-10 09:00');
INSERT INTO stored_labels VALUES(1,14,'Hall','Great Hall',NULL,'2027-06-11 09:00');
INSERT INTO stored_labels VALUES(1,15,'Hall','Gym',NULL,'2027-06-07 14:00');
INSERT INTO stored_labels VALUES(1,16,'Hall','Gym',NULL,'2027-06-08 14:00');
INSERT INTO stored_labels VALUES(1,17,'Hall','Gym',NULL,'2027-06-09 14:00');
INSERT INTO stored_labels VALUES(1,18,'Hall','Gym',NULL,'2027-06-10 14:00');
INSERT INTO stored_labels VALUES(1,19,'Hall','Gym',NULL,'2027-06-11 14:00');
INSERT INTO stored_labels VALUES(1,20,'Seats','300',NULL,'2027-06-07 09:00');
INSERT INTO stored_labels VALUES(1,21,'Seats','300',NULL,'2027-06-08 09:00');
INSERT INTO stored_labels VALUES(1,22,'Seats','300',NULL,'2027-06-09 09:00');
INSERT INTO stored_labels VALUES(1,23,'Seats','300',NULL,'2027-06-10 09:00');
INSERT INTO stored_labels VALUES(1,24,'Seats','300',NULL,'2027-06-11 09:00');
INSERT INTO stored_labels VALUES(1,25,'Seats','160',NULL,'2027-06-07 14:00');
INSERT INTO stored_labels VALUES(1,26,'Seats','160',NULL,'2027-06-08 14:00');
INSERT INTO stored_labels VALUES(1,27,'Seats','160',NULL,'2027-06-09 14:00');
INSERT INTO stored_labels VALUES(1,28,'Seats','160',NULL,'2027-06-10 14:00');
INSERT INTO stored_labels VALUES(1,29,'Seats','160',NULL,'2027-06-11 14:00');
INSERT INTO stored_labels VALUES(1,30,'Candidates','170','Anatomy',NULL);
INSERT INTO stored_labels VALUES(1,31,'Candidates','90','Biochemistry',NULL);
INSERT INTO stored_labels VALUES(1,32,'Candidates','130','Pharmacology',NULL);
INSERT INTO stored_labels VALUES(1,33,'Candidates','200','Statistics',NULL);
INSERT INTO stored_labels VALUES(1,34,'Candidates','80','Mechanics',NULL);
INSERT INTO stored_labels VALUES(1,35,'Candidates','70','Circuits',NULL);
INSERT INTO stored_labels VALUES(1,36,'Candidates','60','Materials',NULL);
INSERT INTO stored_labels VALUES(1,37,'Candidates','40','Drawing',NULL);
INSERT INTO stored_labels VALUES(1,38,'Candidates','160','Economics',NULL);
INSERT INTO stored_labels VALUES(1,39,'Candidates','100','Law',NULL);
INSERT INTO stored_labels VALUES(1,40,'Candidates','105','Ethics',NULL);
INSERT INTO stored_labels VALUES(1,41,'Candidates','30','Spanish',NULL);
INSERT INTO stored_labels VALUES(2,0,'Start','09:00',NULL,'2027-09-16 09:00');
INSERT INTO stored_labels VALUES(2,1,'Start','09:30',NULL,'2027-09-16 09:30');
INSERT INTO stored_labels VALUES(2,2,'Start','10:00',NULL,'2027-09-16 10:00');
INSERT INTO stored_labels VALUES(2,3,'Start','11:00',NULL,'2027-09-16 11:00');
INSERT INTO stored_labels VALUES(2,4,'Start','11:30',NULL,'2027-09-16 11:30');
INSERT INTO stored_labels VALUES(2,5,'Start','12:00',NULL,'2027-09-16 12:00');
INSERT INTO stored_labels VALUES(2,6,'Start','14:00',NULL,'2027-09-16 14:00');
INSERT INTO stored_labels VALUES(2,7,'Start','14:30',NULL,'2027-09-16 14:30');
INSERT INTO stored_labels VALUES(2,8,'End','09:30',NULL,'2027-09-16 09:00');
INSERT INTO stored_labels VALUES(2,9,'End','10:00',NULL,'2027-09-16 09:30');
INSERT INTO stored_labels VALUES(2,10,'End','10:30',NULL,'2027-09-16 10:00');
INSERT INTO stored_labels VALUES(2,11,'End','11:30',NULL,'2027-09-16 11:00');
INSERT INTO stored_labels VALUES(2,12,'End','12:00',NULL,'2027-09-16 11:30');
INSERT INTO stored_labels VALUES(2,13,'End','12:30',NULL,'2027-09-16 12:00');
INSERT INTO stored_labels VALUES(2,14,'End','14:30',NULL,'2027-09-16 14:00');
INSERT INTO stored_labels VALUES(2,15,'End','15:00',NULL,'2027-09-16 14:30');
INSERT INTO stored_labels VALUES(2,16,'Speaker','Speaker A','Opening keynote',NULL);
INSERT INTO stored_labels VALUES(2,17,'Speaker','Speaker A','Closing panel',NULL);
INSERT INTO stored_labels VALUES(2,18,'Speaker','Speaker B','Query planners',NULL);
INSERT INTO stored_labels VALUES(2,19,'Speaker','Speaker B','Hands-on SQL',NULL);
INSERT INTO stored_labels VALUES(2,20,'Speaker','Speaker C','Column stores',NULL);
INSERT INTO stored_labels VALUES(2,21,'Speaker','Speaker C','Threat models',NULL);
INSERT INTO stored_labels VALUES(2,22,'Speaker','Speaker D','Web fonts',NULL);
INSERT INTO stored_labels VALUES(2,23,'Speaker','Speaker D','Passkeys',NULL);
INSERT INTO stored_labels VALUES(2,24,'Speaker','Speaker E','Forms that work',NULL);
INSERT INTO stored_labels VALUES(2,25,'Speaker','Speaker F','Testing clinic',NULL);
INSERT INTO stored_labels VALUES(2,26,'Track','Plenary','Opening keynote',NULL);
INSERT INTO stored_labels VALUES(2,27,'Track','Plenary','Closing panel',NULL);
INSERT INTO stored_labels VALUES(2,28,'Track','Data','Query planners',NULL);
INSERT INTO stored_labels VALUES(2,29,'Track','Data','Column stores',NULL);
INSERT INTO stored_labels VALUES(2,30,'Track','Data','Hands-on SQL',NULL);
INSERT INTO stored_labels VALUES(2,31,'Track','Web','Web fonts',NULL);
INSERT INTO stored_labels VALUES(2,32,'Track','Web','Forms that work',NULL);
INSERT INTO stored_labels VALUES(2,33,'Track','Web','Testing clinic',NULL);
INSERT INTO stored_labels VALUES(2,34,'Track','Security','Threat models',NULL);
INSERT INTO stored_labels VALUES(2,35,'Track','Security','Passkeys',NULL);
INSERT INTO stored_labels VALUES(2,36,'Minutes','60','Opening keynote',NULL);
INSERT INTO stored_labels VALUES(2,37,'Minutes','60','Forms that work',NULL);
INSERT INTO stored_labels VALUES(2,38,'Minutes','60','Testing clinic',NULL);
INSERT INTO stored_labels VALUES(2,39,'Minutes','30','Query planners',NULL);
INSERT INTO stored_labels VALUES(2,40,'Minutes','30','Column stores',NULL);
INSERT INTO stored_labels VALUES(2,41,'Minutes','30','Web fonts',NULL);
INSERT INTO stored_labels VALUES(2,42,'Minutes','30','Threat models',NULL);
INSERT INTO stored_labels VALUES(2,43,'Minutes','30','Passkeys',NULL);
INSERT INTO stored_labels VALUES(2,44,'Minutes','30','Closing panel',NULL);
INSERT INTO stored_labels VALUES(2,45,'Minutes','90','Hands-on SQL',NULL);
INSERT INTO stored_labels VALUES(2,46,'Audience','180','Opening keynote',NULL);
INSERT INTO stored_labels VALUES(2,47,'Audience','70','Query planners',NULL);
INSERT INTO stored_labels VALUES(2,48,'Audience','90','Column stores',NULL);
INSERT INTO stored_labels VALUES(2,49,'Audience','35','Hands-on SQL',NULL);
INSERT INTO stored_labels VALUES(2,50,'Audience','30','Web fonts',NULL);
INSERT INTO stored_labels VALUES(2,51,'Audience','60','Forms that work',NULL);
INSERT INTO stored_labels VALUES(2,52,'Audience','50','Testing clinic',NULL);
INSERT INTO stored_labels VALUES(2,53,'Audience','120','Threat models',NULL);
INSERT INTO stored_labels VALUES(2,54,'Audience','75','Passkeys',NULL);
INSERT INTO stored_labels VALUES(2,55,'Audience','150','Closing panel',NULL);
INSERT INTO stored_labels VALUES(2,56,'Needs tables','yes','Hands-on SQL',NULL);
INSERT INTO stored_labels VALUES(2,57,'Needs tables','yes','Testing clinic',NULL);
INSERT INTO stored_labels VALUES(3,0,'Kind','work',NULL,'Early');
INSERT INTO stored_labels VALUES(3,1,'Kind','work',NULL,'Late');
INSERT INTO stored_labels VALUES(3,2,'Kind','no work',NULL,'off');
INSERT INTO stored_labels VALUES(3,3,'Nurse','Ada','Ada on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,4,'Nurse','Ada','Ada on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,5,'Nurse','Ada','Ada on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,6,'Nurse','Ada','Ada on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,7,'Nurse','Ada','Ada on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,8,'Nurse','Ada','Ada on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,9,'Nurse','Ada','Ada on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,10,'Nurse','Ada','Ada on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,11,'Nurse','Ada','Ada on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,12,'Nurse','Ada','Ada on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,13,'Nurse','Ada','Ada on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,14,'Nurse','Ada','Ada on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,15,'Nurse','Ada','Ada on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,16,'Nurse','Ada','Ada on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,17,'Nurse','Bilal','Bilal on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,18,'Nurse','Bilal','Bilal on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,19,'Nurse','Bilal','Bilal on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,20,'Nurse','Bilal','Bilal on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,21,'Nurse','Bilal','Bilal on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,22,'Nurse','Bilal','Bilal on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,23,'Nurse','Bilal','Bilal on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,24,'Nurse','Bilal','Bilal on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,25,'Nurse','Bilal','Bilal on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,26,'Nurse','Bilal','Bilal on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,27,'Nurse','Bilal','Bilal on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,28,'Nurse','Bilal','Bilal on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,29,'Nurse','Bilal','Bilal on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,30,'Nurse','Bilal','Bilal on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,31,'Nurse','Cleo','Cleo on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,32,'Nurse','Cleo','Cleo on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,33,'Nurse','Cleo','Cleo on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,34,'Nurse','Cleo','Cleo on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,35,'Nurse','Cleo','Cleo on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,36,'Nurse','Cleo','Cleo on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,37,'Nurse','Cleo','Cleo on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,38,'Nurse','Cleo','Cleo on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,39,'Nurse','Cleo','Cleo on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,40,'Nurse','Cleo','Cleo on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,41,'Nurse','Cleo','Cleo on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,42,'Nurse','Cleo','Cleo on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,43,'Nurse','Cleo','Cleo on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,44,'Nurse','Cleo','Cleo on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,45,'Nurse','Dan','Dan on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,46,'Nurse','Dan','Dan on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,47,'Nurse','Dan','Dan on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,48,'Nurse','Dan','Dan on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,49,'Nurse','Dan','Dan on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,50,'Nurse','Dan','Dan on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,51,'Nurse','Dan','Dan on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,52,'Nurse','Dan','Dan on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,53,'Nurse','Dan','Dan on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,54,'Nurse','Dan','Dan on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,55,'Nurse','Dan','Dan on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,56,'Nurse','Dan','Dan on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,57,'Nurse','Dan','Dan on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,58,'Nurse','Dan','Dan on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,59,'Nurse','Esme','Esme on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,60,'Nurse','Esme','Esme on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,61,'Nurse','Esme','Esme on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,62,'Nurse','Esme','Esme on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,63,'Nurse','Esme','Esme on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,64,'Nurse','Esme','Esme on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,65,'Nurse','Esme','Esme on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,66,'Nurse','Esme','Esme on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,67,'Nurse','Esme','Esme on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,68,'Nurse','Esme','Esme on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,69,'Nurse','Esme','Esme on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,70,'Nurse','Esme','Esme on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,71,'Nurse','Esme','Esme on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,72,'Nurse','Esme','Esme on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,73,'Nurse','Femi','Femi on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,74,'Nurse','Femi','Femi on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,75,'Nurse','Femi','Femi on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,76,'Nurse','Femi','Femi on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,77,'Nurse','Femi','Femi on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,78,'Nurse','Femi','Femi on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,79,'Nurse','Femi','Femi on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,80,'Nurse','Femi','Femi on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,81,'Nurse','Femi','Femi on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,82,'Nurse','Femi','Femi on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,83,'Nurse','Femi','Femi on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,84,'Nurse','Femi','Femi on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,85,'Nurse','Femi','Femi on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,86,'Nurse','Femi','Femi on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,87,'Nurse','Gita','Gita on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,88,'Nurse','Gita','Gita on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,89,'Nurse','Gita','Gita on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,90,'Nurse','Gita','Gita on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,91,'Nurse','Gita','Gita on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,92,'Nurse','Gita','Gita on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,93,'Nurse','Gita','Gita on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,94,'Nurse','Gita','Gita on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,95,'Nurse','Gita','Gita on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,96,'Nurse','Gita','Gita on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,97,'Nurse','Gita','Gita on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,98,'Nurse','Gita','Gita on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,99,'Nurse','Gita','Gita on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,100,'Nurse','Gita','Gita on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,101,'Day','2027-03-01','Ada on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,102,'Day','2027-03-01','Bilal on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,103,'Day','2027-03-01','Cleo on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,104,'Day','2027-03-01','Dan on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,105,'Day','2027-03-01','Esme on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,106,'Day','2027-03-01','Femi on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,107,'Day','2027-03-01','Gita on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,108,'Day','2027-03-02','Ada on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,109,'Day','2027-03-02','Bilal on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,110,'Day','2027-03-02','Cleo on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,111,'Day','2027-03-02','Dan on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,112,'Day','2027-03-02','Esme on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,113,'Day','2027-03-02','Femi on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,114,'Day','2027-03-02','Gita on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,115,'Day','2027-03-03','Ada on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,116,'Day','2027-03-03','Bilal on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,117,'Day','2027-03-03','Cleo on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,118,'Day','2027-03-03','Dan on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,119,'Day','2027-03-03','Esme on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,120,'Day','2027-03-03','Femi on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,121,'Day','2027-03-03','Gita on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,122,'Day','2027-03-04','Ada on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,123,'Day','2027-03-04','Bilal on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,124,'Day','2027-03-04','Cleo on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,125,'Day','2027-03-04','Dan on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,126,'Day','2027-03-04','Esme on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,127,'Day','2027-03-04','Femi on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,128,'Day','2027-03-04','Gita on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,129,'Day','2027-03-05','Ada on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,130,'Day','2027-03-05','Bilal on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,131,'Day','2027-03-05','Cleo on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,132,'Day','2027-03-05','Dan on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,133,'Day','2027-03-05','Esme on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,134,'Day','2027-03-05','Femi on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,135,'Day','2027-03-05','Gita on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,136,'Day','2027-03-06','Ada on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,137,'Day','2027-03-06','Bilal on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,138,'Day','2027-03-06','Cleo on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,139,'Day','2027-03-06','Dan on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,140,'Day','2027-03-06','Esme on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,141,'Day','2027-03-06','Femi on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,142,'Day','2027-03-06','Gita on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,143,'Day','2027-03-07','Ada on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,144,'Day','2027-03-07','Bilal on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,145,'Day','2027-03-07','Cleo on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,146,'Day','2027-03-07','Dan on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,147,'Day','2027-03-07','Esme on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,148,'Day','2027-03-07','Femi on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,149,'Day','2027-03-07','Gita on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,150,'Day','2027-03-08','Ada on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,151,'Day','2027-03-08','Bilal on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,152,'Day','2027-03-08','Cleo on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,153,'Day','2027-03-08','Dan on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,154,'Day','2027-03-08','Esme on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,155,'Day','2027-03-08','Femi on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,156,'Day','2027-03-08','Gita on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,157,'Day','2027-03-09','Ada on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,158,'Day','2027-03-09','Bilal on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,159,'Day','2027-03-09','Cleo on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,160,'Day','2027-03-09','Dan on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,161,'Day','2027-03-09','Esme on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,162,'Day','2027-03-09','Femi on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,163,'Day','2027-03-09','Gita on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,164,'Day','2027-03-10','Ada on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,165,'Day','2027-03-10','Bilal on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,166,'Day','2027-03-10','Cleo on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,167,'Day','2027-03-10','Dan on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,168,'Day','2027-03-10','Esme on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,169,'Day','2027-03-10','Femi on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,170,'Day','2027-03-10','Gita on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,171,'Day','2027-03-11','Ada on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,172,'Day','2027-03-11','Bilal on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,173,'Day','2027-03-11','Cleo on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,174,'Day','2027-03-11','Dan on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,175,'Day','2027-03-11','Esme on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,176,'Day','2027-03-11','Femi on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,177,'Day','2027-03-11','Gita on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,178,'Day','2027-03-12','Ada on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,179,'Day','2027-03-12','Bilal on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,180,'Day','2027-03-12','Cleo on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,181,'Day','2027-03-12','Dan on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,182,'Day','2027-03-12','Esme on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,183,'Day','2027-03-12','Femi on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,184,'Day','2027-03-12','Gita on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,185,'Day','2027-03-13','Ada on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,186,'Day','2027-03-13','Bilal on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,187,'Day','2027-03-13','Cleo on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,188,'Day','2027-03-13','Dan on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,189,'Day','2027-03-13','Esme on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,190,'Day','2027-03-13','Femi on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,191,'Day','2027-03-13','Gita on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,192,'Day','2027-03-14','Ada on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,193,'Day','2027-03-14','Bilal on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,194,'Day','2027-03-14','Cleo on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,195,'Day','2027-03-14','Dan on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,196,'Day','2027-03-14','Esme on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,197,'Day','2027-03-14','Femi on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,198,'Day','2027-03-14','Gita on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,199,'Week','week 1','Ada on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,200,'Week','week 1','Ada on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,201,'Week','week 1','Ada on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,202,'Week','week 1','Ada on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,203,'Week','week 1','Ada on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,204,'Week','week 1','Ada on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,205,'Week','week 1','Ada on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,206,'Week','week 1','Bilal on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,207,'Week','week 1','Bilal on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,208,'Week','week 1','Bilal on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,209,'Week','week 1','Bilal on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,210,'Week','week 1','Bilal on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,211,'Week','week 1','Bilal on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,212,'Week','week 1','Bilal on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,213,'Week','week 1','Cleo on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,214,'Week','week 1','Cleo on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,215,'Week','week 1','Cleo on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,216,'Week','week 1','Cleo on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,217,'Week','week 1','Cleo on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,218,'Week','week 1','Cleo on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,219,'Week','week 1','Cleo on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,220,'Week','week 1','Dan on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,221,'Week','week 1','Dan on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,222,'Week','week 1','Dan on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,223,'Week','week 1','Dan on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,224,'Week','week 1','Dan on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,225,'Week','week 1','Dan on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,226,'Week','week 1','Dan on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,227,'Week','week 1','Esme on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,228,'Week','week 1','Esme on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,229,'Week','week 1','Esme on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,230,'Week','week 1','Esme on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,231,'Week','week 1','Esme on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,232,'Week','week 1','Esme on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,233,'Week','week 1','Esme on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,234,'Week','week 1','Femi on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,235,'Week','week 1','Femi on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,236,'Week','week 1','Femi on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,237,'Week','week 1','Femi on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,238,'Week','week 1','Femi on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,239,'Week','week 1','Femi on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,240,'Week','week 1','Femi on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,241,'Week','week 1','Gita on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,242,'Week','week 1','Gita on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,243,'Week','week 1','Gita on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,244,'Week','week 1','Gita on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,245,'Week','week 1','Gita on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,246,'Week','week 1','Gita on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,247,'Week','week 1','Gita on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,248,'Week','week 2','Ada on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,249,'Week','week 2','Ada on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,250,'Week','week 2','Ada on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,251,'Week','week 2','Ada on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,252,'Week','week 2','Ada on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,253,'Week','week 2','Ada on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,254,'Week','week 2','Ada on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,255,'Week','week 2','Bilal on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,256,'Week','week 2','Bilal on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,257,'Week','week 2','Bilal on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,258,'Week','week 2','Bilal on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,259,'Week','week 2','Bilal on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,260,'Week','week 2','Bilal on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,261,'Week','week 2','Bilal on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,262,'Week','week 2','Cleo on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,263,'Week','week 2','Cleo on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,264,'Week','week 2','Cleo on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,265,'Week','week 2','Cleo on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,266,'Week','week 2','Cleo on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,267,'Week','week 2','Cleo on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,268,'Week','week 2','Cleo on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,269,'Week','week 2','Dan on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,270,'Week','week 2','Dan on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,271,'Week','week 2','Dan on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,272,'Week','week 2','Dan on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,273,'Week','week 2','Dan on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,274,'Week','week 2','Dan on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,275,'Week','week 2','Dan on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,276,'Week','week 2','Esme on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,277,'Week','week 2','Esme on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,278,'Week','week 2','Esme on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,279,'Week','week 2','Esme on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,280,'Week','week 2','Esme on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,281,'Week','week 2','Esme on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,282,'Week','week 2','Esme on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,283,'Week','week 2','Femi on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,284,'Week','week 2','Femi on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,285,'Week','week 2','Femi on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,286,'Week','week 2','Femi on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,287,'Week','week 2','Femi on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,288,'Week','week 2','Femi on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,289,'Week','week 2','Femi on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,290,'Week','week 2','Gita on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,291,'Week','week 2','Gita on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,292,'Week','week 2','Gita on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,293,'Week','week 2','Gita on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,294,'Week','week 2','Gita on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,295,'Week','week 2','Gita on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,296,'Week','week 2','Gita on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,297,'Weekday','Monday','Ada on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,298,'Weekday','Monday','Ada on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,299,'Weekday','Monday','Bilal on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,300,'Weekday','Monday','Bilal on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,301,'Weekday','Monday','Cleo on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,302,'Weekday','Monday','Cleo on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,303,'Weekday','Monday','Dan on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,304,'Weekday','Monday','Dan on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,305,'Weekday','Monday','Esme on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,306,'Weekday','Monday','Esme on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,307,'Weekday','Monday','Femi on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,308,'Weekday','Monday','Femi on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,309,'Weekday','Monday','Gita on 2027-03-01',NULL);
INSERT INTO stored_labels VALUES(3,310,'Weekday','Monday','Gita on 2027-03-08',NULL);
INSERT INTO stored_labels VALUES(3,311,'Weekday','Tuesday','Ada on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,312,'Weekday','Tuesday','Ada on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,313,'Weekday','Tuesday','Bilal on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,314,'Weekday','Tuesday','Bilal on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,315,'Weekday','Tuesday','Cleo on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,316,'Weekday','Tuesday','Cleo on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,317,'Weekday','Tuesday','Dan on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,318,'Weekday','Tuesday','Dan on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,319,'Weekday','Tuesday','Esme on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,320,'Weekday','Tuesday','Esme on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,321,'Weekday','Tuesday','Femi on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,322,'Weekday','Tuesday','Femi on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,323,'Weekday','Tuesday','Gita on 2027-03-02',NULL);
INSERT INTO stored_labels VALUES(3,324,'Weekday','Tuesday','Gita on 2027-03-09',NULL);
INSERT INTO stored_labels VALUES(3,325,'Weekday','Wednesday','Ada on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,326,'Weekday','Wednesday','Ada on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,327,'Weekday','Wednesday','Bilal on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,328,'Weekday','Wednesday','Bilal on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,329,'Weekday','Wednesday','Cleo on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,330,'Weekday','Wednesday','Cleo on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,331,'Weekday','Wednesday','Dan on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,332,'Weekday','Wednesday','Dan on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,333,'Weekday','Wednesday','Esme on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,334,'Weekday','Wednesday','Esme on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,335,'Weekday','Wednesday','Femi on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,336,'Weekday','Wednesday','Femi on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,337,'Weekday','Wednesday','Gita on 2027-03-03',NULL);
INSERT INTO stored_labels VALUES(3,338,'Weekday','Wednesday','Gita on 2027-03-10',NULL);
INSERT INTO stored_labels VALUES(3,339,'Weekday','Thursday','Ada on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,340,'Weekday','Thursday','Ada on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,341,'Weekday','Thursday','Bilal on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,342,'Weekday','Thursday','Bilal on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,343,'Weekday','Thursday','Cleo on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,344,'Weekday','Thursday','Cleo on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,345,'Weekday','Thursday','Dan on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,346,'Weekday','Thursday','Dan on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,347,'Weekday','Thursday','Esme on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,348,'Weekday','Thursday','Esme on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,349,'Weekday','Thursday','Femi on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,350,'Weekday','Thursday','Femi on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,351,'Weekday','Thursday','Gita on 2027-03-04',NULL);
INSERT INTO stored_labels VALUES(3,352,'Weekday','Thursday','Gita on 2027-03-11',NULL);
INSERT INTO stored_labels VALUES(3,353,'Weekday','Friday','Ada on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,354,'Weekday','Friday','Ada on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,355,'Weekday','Friday','Bilal on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,356,'Weekday','Friday','Bilal on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,357,'Weekday','Friday','Cleo on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,358,'Weekday','Friday','Cleo on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,359,'Weekday','Friday','Dan on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,360,'Weekday','Friday','Dan on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,361,'Weekday','Friday','Esme on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,362,'Weekday','Friday','Esme on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,363,'Weekday','Friday','Femi on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,364,'Weekday','Friday','Femi on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,365,'Weekday','Friday','Gita on 2027-03-05',NULL);
INSERT INTO stored_labels VALUES(3,366,'Weekday','Friday','Gita on 2027-03-12',NULL);
INSERT INTO stored_labels VALUES(3,367,'Weekday','Saturday','Ada on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,368,'Weekday','Saturday','Ada on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,369,'Weekday','Saturday','Bilal on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,370,'Weekday','Saturday','Bilal on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,371,'Weekday','Saturday','Cleo on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,372,'Weekday','Saturday','Cleo on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,373,'Weekday','Saturday','Dan on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,374,'Weekday','Saturday','Dan on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,375,'Weekday','Saturday','Esme on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,376,'Weekday','Saturday','Esme on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,377,'Weekday','Saturday','Femi on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,378,'Weekday','Saturday','Femi on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,379,'Weekday','Saturday','Gita on 2027-03-06',NULL);
INSERT INTO stored_labels VALUES(3,380,'Weekday','Saturday','Gita on 2027-03-13',NULL);
INSERT INTO stored_labels VALUES(3,381,'Weekday','Sunday','Ada on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,382,'Weekday','Sunday','Ada on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,383,'Weekday','Sunday','Bilal on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,384,'Weekday','Sunday','Bilal on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,385,'Weekday','Sunday','Cleo on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,386,'Weekday','Sunday','Cleo on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,387,'Weekday','Sunday','Dan on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,388,'Weekday','Sunday','Dan on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,389,'Weekday','Sunday','Esme on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,390,'Weekday','Sunday','Esme on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,391,'Weekday','Sunday','Femi on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,392,'Weekday','Sunday','Femi on 2027-03-14',NULL);
INSERT INTO stored_labels VALUES(3,393,'Weekday','Sunday','Gita on 2027-03-07',NULL);
INSERT INTO stored_labels VALUES(3,394,'Weekday','Sunday','Gita on 2027-03-14',NULL);
CREATE TABLE stored_plans (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	network INTEGER NOT NULL, 
	run INTEGER, 
	kind TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	losses TEXT, 
	solvable INTEGER, 
	move_count INTEGER, 
	least_moves INTEGER, 
	expected_moves DOUBLE, 
	details TEXT, room_changes INTEGER, penalty DOUBLE, penalty_before DOUBLE, unplaced_count INTEGER, based_on INTEGER, circumstances TEXT, notes TEXT, 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE, 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
);
INSERT INTO stored_plans VALUES(1,1,NULL,'own','2026-12-25T15:08:01Z',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO stored_plans VALUES(2,2,NULL,'own','2026-12-25T15:08:01Z',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO stored_plans VALUES(3,3,NULL,'own','2026-12-25T15:08:01Z',NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO stored_plans VALUES(4,1,NULL,'repair','2026-12-25T15:08:02Z','--event *=Wed 9 Jun',1,5,5,NULL,'{"network": "exams", "repair": null, "solvable": true, "solution": {"Anatomy": "2027-06-07 09:00", "Biochemistry": "2027-06-08 14:00", "Pharmacology": "2027-06-11 09:00", "Statistics": "2027-06-08 09:00", "Mechanics": "2027-06-10 09:00", "Circuits": "2027-06-10 14:00", "Materials": "2027-06-11 09:00", "Drawing": "2027-06-11 14:00", "Economics": "2027-06-10 09:00", "Law": "2027-06-11 09:00", "Ethics": "2027-06-07 14:00", "Spanish": "2027-06-08 14:00"}, "move_count": 5, "least_moves": 5, "is_best": true, "cost": 5.0, "least_cost": 5.0, "weight": null, "moves": [{"variable": "Pharmacology", "from": "2027-06-09 09:00", "to": "2027-06-11 09:00", "reason": "lost", "by": [], "why": "its slot is lost"}, {"variable": "Mechanics", "from": "2027-06-09 14:00", "to": "2027-06-10 09:00", "reason": "lost", "by": [], "why": "its slot is lost"}, {"variable": "Circuits", "from": "2027-06-09 09:00", "to": "2027-06-10 14:00", "reason": "lost", "by": [], "why": "its slot is lost"}, {"variable": "Drawing", "from": "2027-06-10 14:00", "to": "2027-06-11 14:00", "reason": "displaced", "by": ["Circuits"], "why": "displaced by Circuits"}, {"variable": "Spanish", "from": "2027-06-09 14:00", "to": "2027-06-08 14:00", "reason": "lost", "by": [], "why": "its slot is lost"}], "placed": [], "broken": [], "lost": ["2027-06-09 09:00", "2027-06-09 14:00"], "conflict": null, "limits": [], "pinned": [], "interrupted": false, "now": "Tue 8 Jun", "over": ["Anatomy", "Ethics"], "lost_in_the_past": [], "not_checked": [], "rooms": {"Anatomy": ["Great Hall"], "Biochemistry": ["Gym"], "Pharmacology": ["Great Hall"], "Statistics": ["Great Hall"], "Mechanics": ["Great Hall"], "Circuits": ["Gym"], "Materials": ["Great Hall"], "Drawing": ["Gym"], "Economics": ["Great Hall"], "Law": ["Great Hall"], "Ethics": ["Gym"], "Spanish": ["Gym"]}, "seats": {"Anatomy": {"Great Hall": 170}, "Biochemistry": {"Gym": 90}, "Pharmacology": {"Great Hall": 130}, "Statistics": {"Great Hall": 200}, "Mechanics": {"Great Hall": 80}, "Circuits": {"Gym": 70}, "Materials": {"Great Hall": 60}, "Drawing": {"Gym": 40}, "Economics": {"Great Hall": 160}, "Law": {"Great Hall": 100}, "Ethics": {"Gym": 105}, "Spanish": {"Gym": 30}}, "penalty": 0, "penalties": {}, "harms": [], "least_penalty": 0, "room_changes": 0, "room_moves": [], "penalty_before": 0, "max_changes": null, "least_changes": null, "trade_off": [], "unplaced": [], "least_unplaced": null, "changes": [{"variable": "Pharmacology", "from": "2027-06-09 09:00", "to": "2027-06-11 09:00", "from_rooms": ["Great Hall"], "to_rooms": ["Great Hall"]}, {"variable": "Mechanics", "from": "2027-06-09 14:00", "to": "2027-06-10 09:00", "from_rooms": ["Gym"], "to_rooms": ["Great Hall"]}, {"variable": "Circuits", "from": "2027-06-09 09:00", "to": "2027-06-10 14:00", "from_rooms": ["Great Hall"], "to_rooms": ["Gym"]}, {"variable": "Drawing", "from": "2027-06-10 14:00", "to": "2027-06-11 14:00", "from_rooms": ["Gym"], "to_rooms": ["Gym"]}, {"variable": "Spanish", "from": "2027-06-09 14:00", "to": "2027-06-08 14:00", "from_rooms": ["Gym"], "to_rooms": ["Gym"]}], "text": "The repair moves 5 exams. No repair moves fewer. Taken to be over: the 2 slots from 2027-06-07 09:00 to 2027-06-07 14:00, before Tue 8 Jun, with 2 exams as planned.", "asked": "Lost: Wed 9 Jun."}',0,0.0,0.0,0,0,'{"losses": [{"variables": ["*"], "values": ["Wed 9 Jun"], "mode": "together", "remove": null, "chance": 1.0, "name": "Wed 9 Jun", "by": null, "width": null, "per": null}], "now": "Tue 8 Jun", "keep": [], "weight": null, "only_later": false}','[]');
INSERT INTO stored_plans VALUES(5,2,NULL,'repair','2026-12-25T15:08:03Z','--close Library=2027-09-16 09:30',1,0,0,NULL,'{"network": "conference", "repair": null, "solvable": true, "solution": {"Opening keynote": "2027-09-16 09:00", "Query planners": "2027-09-16 09:00", "Column stores": "2027-09-16 10:00", "Hands-on SQL": "2027-09-16 11:00", "Web fonts": "2027-09-16 09:30", "Forms that work": "2027-09-16 11:00", "Testing clinic": "2027-09-16 14:00", "Threat models": "2027-09-16 11:30", "Passkeys": "2027-09-16 12:00", "Closing panel": "2027-09-16 14:30"}, "move_count": 0, "least_moves": 0, "is_best": true, "cost": 0.0, "least_cost": 0.0, "weight": null, "moves": [], "placed": [], "broken": [], "lost": [], "conflict": null, "limits": [], "pinned": [], "interrupted": false, "now": null, "over": [], "lost_in_the_past": [], "not_checked": [], "rooms": {"Opening keynote": ["Aula"], "Query planners": ["Studio"], "Column stores": ["Aula"], "Hands-on SQL": ["Library"], "Web fonts": ["Studio"], "Forms that work": ["Studio"], "Testing clinic": ["Studio"], "Threat models": ["Aula"], "Passkeys": ["Studio"], "Closing panel": ["Aula"]}, "seats": {"Opening keynote": {"Aula": 180}, "Query planners": {"Studio": 70}, "Column stores": {"Aula": 90}, "Hands-on SQL": {"Library": 35}, "Web fonts": {"Studio": 30}, "Forms that work": {"Studio": 60}, "Testing clinic": {"Studio": 50}, "Threat models": {"Aula": 120}, "Passkeys": {"Studio": 75}, "Closing panel": {"Aula": 150}}, "penalty": 0, "penalties": {"two talks in a row": 0}, "harms": [{"name": "two talks in a row", "penalty": 0, "times": 0, "people": "Speaker", "penalty_before": 0, "times_before": 0}], "least_penalty": 0, "room_changes": 1, "room_moves": [{"variable": "Web fonts", "from": ["Library"], "to": ["Studio"]}], "penalty_before": 0, "max_changes": null, "least_changes": null, "trade_off": [{"changes": 1, "penalty": 0, "is_least": true}], "unplaced": [], "least_unplaced": null, "changes": [{"variable": "Web fonts", "from": "2027-09-16 09:30", "to": "2027-09-16 09:30", "from_rooms": ["Library"], "to_rooms": ["Studio"]}], "text": "The repair moves 0 talks, and gives 1 another room in the same slot. No repair moves fewer, and none of those changes fewer rooms. The penalty is 0. That is the least of any repair that changes so little.", "asked": "Lost: Library on 2027-09-16 09:30."}',1,0.0,0.0,0,0,'{"losses": [{"variables": ["*"], "values": ["2027-09-16 09:30"], "mode": "together", "remove": null, "chance": 1.0, "name": "Library on 2027-09-16 09:30", "by": null, "width": null, "per": null, "rooms": ["Library"]}], "now": null, "keep": [], "weight": null, "only_later": false}','[]');
INSERT INTO stored_plans VALUES(6,3,NULL,'repair','2026-12-25T15:08:03Z','--event Ada on 2027-03-10=work',1,2,2,NULL,'{"network": "roster", "repair": null, "solvable": true, "solution": {"Ada on 2027-03-01": "Early", "Ada on 2027-03-02": "Early", "Ada on 2027-03-03": "Late", "Ada on 2027-03-04": "Late", "Ada on 2027-03-05": "off", "Ada on 2027-03-06": "off", "Ada on 2027-03-07": "off", "Ada on 2027-03-08": "Early", "Ada on 2027-03-09": "Early", "Ada on 2027-03-10": "off", "Ada on 2027-03-11": "Late", "Ada on 2027-03-12": "off", "Ada on 2027-03-13": "off", "Ada on 2027-03-14": "off", "Bilal on 2027-03-01": "off", "Bilal on 2027-03-02": "Early", "Bilal on 2027-03-03": "Early", "Bilal on 2027-03-04": "Late", "Bilal on 2027-03-05": "Late", "Bilal on 2027-03-06": "off", "Bilal on 2027-03-07": "off", "Bilal on 2027-03-08": "off", "Bilal on 2027-03-09": "Early", "Bilal on 2027-03-10": "Early", "Bilal on 2027-03-11": "Late", "Bilal on 2027-03-12": "Late", "Bilal on 2027-03-13": "off", "Bilal on 2027-03-14": "off", "Cleo on 2027-03-01": "off", "Cleo on 2027-03-02": "off", "Cleo on 2027-03-03": "Early", "Cleo on 2027-03-04": "Early", "Cleo on 2027-03-05": "Late", "Cleo on 2027-03-06": "Late", "Cleo on 2027-03-07": "off", "Cleo on 2027-03-08": "off", "Cleo on 2027-03-09": "off", "Cleo on 2027-03-10": "Early", "Cleo on 2027-03-11": "Early", "Cleo on 2027-03-12": "Late", "Cleo on 2027-03-13": "Late", "Cleo on 2027-03-14": "off", "Dan on 2027-03-01": "off", "Dan on 2027-03-02": "off", "Dan on 2027-03-03": "off", "Dan on 2027-03-04": "Early", "Dan on 2027-03-05": "Early", "Dan on 2027-03-06": "Late", "Dan on 2027-03-07": "Late", "Dan on 2027-03-08": "off", "Dan on 2027-03-09": "off", "Dan on 2027-03-10": "off", "Dan on 2027-03-11": "Early", "Dan on 2027-03-12": "Early", "Dan on 2027-03-13": "Late", "Dan on 2027-03-14": "Late", "Esme on 2027-03-01": "Late", "Esme on 2027-03-02": "off", "Esme on 2027-03-03": "off", "Esme on 2027-03-04": "off", "Esme on 2027-03-05": "Early", "Esme on 2027-03-06": "Early", "Esme on 2027-03-07": "Late", "Esme on 2027-03-08": "Late", "Esme on 2027-03-09": "off", "Esme on 2027-03-10": "off", "Esme on 2027-03-11": "off", "Esme on 2027-03-12": "Early", "Esme on 2027-03-13": "Early", "Esme on 2027-03-14": "Late", "Femi on 2027-03-01": "Late", "Femi on 2027-03-02": "Late", "Femi on 2027-03-03": "off", "Femi on 2027-03-04": "off", "Femi on 2027-03-05": "off", "Femi on 2027-03-06": "Early", "Femi on 2027-03-07": "Early", "Femi on 2027-03-08": "Late", "Femi on 2027-03-09": "Late", "Femi on 2027-03-10": "Late", "Femi on 2027-03-11": "off", "Femi on 2027-03-12": "off", "Femi on 2027-03-13": "Early", "Femi on 2027-03-14": "Early", "Gita on 2027-03-01": "Early", "Gita on 2027-03-02": "Late", "Gita on 2027-03-03": "Late", "Gita on 2027-03-04": "off", "Gita on 2027-03-05": "off", "Gita on 2027-03-06": "off", "Gita on 2027-03-07": "Early", "Gita on 2027-03-08": "Early", "Gita on 2027-03-09": "Late", "Gita on 2027-03-10": "Late", "Gita on 2027-03-11": "off", "Gita on 2027-03-12": "off", "Gita on 2027-03-13": "off", "Gita on 2027-03-14": "Early"}, "move_count": 2, "least_moves": 2, "is_best": true, "cost": 2.0, "least_cost": 2.0, "weight": null, "moves": [{"variable": "Ada on 2027-03-10", "from": "Late", "to": "off", "reason": "lost", "by": [], "why": "its shift is lost"}, {"variable": "Femi on 2027-03-10", "from": "off", "to": "Late", "reason": "displaced", "by": ["Ada on 2027-03-10"], "why": "makes up for Ada on 2027-03-10"}], "placed": [], "broken": [], "lost": [], "conflict": null, "limits": [], "pinned": [], "interrupted": false, "now": null, "over": [], "lost_in_the_past": [], "not_checked": [], "rooms": null, "seats": null, "penalty": 0, "penalties": {}, "harms": [], "least_penalty": 0, "room_changes": 0, "room_moves": [], "penalty_before": 0, "max_changes": null, "least_changes": null, "trade_off": [], "unplaced": [], "least_unplaced": null, "changes": [{"variable": "Ada on 2027-03-10", "from": "Late", "to": "off", "from_rooms": [], "to_rooms": []}, {"variable": "Femi on 2027-03-10", "from": "off", "to": "Late", "from_rooms": [], "to_rooms": []}], "text": "The repair moves 2 duties. No repair moves fewer.", "asked": "Lost: Ada on Wed 10 Mar."}',0,0.0,0.0,0,0,'{"losses": [{"variables": ["Ada on 2027-03-10"], "values": ["work"], "mode": "together", "remove": null, "chance": 1.0, "name": "Ada on Wed 10 Mar", "by": null, "width": null, "per": null}], "now": null, "keep": [], "weight": null, "only_later": false}','[]');
CREATE TABLE stored_placements (
	"plan" INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	variable TEXT NOT NULL, 
	value TEXT NOT NULL, 
	old_value TEXT, 
	reason TEXT, room TEXT, 
	PRIMARY KEY ("plan", position), 
	FOREIGN KEY("plan") REFERENCES stored_plans (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_placements VALUES(1,0,'Anatomy','2027-06-07 09:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,1,'Biochemistry','2027-06-08 14:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,2,'Pharmacology','2027-06-09 09:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,3,'Statistics','2027-06-08 09:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,4,'Mechanics','2027-06-09 14:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,5,'Circuits','2027-06-09 09:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,6,'Materials','2027-06-11 09:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,7,'Drawing','2027-06-10 14:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,8,'Economics','2027-06-10 09:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,9,'Law','2027-06-11 09:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,10,'Ethics','2027-06-07 14:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(1,11,'Spanish','2027-06-09 14:00',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(2,0,'Opening keynote','2027-09-16 09:00',NULL,NULL,'Aula');
INSERT INTO stored_placements VALUES(2,1,'Query planners','2027-09-16 09:00',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(2,2,'Column stores','2027-09-16 10:00',NULL,NULL,'Aula');
INSERT INTO stored_placements VALUES(2,3,'Hands-on SQL','2027-09-16 11:00',NULL,NULL,'Library');
INSERT INTO stored_placements VALUES(2,4,'Web fonts','2027-09-16 09:30',NULL,NULL,'Library');
INSERT INTO stored_placements VALUES(2,5,'Forms that work','2027-09-16 11:00',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(2,6,'Testing clinic','2027-09-16 14:00',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(2,7,'Threat models','2027-09-16 11:30',NULL,NULL,'Aula');
INSERT INTO stored_placements VALUES(2,8,'Passkeys','2027-09-16 12:00',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(2,9,'Closing panel','2027-09-16 14:30',NULL,NULL,'Aula');
INSERT INTO stored_placements VALUES(3,0,'Ada on 2027-03-01','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,1,'Ada on 2027-03-02','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,2,'Ada on 2027-03-03','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,3,'Ada on 2027-03-04','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,4,'Ada on 2027-03-05','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,5,'Ada on 2027-03-06','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,6,'Ada on 2027-03-07','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,7,'Ada on 2027-03-08','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,8,'Ada on 2027-03-09','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,9,'Ada on 2027-03-10','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,10,'Ada on 2027-03-11','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,11,'Ada on 2027-03-12','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,12,'Ada on 2027-03-13','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,13,'Ada on 2027-03-14','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,14,'Bilal on 2027-03-01','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,15,'Bilal on 2027-03-02','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,16,'Bilal on 2027-03-03','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,17,'Bilal on 2027-03-04','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,18,'Bilal on 2027-03-05','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,19,'Bilal on 2027-03-06','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,20,'Bilal on 2027-03-07','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,21,'Bilal on 2027-03-08','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,22,'Bilal on 2027-03-09','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,23,'Bilal on 2027-03-10','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,24,'Bilal on 2027-03-11','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,25,'Bilal on 2027-03-12','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,26,'Bilal on 2027-03-13','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,27,'Bilal on 2027-03-14','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,28,'Cleo on 2027-03-01','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,29,'Cleo on 2027-03-02','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,30,'Cleo on 2027-03-03','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,31,'Cleo on 2027-03-04','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,32,'Cleo on 2027-03-05','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,33,'Cleo on 2027-03-06','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,34,'Cleo on 2027-03-07','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,35,'Cleo on 2027-03-08','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,36,'Cleo on 2027-03-09','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,37,'Cleo on 2027-03-10','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,38,'Cleo on 2027-03-11','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,39,'Cleo on 2027-03-12','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,40,'Cleo on 2027-03-13','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,41,'Cleo on 2027-03-14','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,42,'Dan on 2027-03-01','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,43,'Dan on 2027-03-02','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,44,'Dan on 2027-03-03','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,45,'Dan on 2027-03-04','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,46,'Dan on 2027-03-05','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,47,'Dan on 2027-03-06','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,48,'Dan on 2027-03-07','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,49,'Dan on 2027-03-08','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,50,'Dan on 2027-03-09','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,51,'Dan on 2027-03-10','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,52,'Dan on 2027-03-11','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,53,'Dan on 2027-03-12','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,54,'Dan on 2027-03-13','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,55,'Dan on 2027-03-14','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,56,'Esme on 2027-03-01','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,57,'Esme on 2027-03-02','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,58,'Esme on 2027-03-03','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,59,'Esme on 2027-03-04','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,60,'Esme on 2027-03-05','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,61,'Esme on 2027-03-06','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,62,'Esme on 2027-03-07','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,63,'Esme on 2027-03-08','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,64,'Esme on 2027-03-09','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,65,'Esme on 2027-03-10','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,66,'Esme on 2027-03-11','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,67,'Esme on 2027-03-12','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,68,'Esme on 2027-03-13','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,69,'Esme on 2027-03-14','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,70,'Femi on 2027-03-01','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,71,'Femi on 2027-03-02','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,72,'Femi on 2027-03-03','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,73,'Femi on 2027-03-04','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,74,'Femi on 2027-03-05','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,75,'Femi on 2027-03-06','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,76,'Femi on 2027-03-07','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,77,'Femi on 2027-03-08','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,78,'Femi on 2027-03-09','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,79,'Femi on 2027-03-10','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,80,'Femi on 2027-03-11','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,81,'Femi on 2027-03-12','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,82,'Femi on 2027-03-13','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,83,'Femi on 2027-03-14','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,84,'Gita on 2027-03-01','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,85,'Gita on 2027-03-02','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,86,'Gita on 2027-03-03','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,87,'Gita on 2027-03-04','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,88,'Gita on 2027-03-05','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,89,'Gita on 2027-03-06','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,90,'Gita on 2027-03-07','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,91,'Gita on 2027-03-08','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,92,'Gita on 2027-03-09','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,93,'Gita on 2027-03-10','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,94,'Gita on 2027-03-11','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,95,'Gita on 2027-03-12','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,96,'Gita on 2027-03-13','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(3,97,'Gita on 2027-03-14','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(4,0,'Anatomy','2027-06-07 09:00',NULL,NULL,'Great Hall');
INSERT INTO stored_placements VALUES(4,1,'Biochemistry','2027-06-08 14:00',NULL,NULL,'Gym');
INSERT INTO stored_placements VALUES(4,2,'Pharmacology','2027-06-11 09:00','2027-06-09 09:00','lost','Great Hall');
INSERT INTO stored_placements VALUES(4,3,'Statistics','2027-06-08 09:00',NULL,NULL,'Great Hall');
INSERT INTO stored_placements VALUES(4,4,'Mechanics','2027-06-10 09:00','2027-06-09 14:00','lost','Great Hall');
INSERT INTO stored_placements VALUES(4,5,'Circuits','2027-06-10 14:00','2027-06-09 09:00','lost','Gym');
INSERT INTO stored_placements VALUES(4,6,'Materials','2027-06-11 09:00',NULL,NULL,'Great Hall');
INSERT INTO stored_placements VALUES(4,7,'Drawing','2027-06-11 14:00','2027-06-10 14:00','displaced','Gym');
INSERT INTO stored_placements VALUES(4,8,'Economics','2027-06-10 09:00',NULL,NULL,'Great Hall');
INSERT INTO stored_placements VALUES(4,9,'Law','2027-06-11 09:00',NULL,NULL,'Great Hall');
INSERT INTO stored_placements VALUES(4,10,'Ethics','2027-06-07 14:00',NULL,NULL,'Gym');
INSERT INTO stored_placements VALUES(4,11,'Spanish','2027-06-08 14:00','2027-06-09 14:00','lost','Gym');
INSERT INTO stored_placements VALUES(5,0,'Opening keynote','2027-09-16 09:00',NULL,NULL,'Aula');
INSERT INTO stored_placements VALUES(5,1,'Query planners','2027-09-16 09:00',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(5,2,'Column stores','2027-09-16 10:00',NULL,NULL,'Aula');
INSERT INTO stored_placements VALUES(5,3,'Hands-on SQL','2027-09-16 11:00',NULL,NULL,'Library');
INSERT INTO stored_placements VALUES(5,4,'Web fonts','2027-09-16 09:30',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(5,5,'Forms that work','2027-09-16 11:00',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(5,6,'Testing clinic','2027-09-16 14:00',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(5,7,'Threat models','2027-09-16 11:30',NULL,NULL,'Aula');
INSERT INTO stored_placements VALUES(5,8,'Passkeys','2027-09-16 12:00',NULL,NULL,'Studio');
INSERT INTO stored_placements VALUES(5,9,'Closing panel','2027-09-16 14:30',NULL,NULL,'Aula');
INSERT INTO stored_placements VALUES(6,0,'Ada on 2027-03-01','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,1,'Ada on 2027-03-02','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,2,'Ada on 2027-03-03','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,3,'Ada on 2027-03-04','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,4,'Ada on 2027-03-05','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,5,'Ada on 2027-03-06','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,6,'Ada on 2027-03-07','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,7,'Ada on 2027-03-08','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,8,'Ada on 2027-03-09','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,9,'Ada on 2027-03-10','off','Late','lost',NULL);
INSERT INTO stored_placements VALUES(6,10,'Ada on 2027-03-11','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,11,'Ada on 2027-03-12','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,12,'Ada on 2027-03-13','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,13,'Ada on 2027-03-14','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,14,'Bilal on 2027-03-01','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,15,'Bilal on 2027-03-02','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,16,'Bilal on 2027-03-03','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,17,'Bilal on 2027-03-04','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,18,'Bilal on 2027-03-05','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,19,'Bilal on 2027-03-06','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,20,'Bilal on 2027-03-07','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,21,'Bilal on 2027-03-08','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,22,'Bilal on 2027-03-09','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,23,'Bilal on 2027-03-10','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,24,'Bilal on 2027-03-11','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,25,'Bilal on 2027-03-12','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,26,'Bilal on 2027-03-13','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,27,'Bilal on 2027-03-14','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,28,'Cleo on 2027-03-01','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,29,'Cleo on 2027-03-02','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,30,'Cleo on 2027-03-03','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,31,'Cleo on 2027-03-04','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,32,'Cleo on 2027-03-05','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,33,'Cleo on 2027-03-06','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,34,'Cleo on 2027-03-07','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,35,'Cleo on 2027-03-08','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,36,'Cleo on 2027-03-09','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,37,'Cleo on 2027-03-10','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,38,'Cleo on 2027-03-11','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,39,'Cleo on 2027-03-12','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,40,'Cleo on 2027-03-13','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,41,'Cleo on 2027-03-14','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,42,'Dan on 2027-03-01','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,43,'Dan on 2027-03-02','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,44,'Dan on 2027-03-03','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,45,'Dan on 2027-03-04','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,46,'Dan on 2027-03-05','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,47,'Dan on 2027-03-06','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,48,'Dan on 2027-03-07','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,49,'Dan on 2027-03-08','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,50,'Dan on 2027-03-09','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,51,'Dan on 2027-03-10','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,52,'Dan on 2027-03-11','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,53,'Dan on 2027-03-12','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,54,'Dan on 2027-03-13','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,55,'Dan on 2027-03-14','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,56,'Esme on 2027-03-01','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,57,'Esme on 2027-03-02','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,58,'Esme on 2027-03-03','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,59,'Esme on 2027-03-04','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,60,'Esme on 2027-03-05','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,61,'Esme on 2027-03-06','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,62,'Esme on 2027-03-07','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,63,'Esme on 2027-03-08','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,64,'Esme on 2027-03-09','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,65,'Esme on 2027-03-10','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,66,'Esme on 2027-03-11','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,67,'Esme on 2027-03-12','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,68,'Esme on 2027-03-13','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,69,'Esme on 2027-03-14','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,70,'Femi on 2027-03-01','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,71,'Femi on 2027-03-02','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,72,'Femi on 2027-03-03','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,73,'Femi on 2027-03-04','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,74,'Femi on 2027-03-05','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,75,'Femi on 2027-03-06','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,76,'Femi on 2027-03-07','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,77,'Femi on 2027-03-08','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,78,'Femi on 2027-03-09','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,79,'Femi on 2027-03-10','Late','off','displaced',NULL);
INSERT INTO stored_placements VALUES(6,80,'Femi on 2027-03-11','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,81,'Femi on 2027-03-12','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,82,'Femi on 2027-03-13','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,83,'Femi on 2027-03-14','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,84,'Gita on 2027-03-01','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,85,'Gita on 2027-03-02','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,86,'Gita on 2027-03-03','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,87,'Gita on 2027-03-04','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,88,'Gita on 2027-03-05','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,89,'Gita on 2027-03-06','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,90,'Gita on 2027-03-07','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,91,'Gita on 2027-03-08','Early',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,92,'Gita on 2027-03-09','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,93,'Gita on 2027-03-10','Late',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,94,'Gita on 2027-03-11','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,95,'Gita on 2027-03-12','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,96,'Gita on 2027-03-13','off',NULL,NULL,NULL);
INSERT INTO stored_placements VALUES(6,97,'Gita on 2027-03-14','Early',NULL,NULL,NULL);
CREATE TABLE stored_rooms (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	room TEXT NOT NULL, 
	room_use TEXT NOT NULL, 
	seats BIGINT NOT NULL, 
	penalty DOUBLE NOT NULL, 
	open_slots INTEGER NOT NULL, 
	PRIMARY KEY (network, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_rooms VALUES(1,0,'Great Hall','shared',300,0.0,5);
INSERT INTO stored_rooms VALUES(1,1,'Gym','shared',160,0.0,5);
INSERT INTO stored_rooms VALUES(2,0,'Aula','own',200,0.0,8);
INSERT INTO stored_rooms VALUES(2,1,'Studio','own',80,0.0,8);
INSERT INTO stored_rooms VALUES(2,2,'Library','own',40,0.0,6);
CREATE TABLE stored_people (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	person TEXT NOT NULL, 
	variable INTEGER NOT NULL, 
	PRIMARY KEY (network, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_people VALUES(1,0,'Programme','Nursing',2);
INSERT INTO stored_people VALUES(1,1,'Programme','Nursing',1);
INSERT INTO stored_people VALUES(1,2,'Programme','Nursing',0);
INSERT INTO stored_people VALUES(1,3,'Programme','Nursing',10);
INSERT INTO stored_people VALUES(1,4,'Programme','Engineering',7);
INSERT INTO stored_people VALUES(1,5,'Programme','Engineering',6);
INSERT INTO stored_people VALUES(1,6,'Programme','Engineering',5);
INSERT INTO stored_people VALUES(1,7,'Programme','Engineering',3);
INSERT INTO stored_people VALUES(1,8,'Programme','Engineering',4);
INSERT INTO stored_people VALUES(1,9,'Programme','Business',11);
INSERT INTO stored_people VALUES(1,10,'Programme','Business',3);
INSERT INTO stored_people VALUES(1,11,'Programme','Business',8);
INSERT INTO stored_people VALUES(1,12,'Programme','Business',9);
INSERT INTO stored_people VALUES(1,13,'Programme','Public health',8);
INSERT INTO stored_people VALUES(1,14,'Programme','Public health',3);
INSERT INTO stored_people VALUES(1,15,'Programme','Public health',0);
INSERT INTO stored_people VALUES(1,16,'Programme','Public health',10);
INSERT INTO stored_people VALUES(2,0,'Speaker','Speaker A',0);
INSERT INTO stored_people VALUES(2,1,'Speaker','Speaker A',9);
INSERT INTO stored_people VALUES(2,2,'Speaker','Speaker B',1);
INSERT INTO stored_people VALUES(2,3,'Speaker','Speaker B',3);
INSERT INTO stored_people VALUES(2,4,'Speaker','Speaker C',7);
INSERT INTO stored_people VALUES(2,5,'Speaker','Speaker C',2);
INSERT INTO stored_people VALUES(2,6,'Speaker','Speaker D',8);
INSERT INTO stored_people VALUES(2,7,'Speaker','Speaker D',4);
INSERT INTO stored_people VALUES(2,8,'Speaker','Speaker E',5);
INSERT INTO stored_people VALUES(2,9,'Speaker','Speaker F',6);
INSERT INTO stored_people VALUES(2,10,'Track','Plenary',0);
INSERT INTO stored_people VALUES(2,11,'Track','Plenary',9);
INSERT INTO stored_people VALUES(2,12,'Track','Data',1);
INSERT INTO stored_people VALUES(2,13,'Track','Data',3);
INSERT INTO stored_people VALUES(2,14,'Track','Data',2);
INSERT INTO stored_people VALUES(2,15,'Track','Web',5);
INSERT INTO stored_people VALUES(2,16,'Track','Web',6);
INSERT INTO stored_people VALUES(2,17,'Track','Web',4);
INSERT INTO stored_people VALUES(2,18,'Track','Security',8);
INSERT INTO stored_people VALUES(2,19,'Track','Security',7);
CREATE TABLE stored_preferences (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	kind TEXT NOT NULL, 
	penalty DOUBLE, 
	people TEXT, 
	PRIMARY KEY (network, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_preferences VALUES(2,0,'two talks in a row','not in a row',5.0,'Speaker');
CREATE TABLE stored_contingencies (
	run INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	item TEXT NOT NULL, 
	solvable INTEGER, 
	move_count INTEGER, 
	room_changes INTEGER, 
	penalty DOUBLE, 
	repair INTEGER, 
	details TEXT NOT NULL, 
	PRIMARY KEY (run, position), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_adoptions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	network INTEGER NOT NULL, 
	"plan" INTEGER NOT NULL, 
	created_at TEXT NOT NULL, 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
);
INSERT INTO stored_adoptions VALUES(1,1,4,'2026-12-25T15:08:03Z');
INSERT INTO stored_adoptions VALUES(2,2,5,'2026-12-25T15:08:03Z');
INSERT INTO stored_adoptions VALUES(3,3,6,'2026-12-25T15:08:03Z');
CREATE TABLE stored_jobs (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	network INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	title TEXT NOT NULL, 
	form TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	state TEXT NOT NULL, 
	outcome TEXT NOT NULL, 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
);
INSERT INTO stored_jobs VALUES(1,1,'7d18add38952014b','Repairing the plan','{"task": "repair", "now": "Tue 8 Jun", "pick:Day:3": "Wed 9 Jun", "network": "exams", "based_on": "0"}','2026-12-25T15:08:01Z','done','"/repairs/4"');
INSERT INTO stored_jobs VALUES(2,2,'e0dba32d02961e96','Repairing the plan','{"task": "repair", "when:slots:2": "2027-09-16 09:30", "room:Room:3": "Library", "network": "conference", "based_on": "0"}','2026-12-25T15:08:03Z','done','"/repairs/5"');
INSERT INTO stored_jobs VALUES(3,3,'aff1ae6184482421','Repairing the plan','{"task": "repair", "who:Nurse:1": "Ada", "when:Day:10": "2027-03-10", "network": "roster", "based_on": "0"}','2026-12-25T15:08:03Z','done','"/repairs/6"');
CREATE TABLE probgraph_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT probgraph_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO probgraph_version VALUES('0009');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('stored_networks',3);
INSERT INTO sqlite_sequence VALUES('stored_plans',6);
INSERT INTO sqlite_sequence VALUES('stored_jobs',3);
INSERT INTO sqlite_sequence VALUES('stored_adoptions',3);
CREATE UNIQUE INDEX networks_by_name ON stored_networks (name);
CREATE UNIQUE INDEX variables_by_name ON stored_variables (name, network);
CREATE INDEX constraints_by_second ON stored_constraints (network, second, relation);
CREATE INDEX runs_by_network ON stored_runs (network);
CREATE INDEX runs_by_label ON stored_runs (label);
CREATE VIEW domains AS
        SELECT n.name AS network, x.name AS variable, v.value AS value, v.position AS position
        FROM stored_networks n
        JOIN stored_variables x ON x.network = n.id
        JOIN stored_values v ON v.network = n.id AND v.domain = x.domain;
CREATE VIEW support_edges AS
        SELECT n.name AS network, x.name AS variable, a.value AS value,
               y.name AS other_variable, b.value AS other_value 
        FROM stored_networks n
        JOIN stored_constraints c ON c.network = n.id
        JOIN stored_variables x ON x.network = n.id AND x.variable = c.first
        JOIN stored_variables y ON y.network = n.id AND y.variable = c.second
        JOIN stored_values a ON a.network = n.id AND a.domain = x.domain
        JOIN stored_values b ON b.network = n.id AND b.domain = y.domain
        WHERE (SELECT ((instr(x'000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f404142434445464748494a4b4c4d4e4f505152535455565758595a5b5c5d5e5f606162636465666768696a6b6c6d6e6f707172737475767778797a7b7c7d7e7f808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e9fa0a1a2a3a4a5a6a7a8a9aaabacadaeafb0b1b2b3b4b5b6b7b8b9babbbcbdbebfc0c1c2c3c4c5c6c7c8c9cacbcccdcecfd0d1d2d3d4d5d6d7d8d9dadbdcdddedfe0e1e2e3e4e5e6e7e8e9eaebecedeeeff0f1f2f3f4f5f6f7f8f9fafbfcfdfeff', substr(k.bits, (a.position * ((y.size + 7) / 8) + b.position / 8) % 512 + 1, 1)) - 1) >> (b.position % 8)) & 1
               FROM stored_chunks k
               WHERE k.network = n.id AND k.relation = c.relation AND k.chunk = (a.position * ((y.size + 7) / 8) + b.position / 8) / 512) = 1
        UNION ALL
        SELECT n.name, y.name, b.value, x.name, a.value 
        FROM stored_networks n
        JOIN stored_constraints c ON c.network = n.id
        JOIN stored_variables x ON x.network = n.id AND x.variable = c.first
        JOIN stored_variables y ON y.network = n.id AND y.variable = c.second
        JOIN stored_values a ON a.network = n.id AND a.domain = x.domain
        JOIN stored_values b ON b.network = n.id AND b.domain = y.domain
        WHERE (SELECT ((instr(x'000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f202122232425262728292a2b2c2d2e2f303132333435363738393a3b3c3d3e3f404142434445464748494a4b4c4d4e4f505152535455565758595a5b5c5d5e5f606162636465666768696a6b6c6d6e6f707172737475767778797a7b7c7d7e7f808182838485868788898a8b8c8d8e8f909192939495969798999a9b9c9d9e9fa0a1a2a3a4a5a6a7a8a9aaabacadaeafb0b1b2b3b4b5b6b7b8b9babbbcbdbebfc0c1c2c3c4c5c6c7c8c9cacbcccdcecfd0d1d2d3d4d5d6d7d8d9dadbdcdddedfe0e1e2e3e4e5e6e7e8e9eaebecedeeeff0f1f2f3f4f5f6f7f8f9fafbfcfdfeff', substr(k.bits, (a.position * ((y.size + 7) / 8) + b.position / 8) % 512 + 1, 1)) - 1) >> (b.position % 8)) & 1
               FROM stored_chunks k
               WHERE k.network = n.id AND k.relation = c.relation AND k.chunk = (a.position * ((y.size + 7) / 8) + b.position / 8) / 512) = 1;
CREATE VIEW support_counts AS 
        SELECT n.name AS network, x.name AS variable, v.value AS value,
               y.name AS other_variable,
               CAST(substr(r.first_supports, v.position * r.digits + 1, r.digits) AS INTEGER) AS supports
        
        FROM stored_networks n
        JOIN stored_constraints c ON c.network = n.id
        JOIN stored_variables x ON x.network = n.id AND x.variable = c.first
        JOIN stored_variables y ON y.network = n.id AND y.variable = c.second
        JOIN stored_relations r ON r.network = n.id AND r.relation = c.relation
        JOIN stored_values v ON v.network = n.id AND v.domain = x.domain
        UNION ALL 
        SELECT n.name AS network, y.name AS variable, v.value AS value,
               x.name AS other_variable,
               CAST(substr(r.second_supports, v.position * r.digits + 1, r.digits) AS INTEGER) AS supports
        
        FROM stored_networks n
        JOIN stored_constraints c ON c.network = n.id
        JOIN stored_variables x ON x.network = n.id AND x.variable = c.first
        JOIN stored_variables y ON y.network = n.id AND y.variable = c.second
        JOIN stored_relations r ON r.network = n.id AND r.relation = c.relation
        JOIN stored_values v ON v.network = n.id AND v.domain = y.domain;
CREATE VIEW hypotheses AS
        SELECT r.id AS run, x.name AS variable, h.removed
        FROM stored_runs r
        JOIN stored_removals h ON h.run = r.id
        JOIN stored_variables x ON x.network = r.network AND x.variable = h.variable;
CREATE VIEW variable_results AS
        SELECT r.id AS run, x.name AS variable, x.size AS domain_size,
               coalesce(e.expected_inconsistent, 0.0) AS expected_inconsistent
        FROM stored_runs r
        JOIN stored_variables x ON x.network = r.network
        LEFT JOIN stored_expectations e ON e.run = r.id AND e.variable = x.variable;
CREATE VIEW value_results AS
        SELECT r.id AS run, x.name AS variable, v.value AS value, v.position AS position,
               coalesce(p.probability, 0.0) AS probability
        FROM stored_runs r
        JOIN stored_variables x ON x.network = r.network
        JOIN stored_values v ON v.network = x.network AND v.domain = x.domain
        LEFT JOIN stored_probabilities p
            ON p.run = r.id AND p.variable = x.variable AND p.position = v.position;
CREATE INDEX sweeps_by_network ON stored_sweeps (network);
CREATE VIEW sweeps AS
        SELECT s.id AS sweep, n.name AS network, s.method, s.created_at, s.point_count,
               s.planned_points, s.samples, s.seed, s.version
        FROM stored_sweeps s
        JOIN stored_networks n ON n.id = s.network;
CREATE VIEW sweep_points AS SELECT s.id AS sweep, n.name AS network, x.name AS variable, p.removed,
               p.expected_inconsistent, p.wipeout_probability,
               p.unsolvable_probability, p.undecided_probability
        FROM stored_sweeps s
        JOIN stored_networks n ON n.id = s.network
        JOIN stored_points p ON p.sweep = s.id
        JOIN stored_variables x ON x.network = s.network AND x.variable = p.variable;
CREATE VIEW fatal_sets AS
        SELECT s.run, s.fatal_set, s.size, s.probability, i.item
        FROM stored_fatal_sets s
        LEFT JOIN stored_fatal_items i ON i.run = s.run AND i.fatal_set = s.fatal_set;
CREATE VIEW protections AS SELECT run, item, gain, low, high FROM stored_protections;
CREATE VIEW non_binary_constraints AS
        SELECT n.name AS network, c.number, c.kind, c.name, c.at_least, c.at_most,
               d.body AS definition
        FROM stored_networks n
        JOIN stored_non_binary c ON c.network = n.id
        JOIN stored_definitions d ON d.network = n.id AND d.definition = c.definition;
CREATE VIEW non_binary_variables AS
        SELECT n.name AS network, s.number, s.position, x.name AS variable, s.weight
        FROM stored_networks n
        JOIN stored_scopes s ON s.network = n.id
        JOIN stored_variables x ON x.network = n.id AND x.variable = s.variable;
CREATE VIEW attributes AS
        SELECT n.name AS network, a.attribute, a.label, a.variable, a.value
        FROM stored_networks n JOIN stored_labels a ON a.network = n.id;
CREATE VIEW networks AS SELECT name AS network, created_at, variable_count, value_count, constraint_count,
               support_edge_count, ac_value_count, source, non_binary_count
        FROM stored_networks;
CREATE INDEX plans_by_network ON stored_plans (network);
CREATE INDEX plans_by_run ON stored_plans (run);
CREATE VIEW repair_moves AS
        SELECT v.plan AS repair, v.variable, v.old_value, v.value AS new_value, v.reason
        FROM stored_placements v WHERE v.reason IS NOT NULL;
CREATE VIEW rooms AS
        SELECT n.name AS network, r.room, r.seats, r.room_use, r.penalty, r.open_slots
        FROM stored_networks n JOIN stored_rooms r ON r.network = n.id;
CREATE VIEW people AS
        SELECT n.name AS network, p.kind, p.person, x.name AS variable
        FROM stored_networks n
        JOIN stored_people p ON p.network = n.id
        JOIN stored_variables x ON x.network = n.id AND x.variable = p.variable;
CREATE VIEW preferences AS
        SELECT n.name AS network, p.position AS number, p.name, p.kind, p.penalty, p.people
        FROM stored_networks n JOIN stored_preferences p ON p.network = n.id;
CREATE VIEW losses AS SELECT run, position, name, variables, covered_values, mode, remove, chance,
               by_attribute, width, per_attribute, rooms
        FROM stored_losses;
CREATE VIEW plans AS SELECT p.id AS plan, n.name AS network, p.run, p.kind, p.expected_moves,
               v.variable, v.value, v.room, p.penalty
        FROM stored_plans p
        JOIN stored_networks n ON n.id = p.network
        JOIN stored_placements v ON v.plan = p.id;
CREATE VIEW contingencies AS
        SELECT run, position, item, solvable, move_count, room_changes, penalty, repair
        FROM stored_contingencies;
CREATE VIEW runs AS SELECT r.id AS run, r.label, n.name AS network, r.method, r.removals, r.created_at,
               r.expected_inconsistent, r.standard_error, r.wipeout_probability,
               r.expected_without_wipeout, r.exact, r.samples, r.seed,
               r.parameters, r.duration, r.version,
               r.removed_share, r.unsolvable_probability, r.undecided_probability,
               r.unsolvable_at_least, r.unsolvable_at_most, r.intact_probability, r.expected_moves,
               r.max_penalty, r.expected_penalty, r.notice, r.least_risk, r.foreseen_probability
        FROM stored_runs r
        JOIN stored_networks n ON n.id = r.network;
CREATE VIEW repairs AS SELECT p.id AS repair, n.name AS network, p.created_at, p.losses, p.solvable,
               p.move_count, p.least_moves, p.room_changes, p.penalty, p.penalty_before,
               p.unplaced_count, p.run
        FROM stored_plans p JOIN stored_networks n ON n.id = p.network
        WHERE p.kind = 'repair';
CREATE INDEX adoptions_by_network ON stored_adoptions (network);
CREATE INDEX jobs_by_network ON stored_jobs (network);
CREATE UNIQUE INDEX jobs_by_name ON stored_jobs (name);
COMMIT;
