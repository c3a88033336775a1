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
, nouns TEXT, non_binary_count INTEGER DEFAULT '0' NOT NULL, details TEXT, extras TEXT, schedule TEXT, version INTEGER DEFAULT '1' NOT NULL, first_version INTEGER);
INSERT INTO stored_networks VALUES(1,'tenths','03449ccf5a9ee71d6acad95fe337cc727935e80f066ca1dca3708a8c5441c291','tenths.xml','[]','2026-12-21T15:22:33Z',3,30,2,20,30,NULL,0,NULL,NULL,NULL,1,NULL);
CREATE TABLE stored_files (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	piece INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	kind TEXT, 
	content BLOB NOT NULL, 
	PRIMARY KEY (network, position, piece), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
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
INSERT INTO stored_values VALUES(1,0,0,'0',1);
INSERT INTO stored_values VALUES(1,0,1,'1',1);
INSERT INTO stored_values VALUES(1,0,2,'2',1);
INSERT INTO stored_values VALUES(1,0,3,'3',1);
INSERT INTO stored_values VALUES(1,0,4,'4',1);
INSERT INTO stored_values VALUES(1,0,5,'5',1);
INSERT INTO stored_values VALUES(1,0,6,'6',1);
INSERT INTO stored_values VALUES(1,0,7,'7',1);
INSERT INTO stored_values VALUES(1,0,8,'8',1);
INSERT INTO stored_values VALUES(1,0,9,'9',1);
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
INSERT INTO stored_variables VALUES(1,0,'x',0,10);
INSERT INTO stored_variables VALUES(1,1,'y',0,10);
INSERT INTO stored_variables VALUES(1,2,'z',0,10);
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
INSERT INTO stored_relations VALUES(1,0,2,'01010101010101010101','01010101010101010101');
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
INSERT INTO stored_chunks VALUES(1,0,0,X'0100020004000800100020004000800000010002');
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
INSERT INTO stored_constraints VALUES(1,1,2,0);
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
INSERT INTO stored_runs VALUES(1,1,'estimate','propagate','x=3','{}','2026-12-21T15:22:33Z','0.1.0',0.00052423900001485890243,9.0,NULL,NULL,NULL,NULL,NULL,NULL,0.10000000000000000555,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO stored_runs VALUES(2,1,'truth','simulate','x=3','{"seed": 1}','2026-12-21T15:22:33Z','0.1.0',0.0016593450000073062255,9.0,1,120,1,0.0,0.0,9.0,0.10000000000000000555,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL,NULL);
CREATE TABLE stored_removals (
	run INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	removed INTEGER NOT NULL, 
	PRIMARY KEY (run, variable), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_removals VALUES(1,0,3);
INSERT INTO stored_removals VALUES(2,0,3);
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
INSERT INTO stored_expectations VALUES(1,0,3.0,0.0,0.0);
INSERT INTO stored_expectations VALUES(1,1,3.0,0.0,0.0);
INSERT INTO stored_expectations VALUES(1,2,3.0,0.0,0.0);
INSERT INTO stored_expectations VALUES(2,0,3.0,0.0,0.0);
INSERT INTO stored_expectations VALUES(2,1,3.0,0.0,0.0);
INSERT INTO stored_expectations VALUES(2,2,3.0,0.0,0.0);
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
INSERT INTO stored_probabilities VALUES(1,0,0,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,1,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,2,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,3,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,4,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,5,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,6,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,7,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,8,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,0,9,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,0,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,1,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,2,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,3,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,4,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,5,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,6,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,7,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,8,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,1,9,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,0,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,1,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,2,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,3,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,4,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,5,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,6,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,7,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,8,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(1,2,9,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,0,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,1,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,2,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,3,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,4,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,5,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,6,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,7,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,8,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,0,9,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,0,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,1,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,2,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,3,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,4,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,5,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,6,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,7,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,8,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,1,9,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,0,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,1,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,2,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,3,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,4,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,5,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,6,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,7,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,8,0.29999999999999998889);
INSERT INTO stored_probabilities VALUES(2,2,9,0.29999999999999998889);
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
INSERT INTO stored_sweeps VALUES(1,1,'propagate','d8c8f64589f953ed73dbfb7fab5bf5f60971abc341bcc82bcda6dde9b2f1f933','2026-12-21T15:22:33Z','0.1.0',1,1,NULL,NULL);
CREATE TABLE stored_curves (
	sweep INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	tipping_point INTEGER, least_losses TEXT, 
	PRIMARY KEY (sweep, variable), 
	FOREIGN KEY(sweep) REFERENCES stored_sweeps (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_curves VALUES(1,0,3,NULL);
CREATE TABLE stored_exposures (
	sweep INTEGER NOT NULL, 
	variable INTEGER NOT NULL, 
	units BIGINT NOT NULL, 
	PRIMARY KEY (sweep, variable), 
	FOREIGN KEY(sweep) REFERENCES stored_sweeps (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_exposures VALUES(1,1,329853488333);
INSERT INTO stored_exposures VALUES(1,2,329853488333);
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
INSERT INTO stored_points VALUES(1,0,3,8.9999999999999982236,NULL,NULL,NULL);
CREATE TABLE probgraph_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT probgraph_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO probgraph_version VALUES('0015');
CREATE TABLE stored_losses (
	run INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT, 
	variables TEXT NOT NULL, 
	covered_values TEXT, 
	mode TEXT NOT NULL, 
	remove TEXT, 
	chance DOUBLE, 
	lists TEXT NOT NULL, by_attribute TEXT, width DOUBLE, per_attribute TEXT, rooms TEXT, lasts TEXT, scenario TEXT, scenario_chance DOUBLE, 
	PRIMARY KEY (run, position), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
INSERT INTO stored_losses VALUES(1,0,NULL,'x',NULL,'each','3',NULL,'[["x"], null]',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
INSERT INTO stored_losses VALUES(2,0,NULL,'x',NULL,'each','3',NULL,'[["x"], null]',NULL,NULL,NULL,NULL,NULL,NULL,NULL);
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
CREATE TABLE stored_steps (
	network INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	action TEXT NOT NULL, 
	"plan" INTEGER NOT NULL, 
	text TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	PRIMARY KEY (network, number), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_contacts (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	person TEXT NOT NULL, 
	details TEXT NOT NULL, 
	PRIMARY KEY (network, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_editions (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	network INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	"plan" INTEGER NOT NULL, 
	change_count INTEGER NOT NULL, 
	people_count INTEGER NOT NULL, 
	created_at TEXT NOT NULL, 
	details TEXT NOT NULL, 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
);
CREATE TABLE stored_told (
	edition INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	kind TEXT NOT NULL, 
	person TEXT NOT NULL, 
	variable TEXT NOT NULL, 
	was TEXT, 
	is_now TEXT, 
	PRIMARY KEY (edition, position), 
	FOREIGN KEY(edition) REFERENCES stored_editions (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_contracts (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	person TEXT NOT NULL, 
	most_hours DOUBLE, 
	least_hours DOUBLE, 
	rest_hours DOUBLE, 
	longest_run BIGINT, 
	shortest_run BIGINT, 
	shortest_break BIGINT, 
	most_weekends BIGINT, 
	leave_days INTEGER NOT NULL, 
	PRIMARY KEY (network, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_requests (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	person TEXT NOT NULL, 
	day TEXT NOT NULL, 
	shifts TEXT NOT NULL, 
	is_wanted INTEGER NOT NULL, 
	penalty DOUBLE NOT NULL, 
	PRIMARY KEY (network, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_rankings (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	network INTEGER NOT NULL, 
	based_on INTEGER, 
	absent TEXT NOT NULL, 
	day TEXT NOT NULL, 
	shift TEXT NOT NULL, 
	created_at TEXT NOT NULL, 
	details TEXT NOT NULL, 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
);
CREATE TABLE stored_stand_ins (
	ranking INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	person TEXT NOT NULL, 
	why TEXT NOT NULL, 
	move_count INTEGER, 
	repair INTEGER, 
	penalty DOUBLE, 
	PRIMARY KEY (ranking, position), 
	FOREIGN KEY(ranking) REFERENCES stored_rankings (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_reserves (
	network INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	name TEXT NOT NULL, 
	cost DOUBLE NOT NULL, 
	slots TEXT, 
	rooms TEXT, 
	people TEXT, 
	PRIMARY KEY (network, position), 
	FOREIGN KEY(network) REFERENCES stored_networks (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
CREATE TABLE stored_bundles (
	run INTEGER NOT NULL, 
	position INTEGER NOT NULL, 
	reserves TEXT NOT NULL, 
	cost DOUBLE NOT NULL, 
	unsolvable_probability DOUBLE NOT NULL, 
	low DOUBLE NOT NULL, 
	high DOUBLE NOT NULL, 
	is_best INTEGER NOT NULL, 
	PRIMARY KEY (run, position), 
	FOREIGN KEY(run) REFERENCES stored_runs (id) ON DELETE CASCADE
)
 WITHOUT ROWID

;
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('stored_networks',1);
INSERT INTO sqlite_sequence VALUES('stored_runs',2);
INSERT INTO sqlite_sequence VALUES('stored_sweeps',1);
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
CREATE VIEW plans AS SELECT p.id AS plan, n.name AS network, p.run, p.kind, p.expected_moves,
               v.variable, v.value, v.room, p.penalty
        FROM stored_plans p
        JOIN stored_networks n ON n.id = p.network
        JOIN stored_placements v ON v.plan = p.id;
CREATE VIEW contingencies AS
        SELECT run, position, item, solvable, move_count, room_changes, penalty, repair
        FROM stored_contingencies;
CREATE VIEW repairs AS SELECT p.id AS repair, n.name AS network, p.created_at, p.losses, p.solvable,
               p.move_count, p.least_moves, p.room_changes, p.penalty, p.penalty_before,
               p.unplaced_count, p.run
        FROM stored_plans p JOIN stored_networks n ON n.id = p.network
        WHERE p.kind = 'repair';
CREATE INDEX jobs_by_network ON stored_jobs (network);
CREATE UNIQUE INDEX jobs_by_name ON stored_jobs (name);
CREATE VIEW versions AS
        SELECT newest.name, n.version, n.name AS network, n.created_at, n.source
        FROM stored_networks n
        JOIN stored_networks newest
          ON coalesce(newest.first_version, newest.id) = coalesce(n.first_version, n.id)
        WHERE NOT EXISTS (
            SELECT 1 FROM stored_networks later
            WHERE later.first_version = coalesce(n.first_version, n.id)
              AND later.version > newest.version);
CREATE VIEW steps AS
        SELECT v.name, s.number AS step, s.action, v.version, s.plan, s.created_at, s.text
        FROM stored_steps s
        JOIN stored_networks n ON n.id = s.network
        JOIN versions v ON v.network = n.name;
CREATE VIEW runs AS
        SELECT r.id AS run, r.label, n.name AS network, r.method, r.removals, r.created_at,
               r.expected_inconsistent, r.standard_error, r.wipeout_probability,
               r.expected_without_wipeout, r.exact, r.samples, r.seed,
               r.parameters, r.duration, r.version,
               r.removed_share, r.unsolvable_probability, r.undecided_probability,
               r.unsolvable_at_least, r.unsolvable_at_most, r.intact_probability, r.expected_moves,
               r.max_penalty, r.expected_penalty, r.notice, r.least_risk, r.foreseen_probability,
               n.version AS network_version, r.based_on AS plan
        FROM stored_runs r
        JOIN stored_networks n ON n.id = r.network;
CREATE INDEX editions_by_network ON stored_editions (network);
CREATE VIEW editions AS
        SELECT v.name, e.number AS edition, v.version, e.plan, e.created_at, e.change_count,
               e.people_count
        FROM stored_editions e
        JOIN stored_networks n ON n.id = e.network
        JOIN versions v ON v.network = n.name;
CREATE VIEW people_to_tell AS
        SELECT v.name, e.number AS edition, t.kind, t.person, t.variable, t.was, t.is_now
        FROM stored_told t
        JOIN stored_editions e ON e.id = t.edition
        JOIN stored_networks n ON n.id = e.network
        JOIN versions v ON v.network = n.name;
CREATE INDEX rankings_by_network ON stored_rankings (network);
CREATE VIEW contracts AS
        SELECT n.name AS network, c.person, c.most_hours, c.least_hours, c.rest_hours,
               c.longest_run, c.shortest_run, c.shortest_break, c.most_weekends, c.leave_days
        FROM stored_networks n JOIN stored_contracts c ON c.network = n.id;
CREATE VIEW requests AS
        SELECT n.name AS network, r.person, r.day, r.shifts, r.is_wanted, r.penalty
        FROM stored_networks n JOIN stored_requests r ON r.network = n.id;
CREATE VIEW stand_ins AS
        SELECT n.name AS network, r.id AS ranking, r.absent, r.day, r.shift,
               s.position + 1 AS place, s.person, s.move_count, s.penalty, s.repair, s.why
        FROM stored_networks n
        JOIN stored_rankings r ON r.network = n.id
        JOIN stored_stand_ins s ON s.ranking = r.id;
CREATE VIEW reserves AS
        SELECT n.name AS network, r.name AS reserve, r.cost, r.slots, r.rooms, r.people
        FROM stored_networks n JOIN stored_reserves r ON r.network = n.id;
CREATE VIEW bundles AS
        SELECT run, reserves, cost, unsolvable_probability, low, high, is_best FROM stored_bundles;
CREATE VIEW losses AS
        SELECT run, position, name, variables, covered_values, mode, remove, chance,
               by_attribute, width, per_attribute, rooms, lasts, scenario, scenario_chance
        FROM stored_losses;
COMMIT;
