BEGIN TRANSACTION;
CREATE TABLE absence (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER, 
	role VARCHAR NOT NULL, 
	first DATE NOT NULL, 
	last DATE NOT NULL, 
	CONSTRAINT fk_absence_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "absence" VALUES(1,2,'maker','2026-12-24','2026-12-28');
INSERT INTO "absence" VALUES(2,NULL,'everyone','2026-12-25','2026-12-25');
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0005');
CREATE TABLE botidentity (
	telegram_id INTEGER NOT NULL, 
	username VARCHAR NOT NULL, 
	CONSTRAINT pk_botidentity PRIMARY KEY (telegram_id)
);
INSERT INTO "botidentity" VALUES(7000000001,'recull_rehearsal_bot');
CREATE TABLE centre (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name VARCHAR NOT NULL, 
	lat FLOAT NOT NULL, 
	lon FLOAT NOT NULL
);
INSERT INTO "centre" VALUES(1,'the clinic',41.5,2.1);
CREATE TABLE dayquote (
	day DATE NOT NULL, 
	figures JSON NOT NULL, 
	CONSTRAINT pk_dayquote PRIMARY KEY (day)
);
INSERT INTO "dayquote" VALUES('2026-12-21','{"community": {"slowdown": 1.3, "service_minutes": 7.0, "leg_spread": 0.4, "service_spread": 0.6, "route_spread": 0.12, "intervals": 0}, "own": {"pace": 1.0, "spread": 0.2683281572999748, "rounds": 0}, "correction": {"shift": 0.0, "scale": 1.0, "rounds": 0}}');
CREATE TABLE dialogue (
	person_id INTEGER NOT NULL, 
	token VARCHAR NOT NULL, 
	asked_at DATETIME NOT NULL, 
	prompt VARCHAR NOT NULL, 
	choices JSON NOT NULL, 
	data JSON NOT NULL, 
	CONSTRAINT pk_dialogue PRIMARY KEY (person_id), 
	CONSTRAINT fk_dialogue_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "dialogue" VALUES(4,'310882f5','2026-12-21 08:20:00.118282','','["/stock face_shield:20", "/stock ear_saver:20", "/stock door_opener:20", "/stock rice:20", "/cancel"]','{"message_id": 10, "edited": false}');
CREATE TABLE driverpace (
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	pace FLOAT NOT NULL, 
	spread FLOAT NOT NULL, 
	rounds INTEGER NOT NULL, 
	CONSTRAINT pk_driverpace PRIMARY KEY (day, person_id), 
	CONSTRAINT fk_driverpace_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "driverpace" VALUES('2026-12-21',5,1.0,2.68328157299974778826e-01,0);
CREATE TABLE entry (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	changes JSON NOT NULL, 
	"before" JSON NOT NULL, 
	message_id INTEGER, 
	visit_id INTEGER, 
	undone BOOLEAN NOT NULL, 
	CONSTRAINT fk_entry_person_id FOREIGN KEY(person_id) REFERENCES person (id), 
	CONSTRAINT fk_entry_visit_id FOREIGN KEY(visit_id) REFERENCES visit (id)
);
INSERT INTO "entry" VALUES(1,2,'2026-12-20 11:00:00.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(2,3,'2026-12-20 11:00:00.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(3,4,'2026-12-20 11:00:00.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(4,4,'2026-12-21 08:20:00.017755','[["face_shield", -10, true]]','{"face_shield": 10}',NULL,1,0);
CREATE TABLE invite (
	code VARCHAR NOT NULL, 
	role VARCHAR NOT NULL, 
	created_by INTEGER, 
	expires_at DATETIME, 
	claims INTEGER, 
	CONSTRAINT pk_invite PRIMARY KEY (code), 
	CONSTRAINT fk_invite_claims FOREIGN KEY(claims) REFERENCES person (id), 
	CONSTRAINT fk_invite_created_by FOREIGN KEY(created_by) REFERENCES person (id)
);
INSERT INTO "invite" VALUES('3beb13d1557fa2605c3309346a9bb950','maker',NULL,NULL,NULL);
CREATE TABLE item (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	"key" VARCHAR NOT NULL, 
	names JSON NOT NULL, 
	synonyms JSON NOT NULL, 
	fixed_value FLOAT, 
	need INTEGER, 
	at_centres INTEGER NOT NULL, 
	retired BOOLEAN NOT NULL, 
	CONSTRAINT uq_item_key UNIQUE ("key")
);
INSERT INTO "item" VALUES(1,'face_shield','{"ca": ["visera", "viseres"], "en": ["face shield", "face shields"], "es": ["visera", "viseras"]}','["pantalla", "pantalla facial", "protector facial", "careta", "shield", "visor", "face visor", "pantalla", "pantalla facial", "protector facial", "careta"]',NULL,500,20,0);
INSERT INTO "item" VALUES(2,'ear_saver','{"ca": ["salvaorelles", "salvaorelles"], "en": ["ear saver", "ear savers"], "es": ["salvaorejas", "salvaorejas"]}','["protector d''orelles", "subjectamascaretes", "ear guard", "ear protector", "mask strap", "mask extender", "saver", "protector de orejas", "sujetamascarillas", "orejera"]',NULL,NULL,0,0);
INSERT INTO "item" VALUES(3,'door_opener','{"ca": ["obreportes", "obreportes"], "en": ["door opener", "door openers"], "es": ["abrepuertas", "abrepuertas"]}','["obridor", "obridor de portes", "opener", "door hook", "abridor", "abridor de puertas"]',NULL,NULL,0,0);
INSERT INTO "item" VALUES(4,'rice','{"": ["rice", "rice"]}','["arroz"]',NULL,NULL,0,0);
CREATE TABLE job (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind VARCHAR NOT NULL, 
	args JSON NOT NULL, 
	asked_by INTEGER, 
	started BOOLEAN NOT NULL, 
	CONSTRAINT fk_job_asked_by FOREIGN KEY(asked_by) REFERENCES person (id)
);
INSERT INTO "job" VALUES(6,'preview','{"day": "2026-12-22"}',1,0);
INSERT INTO "job" VALUES(7,'forecast','{"route": 1}',NULL,0);
INSERT INTO "job" VALUES(8,'reconcile','{}',NULL,0);
CREATE TABLE letter (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	chat_id INTEGER NOT NULL, 
	priority INTEGER NOT NULL, 
	kind VARCHAR NOT NULL, 
	content JSON NOT NULL, 
	file BLOB, 
	created_at DATETIME NOT NULL, 
	expires_at DATETIME, 
	topic VARCHAR NOT NULL, 
	route_id INTEGER
);
INSERT INTO "letter" VALUES(49,101,0,'text','{"html": "\ud83d\ude42 Nothing to note there. Send /help if you need a hand.", "buttons": []}',NULL,'2026-12-21 08:20:00.158197','2026-12-22 08:20:00.158197','',NULL);
CREATE TABLE mark (
	"key" VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_mark PRIMARY KEY ("key")
);
INSERT INTO "mark" VALUES('catalogue','2026-12-20 11:00:00.288614');
INSERT INTO "mark" VALUES('founded','2026-12-20 11:00:00.288614');
INSERT INTO "mark" VALUES('cutoff:2026-12-20','2026-12-20 11:00:00.288614');
INSERT INTO "mark" VALUES('appointed:1','2026-12-20 11:00:00.288614');
INSERT INTO "mark" VALUES('day:2026-12-20','2026-12-20 11:00:00.352694');
INSERT INTO "mark" VALUES('last_poll','2026-12-21 08:20:00.050837');
INSERT INTO "mark" VALUES('ready','2026-12-20 11:00:01.145110');
INSERT INTO "mark" VALUES('cutoff:2026-12-21','2026-12-20 19:00:00.000633');
INSERT INTO "mark" VALUES('day:2026-12-21','2026-12-21 08:00:00.003302');
INSERT INTO "mark" VALUES('leave:2026-12-21:1','2026-12-21 08:00:00.003302');
CREATE TABLE operation (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER NOT NULL, 
	roles JSON DEFAULT '[]' NOT NULL, 
	at DATETIME NOT NULL, 
	message_id INTEGER, 
	digest VARCHAR DEFAULT '' NOT NULL, 
	prefix VARCHAR DEFAULT '' NOT NULL, 
	album VARCHAR DEFAULT '' NOT NULL, 
	kind VARCHAR DEFAULT '' NOT NULL, 
	steps JSON DEFAULT '[]' NOT NULL, 
	others JSON DEFAULT '[]' NOT NULL, 
	about_others BOOLEAN DEFAULT '0' NOT NULL, 
	undone BOOLEAN DEFAULT '0' NOT NULL, 
	part_of INTEGER, 
	CONSTRAINT fk_operation_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "operation" VALUES(1,5,'["driver"]','2026-12-21 08:20:00.050837',3,'','','','shifts','[{"undo": "row", "table": "shift", "key": 1, "before": null, "after": {"day": "2026-12-21", "person_id": 5, "start": 540, "minutes": 240, "id": 1}}]','[]',0,0,NULL);
INSERT INTO "operation" VALUES(2,2,'["maker"]','2026-12-20 11:00:00.000000',3,'','','','stock','[{"undo": "report", "entry": 1}]','[]',0,0,NULL);
INSERT INTO "operation" VALUES(3,3,'["maker"]','2026-12-20 11:00:00.000000',3,'','','','stock','[{"undo": "report", "entry": 2}]','[]',0,0,NULL);
INSERT INTO "operation" VALUES(4,4,'["maker"]','2026-12-20 11:00:00.000000',3,'','','','stock','[{"undo": "report", "entry": 3}]','[]',0,0,NULL);
INSERT INTO "operation" VALUES(5,5,'["driver"]','2026-12-21 08:20:00.000000',NULL,'','','','tick','[{"undo": "tick", "visit": 1}]','[]',0,0,NULL);
INSERT INTO "operation" VALUES(6,2,'["maker"]','2026-12-21 08:25:00.000000',901,'','','','away','[{"undo": "row", "table": "absence", "key": 1, "before": null, "after": {"person_id": 2, "role": "maker", "first": "2026-12-24", "last": "2026-12-28", "id": 1}}]','[]',0,0,NULL);
INSERT INTO "operation" VALUES(7,2,'["maker"]','2026-12-21 08:25:00.000000',902,'','','','hours','[{"undo": "row", "table": "person", "key": 2, "before": {"hours_on": {}}, "after": {"hours_on": {"5": [540, 660, 960, 1140]}}}]','[]',0,0,NULL);
INSERT INTO "operation" VALUES(8,5,'["driver"]','2026-12-21 08:25:00.000000',903,'','','','shifts','[{"undo": "row", "table": "weeklyshift", "key": 2, "before": null, "after": {"weekday": 4, "person_id": 5, "start": 1320, "minutes": 240, "every": 2, "first": "2027-01-08", "last": "2027-03-05", "id": 2}}]','[]',0,0,NULL);
CREATE TABLE "person" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	telegram_id INTEGER, 
	sheet_key VARCHAR, 
	name VARCHAR NOT NULL, 
	username VARCHAR, 
	phone VARCHAR NOT NULL, 
	language VARCHAR NOT NULL, 
	language_chosen BOOLEAN NOT NULL, 
	menu VARCHAR NOT NULL, 
	reminders BOOLEAN NOT NULL, 
	unreachable BOOLEAN NOT NULL, 
	last_seen DATETIME, 
	is_maker BOOLEAN NOT NULL, 
	is_driver BOOLEAN NOT NULL, 
	is_coordinator BOOLEAN NOT NULL, 
	excluded BOOLEAN NOT NULL, 
	lat FLOAT, 
	lon FLOAT, 
	notes VARCHAR NOT NULL, 
	hours JSON NOT NULL, 
	stock JSON NOT NULL, 
	waiting_since DATETIME, 
	skipped_since DATE, 
	urgent BOOLEAN NOT NULL, 
	pinned_to INTEGER, 
	starts_at JSON NOT NULL, 
	ends_at JSON NOT NULL, 
	capacity INTEGER, 
	hours_on JSON DEFAULT '{}' NOT NULL, 
	urgent_since DATETIME, mode VARCHAR DEFAULT 'car' NOT NULL, 
	CONSTRAINT uq_person_sheet_key UNIQUE (sheet_key), 
	CONSTRAINT fk_person_pinned_to FOREIGN KEY(pinned_to) REFERENCES person (id), 
	CONSTRAINT uq_person_telegram_id UNIQUE (telegram_id)
);
INSERT INTO "person" VALUES(1,1,NULL,'Coordinator',NULL,'','en',0,'925101398',1,0,'2026-12-20 11:00:01.113481',0,0,1,0,NULL,NULL,'','[]','{}',NULL,NULL,0,NULL,'[]','[]',NULL,'{}',NULL,'car');
INSERT INTO "person" VALUES(2,101,NULL,'Maker 1',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:00.895110',1,0,0,0,41.39,2.15,'3º 2ª','[]','{"face_shield": 10}','2026-12-20 11:00:00.000000',NULL,0,NULL,'[]','[]',NULL,'{"5": [540, 660, 960, 1140]}',NULL,'car');
INSERT INTO "person" VALUES(3,102,NULL,'Maker 2',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:00.928526',1,0,0,0,41.39,2.156,'','[540, 840]','{"face_shield": 10}','2026-12-20 11:00:00.000000',NULL,0,NULL,'[]','[]',NULL,'{}',NULL,'car');
INSERT INTO "person" VALUES(4,103,NULL,'Maker 3',NULL,'','en',0,'586873835',1,0,'2026-12-21 08:20:00.118282',1,0,0,0,41.39,2.162,'','[]','{}',NULL,NULL,0,NULL,'[]','[]',NULL,'{}',NULL,'car');
INSERT INTO "person" VALUES(5,104,NULL,'Driver',NULL,'','en',0,'3461288730',1,0,'2026-12-21 08:20:00.017755',0,1,0,0,NULL,NULL,'','[]','{}',NULL,NULL,0,NULL,'[]','[]',20,'{}',NULL,'bicycle');
CREATE TABLE "plan" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	day DATE NOT NULL, 
	kind VARCHAR NOT NULL, 
	created_at DATETIME NOT NULL, 
	sent_at DATETIME, 
	seed INTEGER NOT NULL, 
	fingerprint VARCHAR NOT NULL, 
	inputs JSON NOT NULL, 
	outcome JSON NOT NULL
);
INSERT INTO "plan" VALUES(1,'2026-12-21','cutoff','2026-12-20 19:00:03.776867','2026-12-20 19:00:03.776867',2035750079,'6b36f37388e6f6678fc25d18fbdab611de5b6d62f02419b65ddca3b89d042421','{"request": {"kind": "cutoff", "day": "2026-12-21", "makers": [], "not_to": null}, "options": {"method": "search", "noise": "field", "reliability": 0.95, "seconds": 0.1, "iterations": null, "seed": 2035750079, "threads": null, "even": false, "what_if": false}, "day": {"origin": {"lat": 41.4066, "lon": 2.1945}, "destination": {"lat": 41.42805, "lon": 2.14345}, "centres": [{"lat": 41.5, "lon": 2.1}], "max_minutes": 300.0, "service_minutes": 7.0, "travel_minutes": null, "slowdown": 1.3, "spreads": {"leg": 0.4, "service": 0.6, "route": 0.12}}, "keep": {}}','{"routes": {"5": {"makers": [4, 3, 2], "reliability": 1.0, "minutes": 47.89593042700489}}, "left_out": {}, "short_by": {}, "reward": 576.0, "reliability": 1.0, "what_if": {}, "estimated": false, "cause": null, "hurried": false}');
CREATE TABLE planinput (
	plan_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	role VARCHAR NOT NULL, 
	data JSON NOT NULL, 
	CONSTRAINT pk_planinput PRIMARY KEY (plan_id, person_id, role), 
	CONSTRAINT fk_planinput_person_id FOREIGN KEY(person_id) REFERENCES person (id), 
	CONSTRAINT fk_planinput_plan_id FOREIGN KEY(plan_id) REFERENCES "plan" (id)
);
INSERT INTO "planinput" VALUES(1,2,'maker','{"id":"2","lat":41.39,"lon":2.15,"reward":192.0,"load":10.0}');
INSERT INTO "planinput" VALUES(1,3,'maker','{"id":"3","lat":41.39,"lon":2.156,"reward":192.0,"load":10.0,"window":[540.0,840.0]}');
INSERT INTO "planinput" VALUES(1,4,'maker','{"id":"4","lat":41.39,"lon":2.162,"reward":192.0,"load":10.0}');
INSERT INTO "planinput" VALUES(1,5,'driver','{"id":"5","max_minutes":240.0,"start_minutes":540.0}');
CREATE TABLE relay (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	sender_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	stage VARCHAR NOT NULL, 
	album VARCHAR NOT NULL, 
	audience VARCHAR NOT NULL, 
	text VARCHAR NOT NULL, 
	files JSON NOT NULL, 
	knock BOOLEAN NOT NULL, 
	corrects BOOLEAN NOT NULL, 
	unanswered BOOLEAN NOT NULL, 
	message_id INTEGER, 
	recipient_id INTEGER, 
	visit_id INTEGER, 
	day DATE, 
	copies INTEGER NOT NULL, 
	answered_by INTEGER, 
	CONSTRAINT fk_relay_sender_id FOREIGN KEY(sender_id) REFERENCES person (id), 
	CONSTRAINT fk_relay_recipient_id FOREIGN KEY(recipient_id) REFERENCES person (id), 
	CONSTRAINT fk_relay_answered_by FOREIGN KEY(answered_by) REFERENCES person (id), 
	CONSTRAINT fk_relay_visit_id FOREIGN KEY(visit_id) REFERENCES visit (id)
);
INSERT INTO "relay" VALUES(1,5,'2026-12-21 08:20:00.000000','finished','','visit','','[]',1,0,0,NULL,3,2,NULL,1,NULL);
INSERT INTO "relay" VALUES(2,2,'2026-12-21 08:20:00.000000','finished','','coordinators','The bell is broken','[["voice", "file-9"]]',0,0,1,12,NULL,NULL,NULL,1,NULL);
INSERT INTO "relay" VALUES(3,1,'2026-12-21 08:20:00.000000','finished','','drivers','The bridge is shut','[]',0,0,0,20,NULL,NULL,'2026-12-21',1,NULL);
INSERT INTO "relay" VALUES(4,4,'2026-12-21 08:20:00.000000','draft','','','Is there more filament?','[]',0,0,0,14,NULL,NULL,NULL,0,NULL);
CREATE TABLE relaycopy (
	relay_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	message_id INTEGER, 
	failed BOOLEAN NOT NULL, 
	CONSTRAINT pk_relaycopy PRIMARY KEY (relay_id, person_id), 
	CONSTRAINT fk_relaycopy_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "relaycopy" VALUES(1,3,'2026-12-21 08:20:00.000000',11,0);
INSERT INTO "relaycopy" VALUES(2,1,'2026-12-21 08:20:00.000000',18,0);
INSERT INTO "relaycopy" VALUES(3,5,'2026-12-21 08:20:00.000000',21,0);
CREATE TABLE "route" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	day DATE NOT NULL, 
	driver_id INTEGER NOT NULL, 
	departs_at DATETIME NOT NULL, 
	minutes FLOAT NOT NULL, 
	start JSON NOT NULL, 
	"end" JSON NOT NULL, 
	end_name VARCHAR NOT NULL, 
	travel JSON NOT NULL, 
	estimated BOOLEAN NOT NULL, 
	promised FLOAT NOT NULL, 
	reliability FLOAT NOT NULL, 
	expected_end DATETIME, 
	sent_at DATETIME, 
	undelivered BOOLEAN NOT NULL, 
	confirmed_at DATETIME, 
	started_at DATETIME, 
	under_way BOOLEAN NOT NULL, 
	closed BOOLEAN NOT NULL, 
	delivered BOOLEAN NOT NULL, 
	delivered_at DATETIME, 
	last_leg FLOAT, 
	own_start BOOLEAN DEFAULT '0' NOT NULL, 
	own_end BOOLEAN DEFAULT '0' NOT NULL, 
	refit BOOLEAN DEFAULT '0' NOT NULL, 
	withdrawn BOOLEAN DEFAULT '0' NOT NULL, 
	basis VARCHAR DEFAULT '' NOT NULL, 
	active_at DATETIME, mode VARCHAR DEFAULT 'car' NOT NULL, capacity INTEGER, delayed BOOLEAN DEFAULT '0' NOT NULL, centres JSON DEFAULT '[]' NOT NULL, 
	CONSTRAINT fk_route_driver_id FOREIGN KEY(driver_id) REFERENCES person (id)
);
INSERT INTO "route" VALUES(1,'2026-12-21',5,'2026-12-21 08:00:00.000000',240.0,'[41.4066, 2.1945]','[41.42805, 2.14345]','the hospital','{"start": {"start": 0.0, "4": 7.51, "3": 8.21, "2": 8.92, "end": 10.05}, "4": {"start": 7.51, "4": 0.0, "3": 1.99, "2": 3.2, "end": 9.48}, "3": {"start": 8.21, "4": 1.99, "3": 0.0, "2": 1.99, "end": 9.25}, "2": {"start": 8.92, "4": 3.2, "3": 1.99, "2": 0.0, "end": 9.11}, "end": {"start": 10.05, "4": 9.48, "3": 9.25, "2": 9.11, "end": 0.0}}',0,1.0,1.0,'2026-12-21 08:51:20.275796','2026-12-20 19:00:03.830694',0,'2026-12-21 08:00:00.000000','2026-12-21 08:00:00.000000',1,0,0,NULL,NULL,0,0,0,0,'','2026-12-21 08:20:00.000000','bicycle',20,1,'[[41.42805,2.14345]]');
CREATE TABLE seenupdate (
	update_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_seenupdate PRIMARY KEY (update_id)
);
INSERT INTO "seenupdate" VALUES(708006566,'2026-12-20 11:00:00.368483');
INSERT INTO "seenupdate" VALUES(708006567,'2026-12-20 11:00:00.386273');
INSERT INTO "seenupdate" VALUES(708006568,'2026-12-20 11:00:00.514496');
INSERT INTO "seenupdate" VALUES(708006569,'2026-12-20 11:00:00.549173');
INSERT INTO "seenupdate" VALUES(708006570,'2026-12-20 11:00:00.603588');
INSERT INTO "seenupdate" VALUES(708006571,'2026-12-20 11:00:00.617073');
INSERT INTO "seenupdate" VALUES(708006572,'2026-12-20 11:00:00.622563');
INSERT INTO "seenupdate" VALUES(708006573,'2026-12-20 11:00:00.750998');
INSERT INTO "seenupdate" VALUES(708006574,'2026-12-20 11:00:00.761962');
INSERT INTO "seenupdate" VALUES(708006575,'2026-12-20 11:00:00.765609');
INSERT INTO "seenupdate" VALUES(708006576,'2026-12-20 11:00:00.825888');
INSERT INTO "seenupdate" VALUES(708006577,'2026-12-20 11:00:00.835000');
INSERT INTO "seenupdate" VALUES(708006578,'2026-12-20 11:00:00.838415');
INSERT INTO "seenupdate" VALUES(708006579,'2026-12-20 11:00:00.894134');
INSERT INTO "seenupdate" VALUES(708006580,'2026-12-20 11:00:00.927589');
INSERT INTO "seenupdate" VALUES(708006581,'2026-12-20 11:00:00.989747');
INSERT INTO "seenupdate" VALUES(708006582,'2026-12-20 11:00:01.039167');
INSERT INTO "seenupdate" VALUES(708006583,'2026-12-20 11:00:01.074444');
INSERT INTO "seenupdate" VALUES(708006584,'2026-12-20 11:00:01.112528');
INSERT INTO "seenupdate" VALUES(708006585,'2026-12-20 11:00:01.144081');
INSERT INTO "seenupdate" VALUES(708006586,'2026-12-20 11:00:01.227901');
INSERT INTO "seenupdate" VALUES(708006587,'2026-12-21 08:00:00.057262');
INSERT INTO "seenupdate" VALUES(708006588,'2026-12-21 08:20:00.016520');
INSERT INTO "seenupdate" VALUES(708006589,'2026-12-21 08:20:00.116976');
CREATE TABLE sentmessage (
	chat_id INTEGER NOT NULL, 
	message_id INTEGER NOT NULL, 
	reply_as VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_sentmessage PRIMARY KEY (chat_id, message_id)
);
INSERT INTO "sentmessage" VALUES(104,9,'/tell v2','2026-12-21 08:15:00.000000');
CREATE TABLE setting (
	name VARCHAR NOT NULL, 
	value JSON NOT NULL, 
	CONSTRAINT pk_setting PRIMARY KEY (name)
);
INSERT INTO "setting" VALUES('zone','"Europe/Madrid"');
INSERT INTO "setting" VALUES('origin','[41.4066, 2.1945]');
INSERT INTO "setting" VALUES('origin_name','"the workshop"');
INSERT INTO "setting" VALUES('destination','[41.42805, 2.14345]');
INSERT INTO "setting" VALUES('destination_name','"the hospital"');
INSERT INTO "setting" VALUES('seconds',0.1);
INSERT INTO "setting" VALUES('pace','{"slowdown": 1.3, "service_minutes": 7.0, "leg_spread": 0.4, "service_spread": 0.6, "route_spread": 0.12, "intervals": 0.0}');
CREATE TABLE shift (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER NOT NULL, 
	day DATE NOT NULL, 
	start INTEGER NOT NULL, 
	minutes INTEGER NOT NULL, 
	CONSTRAINT fk_shift_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "shift" VALUES(1,5,'2026-12-21',540,240);
CREATE TABLE standing (
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	role VARCHAR NOT NULL, 
	reason VARCHAR NOT NULL, 
	told JSON NOT NULL, 
	due BOOLEAN NOT NULL, basis VARCHAR DEFAULT '' NOT NULL, 
	CONSTRAINT pk_standing PRIMARY KEY (day, person_id, role), 
	CONSTRAINT fk_standing_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "standing" VALUES('2026-12-21',2,'maker','','{"state": "planned", "range": ["2026-12-21T08:10:00+00:00", "2026-12-21T08:50:00+00:00"]}',1,'0001');
INSERT INTO "standing" VALUES('2026-12-21',3,'maker','','{"state": "next"}',0,'0001');
INSERT INTO "standing" VALUES('2026-12-21',4,'maker','','{"state": "done"}',0,'0001');
INSERT INTO "standing" VALUES('2026-12-21',5,'driver','','{"routes": {"1": {"stops": {"1": null, "2": null, "3": null}}}, "idle": null}',1,'[[540, 780]]');
CREATE TABLE "visit" (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	route_id INTEGER NOT NULL, 
	maker_id INTEGER NOT NULL, 
	number INTEGER NOT NULL, 
	state VARCHAR NOT NULL, 
	planned JSON NOT NULL, 
	collected JSON NOT NULL, 
	earliest DATETIME, 
	expected DATETIME, 
	latest DATETIME, 
	tick INTEGER NOT NULL, 
	ticked_at DATETIME, 
	leg FLOAT, 
	delivered BOOLEAN NOT NULL, 
	place JSON DEFAULT '[]' NOT NULL, 
	window JSON DEFAULT '[]' NOT NULL, 
	photos JSON DEFAULT '[]' NOT NULL, 
	cleared JSON DEFAULT '{}' NOT NULL, 
	cause VARCHAR DEFAULT ('') NOT NULL, 
	declined BOOLEAN DEFAULT '0' NOT NULL, 
	ticked_by INTEGER, filled BOOLEAN DEFAULT '0' NOT NULL, unload_at JSON DEFAULT '[]' NOT NULL, unloaded_at JSON DEFAULT '[]' NOT NULL, 
	CONSTRAINT fk_visit_maker_id FOREIGN KEY(maker_id) REFERENCES person (id), 
	CONSTRAINT fk_visit_route_id FOREIGN KEY(route_id) REFERENCES route (id)
);
INSERT INTO "visit" VALUES(1,1,4,1,'done','{"face_shield": 10}','{"face_shield": 10}','2026-12-21 08:04:44.487499','2026-12-21 08:10:03.698058','2026-12-21 08:18:21.651520',1,'2026-12-21 08:20:00.000000',7.51,0,'[41.39, 2.162]','[0, 2880]','[]','{}','',0,5,0,'[]','[]');
INSERT INTO "visit" VALUES(2,1,3,2,'open','{"face_shield": 10}','{}','2026-12-21 08:21:13.127818','2026-12-21 08:22:36.641126','2026-12-21 08:24:38.913110',0,NULL,NULL,0,'[41.39, 2.156]','[540, 840]','[]','{}','',0,NULL,0,'[]','[]');
INSERT INTO "visit" VALUES(3,1,2,3,'open','{"face_shield": 10}','{}','2026-12-21 08:26:43.776249','2026-12-21 08:32:16.267611','2026-12-21 08:40:30.476389',0,NULL,NULL,0,'[41.39, 2.15]','[0, 2880]','[]','{}','',0,NULL,0,'[41.42805, 2.14345]','[]');
CREATE TABLE weeklyshift (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	person_id INTEGER NOT NULL, 
	weekday INTEGER NOT NULL, 
	start INTEGER NOT NULL, 
	minutes INTEGER NOT NULL, every INTEGER DEFAULT '1' NOT NULL, first DATE, last DATE, 
	CONSTRAINT fk_weeklyshift_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "weeklyshift" VALUES(1,5,0,540,240,1,NULL,NULL);
INSERT INTO "weeklyshift" VALUES(2,5,4,1320,240,2,'2027-01-08','2027-03-05');
CREATE INDEX ix_letter_chat_id ON letter (chat_id);
CREATE INDEX ix_letter_order ON letter (priority, id);
CREATE INDEX ix_letter_route_id ON letter (route_id);
CREATE INDEX ix_plan_day ON "plan" (day);
CREATE INDEX ix_planinput_person_id ON planinput (person_id);
CREATE INDEX ix_standing_due ON standing (due, role);
CREATE INDEX ix_standing_person_id ON standing (person_id);
CREATE INDEX ix_entry_at ON entry (at);
CREATE INDEX ix_entry_person_id ON entry (person_id);
CREATE INDEX ix_entry_visit_id ON entry (visit_id);
CREATE INDEX ix_absence_person_id ON absence (person_id);
CREATE INDEX ix_operation_person ON operation (person_id, message_id);
CREATE INDEX ix_operation_at ON operation (at);
CREATE INDEX ix_operation_about_others ON operation (about_others);
CREATE INDEX ix_operation_part_of ON operation (part_of);
CREATE INDEX ix_shift_person_id ON shift (person_id);
CREATE INDEX ix_weeklyshift_person_id ON weeklyshift (person_id);
CREATE INDEX ix_shift_day ON shift (day);
CREATE INDEX ix_person_is_driver ON person (is_driver);
CREATE INDEX ix_person_waiting_since ON person (waiting_since);
CREATE INDEX ix_person_is_coordinator ON person (is_coordinator);
CREATE INDEX ix_route_driver_id ON route (driver_id);
CREATE INDEX ix_route_day ON route (day);
CREATE INDEX ix_visit_route_id ON visit (route_id);
CREATE INDEX ix_visit_state ON visit (state, maker_id);
CREATE INDEX ix_visit_maker_id ON visit (maker_id);
CREATE INDEX ix_visit_photos ON visit (id) WHERE photos != '[]';
CREATE INDEX ix_relay_sender_id ON relay (sender_id);
CREATE INDEX ix_relay_at ON relay (at);
CREATE INDEX ix_relay_recipient_id ON relay (recipient_id);
CREATE INDEX ix_relay_visit_id ON relay (visit_id);
CREATE INDEX ix_relay_unanswered ON relay (unanswered);
CREATE INDEX ix_relaycopy_at ON relaycopy (at);
CREATE INDEX ix_relaycopy_person ON relaycopy (person_id, at);
CREATE INDEX ix_driverpace_person_id ON driverpace (person_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('item',4);
INSERT INTO "sqlite_sequence" VALUES('job',8);
INSERT INTO "sqlite_sequence" VALUES('letter',49);
INSERT INTO "sqlite_sequence" VALUES('entry',4);
INSERT INTO "sqlite_sequence" VALUES('centre',1);
INSERT INTO "sqlite_sequence" VALUES('plan',1);
INSERT INTO "sqlite_sequence" VALUES('absence',2);
INSERT INTO "sqlite_sequence" VALUES('weeklyshift',2);
INSERT INTO "sqlite_sequence" VALUES('shift',1);
INSERT INTO "sqlite_sequence" VALUES('person',5);
INSERT INTO "sqlite_sequence" VALUES('route',1);
INSERT INTO "sqlite_sequence" VALUES('visit',3);
INSERT INTO "sqlite_sequence" VALUES('operation',8);
INSERT INTO "sqlite_sequence" VALUES('relay',4);
COMMIT;
