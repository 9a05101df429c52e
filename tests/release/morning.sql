BEGIN TRANSACTION;
CREATE TABLE alembic_version (
	version_num VARCHAR(32) NOT NULL, 
	CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num)
);
INSERT INTO "alembic_version" VALUES('0001');
CREATE TABLE centre (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	name VARCHAR NOT NULL, 
	lat FLOAT NOT NULL, 
	lon FLOAT NOT NULL
);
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
INSERT INTO "dialogue" VALUES(4,'e3740aa1','2026-12-21 09:00:00.016756','','["/collected v3 yes\n/stock face_shield:3 settled", "/stock face_shield:3 settled"]','{"message_id": 9, "edited": false}');
INSERT INTO "dialogue" VALUES(19,'836eb526','2026-12-21 09:00:00.133317','','["/stock face_shield:20", "/stock ear_saver:20", "/stock door_opener:20", "/cancel"]','{"message_id": 7, "edited": false}');
INSERT INTO "dialogue" VALUES(20,'1e372e74','2026-12-21 09:00:00.344436','/address','[]','{}');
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
INSERT INTO "entry" VALUES(2,3,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(3,4,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(4,5,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(5,6,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(6,7,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(7,8,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(8,9,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(9,10,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(10,11,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(11,12,'2026-12-20 11:00:01.000000','[["face_shield", 10, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(12,13,'2026-12-20 11:00:02.000000','[["ear_saver", 7, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(13,6,'2026-12-21 08:15:00.014665','[["face_shield", -10, true]]','{"face_shield": 10}',NULL,1,0);
INSERT INTO "entry" VALUES(14,5,'2026-12-21 08:30:00.016692','[["face_shield", -10, true]]','{"face_shield": 10}',NULL,2,0);
INSERT INTO "entry" VALUES(15,19,'2026-12-21 09:00:00.000000','[["face_shield", 3, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(16,21,'2026-12-21 09:00:00.000000','[["face_shield", 20, false]]','{}',3,NULL,0);
INSERT INTO "entry" VALUES(17,21,'2026-12-21 09:00:00.000000','[["face_shield", 5, true]]','{"face_shield": 20}',7,NULL,0);
INSERT INTO "entry" VALUES(18,22,'2026-12-21 09:00:01.000000','[["ear_saver", 8, false]]','{}',5,NULL,0);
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
INSERT INTO "invite" VALUES('35e61a7496124433c842662ddee6cbd5','maker',NULL,NULL,NULL);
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
INSERT INTO "item" VALUES(1,'face_shield','{"ca": ["visera", "viseres"], "en": ["face shield", "face shields"], "es": ["visera", "viseras"]}','["pantalla", "pantalla facial", "protector facial", "careta", "shield", "visor", "face visor", "pantalla", "pantalla facial", "protector facial", "careta"]',NULL,NULL,0,0);
INSERT INTO "item" VALUES(2,'ear_saver','{"ca": ["salvaorelles", "salvaorelles"], "en": ["ear saver", "ear savers"], "es": ["salvaorejas", "salvaorejas"]}','["protector d''orelles", "subjectamascaretes", "ear guard", "ear protector", "mask strap", "mask extender", "saver", "protector de orejas", "sujetamascarillas", "orejera"]',NULL,NULL,0,0);
INSERT INTO "item" VALUES(3,'door_opener','{"ca": ["obreportes", "obreportes"], "en": ["door opener", "door openers"], "es": ["abrepuertas", "abrepuertas"]}','["obridor", "obridor de portes", "opener", "door hook", "abridor", "abridor de puertas"]',NULL,NULL,0,0);
CREATE TABLE job (
	id INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT, 
	kind VARCHAR NOT NULL, 
	args JSON NOT NULL, 
	asked_by INTEGER, 
	started BOOLEAN NOT NULL, 
	CONSTRAINT fk_job_asked_by FOREIGN KEY(asked_by) REFERENCES person (id)
);
INSERT INTO "job" VALUES(8,'route_picture','{"route": 3}',NULL,0);
INSERT INTO "job" VALUES(9,'repair','{"day": "2026-12-21", "makers": [10, 11, 12, 13]}',NULL,0);
INSERT INTO "job" VALUES(10,'preview','{"day": "2026-12-22"}',1,0);
INSERT INTO "job" VALUES(11,'report','{}',1,0);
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
INSERT INTO "letter" VALUES(144,116,0,'text','{"html": "\ud83d\ude97 You drive on <b>Mon 21 Dec, 18:00\u201320:00</b> (2 h).\nThat day''s plan is already out. I will tell you if your route changes or there are stops for you.", "buttons": [[["I can''t drive", "/unavailable 2026-12-21"], ["Every week", "/weekly 2026-12-21@1080+120"]]]}',NULL,'2026-12-21 09:00:00.821225','2026-12-22 09:00:00.821225','',NULL);
INSERT INTO "letter" VALUES(145,1,1,'text','{"html": "<b>The plan for Mon 21 Dec has changed</b>\n\u2022 Dusk: 0 \u2192 1 stops, 99% on time\n\n<b>Left out: 3</b>\n\u2022 Not in that day: Away\n\u2022 Hours at home do not fit: Night, Dawn", "buttons": [[["Status", "/status"]]]}',NULL,'2026-12-21 09:00:00.988621','2026-12-22 09:00:00.988621','',NULL);
INSERT INTO "letter" VALUES(146,116,1,'text','{"html": "<b>Your route for Mon 21 Dec \u00b7 1 stop</b>\nLeave <a href=\"https://www.google.com/maps/search/?api=1&amp;query=41.406600,2.194500\">the workshop</a> at 18:00. Expected at <a href=\"https://www.google.com/maps/search/?api=1&amp;query=41.428050,2.143450\">the hospital</a> by 18:23.\n99% chance of finishing within your 2 h.\n\n<b>1.</b> 18:06 \u00b7 Evening \u00b7 10 face shields\nat home 18:00\u201320:00 \u00b7 <a href=\"https://www.google.com/maps/search/?api=1&amp;query=41.410000,2.170000\">Map</a> \u00b7 <a href=\"https://waze.com/ul?ll=41.410000,2.170000&amp;navigate=yes\">Waze</a>\n\nNavigate: stops <a href=\"https://www.google.com/maps/dir/?api=1&amp;waypoints=41.410000,2.170000&amp;destination=41.428050,2.143450&amp;travelmode=driving\">1\u2013end</a>", "buttons": [[["\ud83d\ude97 Start", "/go r3"], ["I can''t drive", "/unavailable 2026-12-21"]]]}',NULL,'2026-12-21 09:00:01.074086','2026-12-21 19:00:00.000000','route:2026-12-21',3);
INSERT INTO "letter" VALUES(147,121,0,'text','{"html": "Ready: <b>8 ear savers</b>\nAt 20:00 I plan Tue 22 Dec and tell you if a driver is coming.", "buttons": [[["\u21a9\ufe0f Undo", "/undo e18"]]]}',NULL,'2026-12-21 09:00:01.112594','2026-12-22 09:00:01.112594','',NULL);
INSERT INTO "letter" VALUES(148,117,0,'text','{"html": "\ud83d\ude97 You drive on <b>Mon 21 Dec, 21:00\u201323:00</b> (2 h).\nThat day''s plan is already out. I will tell you if your route changes or there are stops for you.", "buttons": [[["I can''t drive", "/unavailable 2026-12-21"], ["Every week", "/weekly 2026-12-21@1260+120"]]]}',NULL,'2026-12-21 09:00:01.128839','2026-12-22 09:00:01.128839','',NULL);
INSERT INTO "letter" VALUES(149,1,0,'text','{"html": "Planning Tue 22 Dec. A few seconds\u2026", "buttons": []}',NULL,'2026-12-21 09:00:01.151984','2026-12-22 09:00:01.151984','',NULL);
INSERT INTO "letter" VALUES(150,109,2,'text','{"html": "\ud83d\ude97 A driver will collect your 10 face shields on <b>Mon 21 Dec, 18:00\u201318:20</b>.", "buttons": [[["I will not be in", "/away 2026-12-21"]]]}',NULL,'2026-12-21 09:00:01.178926','2026-12-21 17:20:00.000000','visit:2026-12-21',NULL);
CREATE TABLE mark (
	"key" VARCHAR NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_mark PRIMARY KEY ("key")
);
INSERT INTO "mark" VALUES('catalogue','2026-12-20 11:00:00.470050');
INSERT INTO "mark" VALUES('founded','2026-12-20 11:00:00.470050');
INSERT INTO "mark" VALUES('cutoff:2026-12-20','2026-12-20 11:00:00.470050');
INSERT INTO "mark" VALUES('appointed:1','2026-12-20 11:00:00.470050');
INSERT INTO "mark" VALUES('day:2026-12-20','2026-12-20 11:00:00.533056');
INSERT INTO "mark" VALUES('last_poll','2026-12-21 09:00:00.027768');
INSERT INTO "mark" VALUES('ready','2026-12-20 11:00:02.217754');
INSERT INTO "mark" VALUES('cutoff:2026-12-21','2026-12-20 19:00:00.000808');
INSERT INTO "mark" VALUES('day:2026-12-21','2026-12-21 08:00:00.007256');
INSERT INTO "mark" VALUES('confirm:2026-12-21:2','2026-12-21 08:00:00.007256');
INSERT INTO "mark" VALUES('leave:2026-12-21:1','2026-12-21 08:00:00.007256');
CREATE TABLE person (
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
	away_on DATE, 
	urgent BOOLEAN NOT NULL, 
	pinned_to INTEGER, 
	starts_at JSON NOT NULL, 
	ends_at JSON NOT NULL, 
	capacity INTEGER, 
	CONSTRAINT fk_person_pinned_to FOREIGN KEY(pinned_to) REFERENCES person (id), 
	CONSTRAINT uq_person_sheet_key UNIQUE (sheet_key), 
	CONSTRAINT uq_person_telegram_id UNIQUE (telegram_id)
);
INSERT INTO "person" VALUES(1,1,NULL,'Coordinator',NULL,'','en',0,'925101398',1,0,'2026-12-21 09:00:01.162173',0,0,1,0,NULL,NULL,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(2,101,NULL,'Maker 1',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:00.966515',1,0,0,0,41.39,2.15,'','[]','{"face_shield": 10}','2026-12-20 11:00:00.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(3,102,NULL,'Maker 2',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:01.107180',1,0,0,0,41.39,2.156,'','[]','{"face_shield": 10}','2026-12-20 11:00:01.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(4,103,NULL,'Maker 3',NULL,'','en',0,'586873835',1,0,'2026-12-21 09:00:00.016756',1,0,0,0,41.39,2.162,'','[]','{"face_shield": 10}','2026-12-20 11:00:01.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(5,104,NULL,'Maker 4',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:01.268557',1,0,0,0,41.39,2.168,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(6,105,NULL,'Maker 5',NULL,'','en',0,'586873835',1,0,'2026-12-21 09:00:00.657657',1,0,0,0,41.39,2.174,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(7,106,NULL,'Maker 6',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:01.431497',1,0,0,0,41.395,2.15,'','[]','{"face_shield": 10}','2026-12-20 11:00:01.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(8,107,NULL,'Tea',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:01.571921',1,0,0,0,41.41,2.16,'','[900, 1020]','{"face_shield": 10}','2026-12-20 11:00:01.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(9,108,NULL,'Toni',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:01.737149',1,0,0,0,41.41,2.165,'','[900, 1020]','{"face_shield": 10}','2026-12-20 11:00:01.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(10,109,NULL,'Evening',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:01.851722',1,0,0,0,41.41,2.17,'','[1080, 1200]','{"face_shield": 10}','2026-12-20 11:00:01.000000','2026-12-21',NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(11,110,NULL,'Night',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:01.952175',1,0,0,0,41.41,2.175,'','[1260, 1380]','{"face_shield": 10}','2026-12-20 11:00:01.000000','2026-12-21',NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(12,111,NULL,'Dawn',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:02.056118',1,0,0,0,41.41,2.18,'','[420, 480]','{"face_shield": 10}','2026-12-20 11:00:01.000000','2026-12-21',NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(13,112,NULL,'Away',NULL,'','en',0,'586873835',1,0,'2026-12-20 11:00:02.154356',1,0,0,0,41.415,2.17,'','[]','{"ear_saver": 7}','2026-12-20 11:00:02.000000',NULL,'2026-12-21',0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(14,113,NULL,'Morning',NULL,'','en',0,'3461288730',1,0,'2026-12-21 09:00:00.731122',0,1,0,0,NULL,NULL,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(15,114,NULL,'Afternoon',NULL,'','en',0,'3461288730',1,0,'2026-12-20 11:00:02.467805',0,1,0,0,NULL,NULL,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',20);
INSERT INTO "person" VALUES(16,115,NULL,'Weekly',NULL,'','en',0,'3461288730',1,0,'2026-12-21 09:00:00.777244',0,1,0,0,NULL,NULL,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(17,116,NULL,'Dusk',NULL,'','en',0,'3461288730',1,0,'2026-12-21 09:00:00.821225',0,1,0,0,NULL,NULL,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(18,117,NULL,'Owl',NULL,'','en',0,'3461288730',1,0,'2026-12-21 09:00:01.128839',0,1,0,0,NULL,NULL,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(19,118,NULL,'Guess',NULL,'','en',0,'586873835',1,0,'2026-12-21 09:00:00.133317',1,0,0,0,41.42,2.17,'','[]','{"face_shield": 3}','2026-12-21 09:00:00.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(20,119,NULL,'Prompt',NULL,'','en',0,'586873835',1,0,'2026-12-21 09:00:00.344436',1,0,0,0,41.42,2.175,'','[]','{}',NULL,NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(21,120,NULL,'Twice',NULL,'','en',0,'586873835',1,0,'2026-12-21 09:00:00.506472',1,0,0,0,41.42,2.18,'','[]','{"face_shield": 25}','2026-12-21 09:00:00.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
INSERT INTO "person" VALUES(22,121,NULL,'Unanswered',NULL,'','en',0,'586873835',1,0,'2026-12-21 09:00:01.112594',1,0,0,0,41.42,2.185,'','[]','{"ear_saver": 8}','2026-12-21 09:00:01.000000',NULL,NULL,0,NULL,'[]','[]',NULL);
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
INSERT INTO "plan" VALUES(1,'2026-12-21','cutoff','2026-12-20 19:00:04.436957','2026-12-20 19:00:04.436957',875312574,'8972d1bb25d6686d20c9cf5f0978fbb5e9eef01a99a9ceb511e9231c1d6c1d85','{"request": {"kind": "cutoff", "day": "2026-12-21", "makers": [], "not_to": null}, "options": {"method": "search", "noise": "field", "reliability": 0.95, "seconds": 0.1, "iterations": null, "seed": 875312574, "threads": null, "even": false, "what_if": false}, "day": {"origin": {"lat": 41.4066, "lon": 2.1945}, "destination": {"lat": 41.42805, "lon": 2.14345}, "centres": [], "max_minutes": 300.0, "service_minutes": 7.0, "travel_minutes": null, "slowdown": 1.3, "spreads": {"leg": 0.4, "service": 0.6, "route": 0.12}}, "keep": {}}','{"routes": {"14": {"makers": [6, 5, 4, 3, 2, 7], "reliability": 1.0, "minutes": 73.84236972374443}, "15": {"makers": [9, 8], "reliability": 1.0, "minutes": 32.62070405423194}}, "left_out": {"13": "away", "10": "window", "11": "window", "12": "window"}, "short_by": {}, "reward": 800.0, "reliability": 1.0, "what_if": {}, "estimated": false, "cause": null, "hurried": false}');
INSERT INTO "plan" VALUES(2,'2026-12-21','repair','2026-12-21 09:00:00.988621','2026-12-21 09:00:00.988621',1809437857,'','{"request": {"kind": "repair", "day": "2026-12-21", "makers": [10, 11, 12, 13], "not_to": null}, "options": {"method": "search", "noise": "field", "reliability": 0.95, "seconds": 0.1, "iterations": null, "seed": 1809437857, "threads": null, "even": false, "what_if": false}, "day": {"origin": {"lat": 41.4066, "lon": 2.1945}, "destination": {"lat": 41.42805, "lon": 2.14345}, "centres": [], "max_minutes": 300.0, "service_minutes": 7.0, "travel_minutes": null, "slowdown": 1.3, "spreads": {"leg": 0.4, "service": 0.6, "route": 0.12}}, "keep": {"14": ["4", "3", "2", "7"], "15": ["9", "8"]}}','{"routes": {"14": {"makers": [4, 3, 2, 7], "reliability": 1.0, "minutes": 49.21018624773777}, "15": {"makers": [9, 8], "reliability": 1.0, "minutes": 32.33154900658198}, "17": {"makers": [10], "reliability": 1.0, "minutes": 23.11707928298277}}, "left_out": {"13": "away", "11": "window", "12": "window"}, "short_by": {}, "reward": 700.0, "reliability": 1.0, "what_if": {}, "estimated": false, "cause": null, "hurried": false}');
CREATE TABLE planinput (
	plan_id INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	role VARCHAR NOT NULL, 
	data JSON NOT NULL, 
	CONSTRAINT pk_planinput PRIMARY KEY (plan_id, person_id, role), 
	CONSTRAINT fk_planinput_person_id FOREIGN KEY(person_id) REFERENCES person (id), 
	CONSTRAINT fk_planinput_plan_id FOREIGN KEY(plan_id) REFERENCES "plan" (id)
);
INSERT INTO "planinput" VALUES(1,2,'maker','{"id":"2","lat":41.39,"lon":2.15,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(1,3,'maker','{"id":"3","lat":41.39,"lon":2.156,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(1,4,'maker','{"id":"4","lat":41.39,"lon":2.162,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(1,5,'maker','{"id":"5","lat":41.39,"lon":2.168,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(1,6,'maker','{"id":"6","lat":41.39,"lon":2.174,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(1,7,'maker','{"id":"7","lat":41.395,"lon":2.15,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(1,8,'maker','{"id":"8","lat":41.41,"lon":2.16,"reward":100.0,"load":10.0,"window":[900.0,1020.0]}');
INSERT INTO "planinput" VALUES(1,9,'maker','{"id":"9","lat":41.41,"lon":2.165,"reward":100.0,"load":10.0,"window":[900.0,1020.0]}');
INSERT INTO "planinput" VALUES(1,10,'maker','{"id":"10","lat":41.41,"lon":2.17,"reward":100.0,"load":10.0,"window":[1080.0,1200.0]}');
INSERT INTO "planinput" VALUES(1,11,'maker','{"id":"11","lat":41.41,"lon":2.175,"reward":100.0,"load":10.0,"window":[1260.0,1380.0]}');
INSERT INTO "planinput" VALUES(1,12,'maker','{"id":"12","lat":41.41,"lon":2.18,"reward":100.0,"load":10.0,"window":[420.0,480.0]}');
INSERT INTO "planinput" VALUES(1,14,'driver','{"id":"14","max_minutes":240.0,"start_minutes":540.0}');
INSERT INTO "planinput" VALUES(1,15,'driver','{"id":"15","max_minutes":120.0,"start_minutes":900.0,"capacity":20.0}');
INSERT INTO "planinput" VALUES(2,2,'maker','{"id":"2","lat":41.39,"lon":2.15,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(2,3,'maker','{"id":"3","lat":41.39,"lon":2.156,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(2,4,'maker','{"id":"4","lat":41.39,"lon":2.162,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(2,7,'maker','{"id":"7","lat":41.395,"lon":2.15,"reward":100.0,"load":10.0}');
INSERT INTO "planinput" VALUES(2,8,'maker','{"id":"8","lat":41.41,"lon":2.16,"reward":100.0,"load":10.0,"window":[900.0,1020.0]}');
INSERT INTO "planinput" VALUES(2,9,'maker','{"id":"9","lat":41.41,"lon":2.165,"reward":100.0,"load":10.0,"window":[900.0,1020.0]}');
INSERT INTO "planinput" VALUES(2,10,'maker','{"id":"10","lat":41.41,"lon":2.17,"reward":100.0,"load":10.0,"window":[1080.0,1200.0]}');
INSERT INTO "planinput" VALUES(2,11,'maker','{"id":"11","lat":41.41,"lon":2.175,"reward":100.0,"load":10.0,"window":[1260.0,1380.0]}');
INSERT INTO "planinput" VALUES(2,12,'maker','{"id":"12","lat":41.41,"lon":2.18,"reward":100.0,"load":10.0,"window":[420.0,480.0]}');
INSERT INTO "planinput" VALUES(2,14,'driver','{"id":"14","max_minutes":179.98539818333333,"start_minutes":600.0,"origin":{"lat":41.39,"lon":2.168}}');
INSERT INTO "planinput" VALUES(2,15,'driver','{"id":"15","max_minutes":120.0,"start_minutes":900.0,"capacity":20.0}');
INSERT INTO "planinput" VALUES(2,17,'driver','{"id":"17","max_minutes":120.0,"start_minutes":1080.0}');
CREATE TABLE route (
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
	CONSTRAINT fk_route_driver_id FOREIGN KEY(driver_id) REFERENCES person (id), 
	CONSTRAINT uq_route_day_driver_id UNIQUE (day, driver_id)
);
INSERT INTO "route" VALUES(1,'2026-12-21',14,'2026-12-21 08:00:00.000000',240.0,'[41.4066, 2.1945]','[41.42805, 2.14345]','the hospital','{"start": {"start": 0.0, "6": 6.19, "5": 6.83, "4": 7.51, "3": 8.21, "2": 8.92, "7": 8.57, "end": 10.05}, "6": {"start": 6.19, "6": 0.0, "5": 1.99, "4": 3.2, "3": 4.27, "2": 5.25, "7": 5.39, "end": 10.14}, "5": {"start": 6.83, "6": 1.99, "5": 0.0, "4": 1.99, "3": 3.2, "2": 4.27, "7": 4.47, "end": 9.78}, "4": {"start": 7.51, "6": 3.2, "5": 1.99, "4": 0.0, "3": 1.99, "2": 3.2, "7": 3.52, "end": 9.48}, "3": {"start": 8.21, "6": 4.27, "5": 3.2, "4": 1.99, "3": 0.0, "2": 1.99, "7": 2.61, "end": 9.25}, "2": {"start": 8.92, "6": 5.25, "5": 4.27, "4": 3.2, "3": 1.99, "2": 0.0, "7": 2.13, "end": 9.11}, "7": {"start": 8.57, "6": 5.39, "5": 4.47, "4": 3.52, "3": 2.61, "2": 2.13, "7": 0.0, "end": 8.23}, "end": {"start": 10.05, "6": 10.14, "5": 9.78, "4": 9.48, "3": 9.25, "2": 9.11, "7": 8.23, "end": 0.0}}',0,1.0,1.0,'2026-12-21 09:19:13.756692','2026-12-20 19:00:04.558528',0,'2026-12-21 08:00:00.176703','2026-12-21 08:00:00.176703',1,0,0,NULL,NULL);
INSERT INTO "route" VALUES(2,'2026-12-21',15,'2026-12-21 14:00:00.000000',120.0,'[41.4066, 2.1945]','[41.42805, 2.14345]','the hospital','{"start": {"start": 0.0, "9": 6.15, "8": 6.87, "end": 10.05}, "9": {"start": 6.15, "9": 0.0, "8": 1.76, "end": 6.51}, "8": {"start": 6.87, "9": 1.76, "8": 0.0, "end": 6.05}, "end": {"start": 10.05, "9": 6.51, "8": 6.05, "end": 0.0}}',0,1.0,1.0,'2026-12-21 14:32:37.242243','2026-12-20 19:00:04.706150',0,NULL,NULL,0,0,0,NULL,NULL);
INSERT INTO "route" VALUES(3,'2026-12-21',17,'2026-12-21 17:00:00.000000',120.0,'[41.4066, 2.1945]','[41.42805, 2.14345]','the hospital','{"start": {"start": 0.0, "10": 5.39, "end": 10.05}, "10": {"start": 5.39, "10": 0.0, "end": 7.02}, "end": {"start": 10.05, "10": 7.02, "end": 0.0}}',0,1.0,1.0,'2026-12-21 17:23:07.024757','2026-12-21 09:00:01.074086',0,NULL,NULL,0,0,0,NULL,NULL);
CREATE TABLE seenupdate (
	update_id INTEGER NOT NULL, 
	at DATETIME NOT NULL, 
	CONSTRAINT pk_seenupdate PRIMARY KEY (update_id)
);
INSERT INTO "seenupdate" VALUES(1,'2026-12-20 11:00:00.554119');
INSERT INTO "seenupdate" VALUES(2,'2026-12-20 11:00:00.598839');
INSERT INTO "seenupdate" VALUES(3,'2026-12-20 11:00:00.848203');
INSERT INTO "seenupdate" VALUES(4,'2026-12-20 11:00:00.881624');
INSERT INTO "seenupdate" VALUES(5,'2026-12-20 11:00:00.947784');
INSERT INTO "seenupdate" VALUES(6,'2026-12-20 11:00:00.961277');
INSERT INTO "seenupdate" VALUES(7,'2026-12-20 11:00:00.965969');
INSERT INTO "seenupdate" VALUES(8,'2026-12-20 11:00:01.089537');
INSERT INTO "seenupdate" VALUES(9,'2026-12-20 11:00:01.102882');
INSERT INTO "seenupdate" VALUES(10,'2026-12-20 11:00:01.106551');
INSERT INTO "seenupdate" VALUES(11,'2026-12-20 11:00:01.174274');
INSERT INTO "seenupdate" VALUES(12,'2026-12-20 11:00:01.184164');
INSERT INTO "seenupdate" VALUES(13,'2026-12-20 11:00:01.188025');
INSERT INTO "seenupdate" VALUES(14,'2026-12-20 11:00:01.252600');
INSERT INTO "seenupdate" VALUES(15,'2026-12-20 11:00:01.263821');
INSERT INTO "seenupdate" VALUES(16,'2026-12-20 11:00:01.267978');
INSERT INTO "seenupdate" VALUES(17,'2026-12-20 11:00:01.336191');
INSERT INTO "seenupdate" VALUES(18,'2026-12-20 11:00:01.346764');
INSERT INTO "seenupdate" VALUES(19,'2026-12-20 11:00:01.350432');
INSERT INTO "seenupdate" VALUES(20,'2026-12-20 11:00:01.419171');
INSERT INTO "seenupdate" VALUES(21,'2026-12-20 11:00:01.427616');
INSERT INTO "seenupdate" VALUES(22,'2026-12-20 11:00:01.431040');
INSERT INTO "seenupdate" VALUES(23,'2026-12-20 11:00:01.495176');
INSERT INTO "seenupdate" VALUES(24,'2026-12-20 11:00:01.503945');
INSERT INTO "seenupdate" VALUES(25,'2026-12-20 11:00:01.507178');
INSERT INTO "seenupdate" VALUES(26,'2026-12-20 11:00:01.571008');
INSERT INTO "seenupdate" VALUES(27,'2026-12-20 11:00:01.643107');
INSERT INTO "seenupdate" VALUES(28,'2026-12-20 11:00:01.653467');
INSERT INTO "seenupdate" VALUES(29,'2026-12-20 11:00:01.657445');
INSERT INTO "seenupdate" VALUES(30,'2026-12-20 11:00:01.736119');
INSERT INTO "seenupdate" VALUES(31,'2026-12-20 11:00:01.779771');
INSERT INTO "seenupdate" VALUES(32,'2026-12-20 11:00:01.788725');
INSERT INTO "seenupdate" VALUES(33,'2026-12-20 11:00:01.792210');
INSERT INTO "seenupdate" VALUES(34,'2026-12-20 11:00:01.850886');
INSERT INTO "seenupdate" VALUES(35,'2026-12-20 11:00:01.875425');
INSERT INTO "seenupdate" VALUES(36,'2026-12-20 11:00:01.885330');
INSERT INTO "seenupdate" VALUES(37,'2026-12-20 11:00:01.888652');
INSERT INTO "seenupdate" VALUES(38,'2026-12-20 11:00:01.951233');
INSERT INTO "seenupdate" VALUES(39,'2026-12-20 11:00:01.980847');
INSERT INTO "seenupdate" VALUES(40,'2026-12-20 11:00:01.990420');
INSERT INTO "seenupdate" VALUES(41,'2026-12-20 11:00:01.993737');
INSERT INTO "seenupdate" VALUES(42,'2026-12-20 11:00:02.055230');
INSERT INTO "seenupdate" VALUES(43,'2026-12-20 11:00:02.081601');
INSERT INTO "seenupdate" VALUES(44,'2026-12-20 11:00:02.090312');
INSERT INTO "seenupdate" VALUES(45,'2026-12-20 11:00:02.093814');
INSERT INTO "seenupdate" VALUES(46,'2026-12-20 11:00:02.153494');
INSERT INTO "seenupdate" VALUES(47,'2026-12-20 11:00:02.191623');
INSERT INTO "seenupdate" VALUES(48,'2026-12-20 11:00:02.216810');
INSERT INTO "seenupdate" VALUES(49,'2026-12-20 11:00:02.299240');
INSERT INTO "seenupdate" VALUES(50,'2026-12-20 11:00:02.334604');
INSERT INTO "seenupdate" VALUES(51,'2026-12-20 11:00:02.363048');
INSERT INTO "seenupdate" VALUES(52,'2026-12-20 11:00:02.428786');
INSERT INTO "seenupdate" VALUES(53,'2026-12-20 11:00:02.466899');
INSERT INTO "seenupdate" VALUES(54,'2026-12-20 11:00:02.492981');
INSERT INTO "seenupdate" VALUES(55,'2026-12-20 11:00:02.521964');
INSERT INTO "seenupdate" VALUES(56,'2026-12-20 11:00:02.578968');
INSERT INTO "seenupdate" VALUES(57,'2026-12-20 11:00:02.620614');
INSERT INTO "seenupdate" VALUES(58,'2026-12-20 11:00:02.660542');
INSERT INTO "seenupdate" VALUES(59,'2026-12-20 11:00:02.687030');
INSERT INTO "seenupdate" VALUES(60,'2026-12-20 11:00:02.737120');
INSERT INTO "seenupdate" VALUES(61,'2026-12-20 11:00:02.764376');
INSERT INTO "seenupdate" VALUES(62,'2026-12-21 08:00:00.124362');
INSERT INTO "seenupdate" VALUES(63,'2026-12-21 08:00:00.176703');
INSERT INTO "seenupdate" VALUES(64,'2026-12-21 08:15:00.013601');
INSERT INTO "seenupdate" VALUES(65,'2026-12-21 08:30:00.015703');
INSERT INTO "seenupdate" VALUES(66,'2026-12-21 09:00:00.015918');
INSERT INTO "seenupdate" VALUES(67,'2026-12-21 09:00:00.049183');
INSERT INTO "seenupdate" VALUES(68,'2026-12-21 09:00:00.060315');
INSERT INTO "seenupdate" VALUES(69,'2026-12-21 09:00:00.066668');
INSERT INTO "seenupdate" VALUES(70,'2026-12-21 09:00:00.128659');
INSERT INTO "seenupdate" VALUES(71,'2026-12-21 09:00:00.181603');
INSERT INTO "seenupdate" VALUES(72,'2026-12-21 09:00:00.208057');
INSERT INTO "seenupdate" VALUES(73,'2026-12-21 09:00:00.343429');
INSERT INTO "seenupdate" VALUES(74,'2026-12-21 09:00:00.389387');
INSERT INTO "seenupdate" VALUES(75,'2026-12-21 09:00:00.404393');
INSERT INTO "seenupdate" VALUES(76,'2026-12-21 09:00:00.411487');
INSERT INTO "seenupdate" VALUES(77,'2026-12-21 09:00:00.505586');
INSERT INTO "seenupdate" VALUES(78,'2026-12-21 09:00:00.555418');
INSERT INTO "seenupdate" VALUES(79,'2026-12-21 09:00:00.575351');
INSERT INTO "seenupdate" VALUES(80,'2026-12-21 09:00:00.656367');
INSERT INTO "seenupdate" VALUES(81,'2026-12-21 09:00:00.729216');
INSERT INTO "seenupdate" VALUES(82,'2026-12-21 09:00:00.775815');
INSERT INTO "seenupdate" VALUES(83,'2026-12-21 09:00:00.820008');
INSERT INTO "seenupdate" VALUES(84,'2026-12-21 09:00:01.111838');
INSERT INTO "seenupdate" VALUES(85,'2026-12-21 09:00:01.127501');
INSERT INTO "seenupdate" VALUES(86,'2026-12-21 09:00:01.151480');
INSERT INTO "seenupdate" VALUES(87,'2026-12-21 09:00:01.161397');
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
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	start INTEGER NOT NULL, 
	minutes INTEGER NOT NULL, 
	message_id INTEGER, 
	CONSTRAINT pk_shift PRIMARY KEY (day, person_id), 
	CONSTRAINT fk_shift_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "shift" VALUES('2026-12-21',14,540,240,3);
INSERT INTO "shift" VALUES('2026-12-21',15,900,120,3);
INSERT INTO "shift" VALUES('2026-12-23',16,0,0,NULL);
INSERT INTO "shift" VALUES('2026-12-21',17,1080,120,3);
INSERT INTO "shift" VALUES('2026-12-21',18,1260,120,3);
CREATE TABLE standing (
	day DATE NOT NULL, 
	person_id INTEGER NOT NULL, 
	role VARCHAR NOT NULL, 
	reason VARCHAR NOT NULL, 
	told JSON NOT NULL, 
	due BOOLEAN NOT NULL, 
	CONSTRAINT pk_standing PRIMARY KEY (day, person_id, role), 
	CONSTRAINT fk_standing_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "standing" VALUES('2026-12-21',2,'maker','','{"state": "planned", "range": ["2026-12-21T08:30:00+00:00", "2026-12-21T09:10:00+00:00"]}',0);
INSERT INTO "standing" VALUES('2026-12-21',3,'maker','','{"state": "planned", "range": ["2026-12-21T08:20:00+00:00", "2026-12-21T09:00:00+00:00"]}',0);
INSERT INTO "standing" VALUES('2026-12-21',4,'maker','','{"state": "next"}',0);
INSERT INTO "standing" VALUES('2026-12-21',5,'maker','','{"state": "done"}',0);
INSERT INTO "standing" VALUES('2026-12-21',6,'maker','','{"state": "done"}',0);
INSERT INTO "standing" VALUES('2026-12-21',7,'maker','','{"state": "planned", "range": ["2026-12-21T08:40:00+00:00", "2026-12-21T09:20:00+00:00"]}',0);
INSERT INTO "standing" VALUES('2026-12-21',8,'maker','','{"state": "planned", "range": ["2026-12-21T14:10:00+00:00", "2026-12-21T14:30:00+00:00"]}',0);
INSERT INTO "standing" VALUES('2026-12-21',9,'maker','','{"state": "planned", "range": ["2026-12-21T14:00:00+00:00", "2026-12-21T14:20:00+00:00"]}',0);
INSERT INTO "standing" VALUES('2026-12-21',14,'driver','','{"digest": "653a9dff25f27645", "visits": [1, 2, 3, 4, 5, 6]}',0);
INSERT INTO "standing" VALUES('2026-12-21',15,'driver','','{"digest": "9ed4d30995a5d47a", "visits": [7, 8]}',0);
INSERT INTO "standing" VALUES('2026-12-21',13,'maker','away','{}',0);
INSERT INTO "standing" VALUES('2026-12-21',10,'maker','','{"state": "planned", "range": ["2026-12-21T17:00:00+00:00", "2026-12-21T17:20:00+00:00"]}',0);
INSERT INTO "standing" VALUES('2026-12-21',11,'maker','window','{"state": "window"}',1);
INSERT INTO "standing" VALUES('2026-12-21',12,'maker','window','{"state": "window"}',1);
INSERT INTO "standing" VALUES('2026-12-21',17,'driver','','{"digest": "aad36e3c3b637bcb", "visits": [9]}',0);
CREATE TABLE visit (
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
	photo VARCHAR NOT NULL, 
	delivered BOOLEAN NOT NULL, 
	CONSTRAINT fk_visit_maker_id FOREIGN KEY(maker_id) REFERENCES person (id), 
	CONSTRAINT fk_visit_route_id FOREIGN KEY(route_id) REFERENCES route (id)
);
INSERT INTO "visit" VALUES(1,1,6,1,'done','{"face_shield": 10}','{"face_shield": 10}','2026-12-21 08:03:54.893724','2026-12-21 08:08:02.998074','2026-12-21 08:14:04.899142',1,'2026-12-21 08:15:00.013601',6.19,'',0);
INSERT INTO "visit" VALUES(2,1,5,2,'done','{"face_shield": 10}','{"face_shield": 10}','2026-12-21 08:16:14.247842','2026-12-21 08:17:35.234665','2026-12-21 08:19:33.711479',2,'2026-12-21 08:30:00.015703',1.99,'',0);
INSERT INTO "visit" VALUES(3,1,4,3,'open','{"face_shield": 10}','{}','2026-12-21 08:31:16.310503','2026-12-21 08:32:35.236692','2026-12-21 08:34:57.197701',0,NULL,NULL,'',0);
INSERT INTO "visit" VALUES(4,1,3,4,'open','{"face_shield": 10}','{}','2026-12-21 08:36:54.815068','2026-12-21 08:42:10.456692','2026-12-21 08:50:29.805829',0,NULL,NULL,'',0);
INSERT INTO "visit" VALUES(5,1,2,5,'open','{"face_shield": 10}','{}','2026-12-21 08:43:20.351928','2026-12-21 08:51:45.676692','2026-12-21 09:02:42.789682',0,NULL,NULL,'',0);
INSERT INTO "visit" VALUES(6,1,7,6,'open','{"face_shield": 10}','{}','2026-12-21 08:51:21.819480','2026-12-21 09:01:31.816692','2026-12-21 09:15:51.566217',0,NULL,NULL,'',0);
INSERT INTO "visit" VALUES(7,2,9,1,'open','{"face_shield": 10}','{}','2026-12-21 14:03:48.996832','2026-12-21 14:08:03.784177','2026-12-21 14:14:12.934122',0,NULL,NULL,'',0);
INSERT INTO "visit" VALUES(8,2,8,2,'open','{"face_shield": 10}','{}','2026-12-21 14:10:13.184284','2026-12-21 14:17:17.587796','2026-12-21 14:27:11.200689',0,NULL,NULL,'',0);
INSERT INTO "visit" VALUES(9,3,10,1,'open','{"face_shield": 10}','{}','2026-12-21 17:03:21.373767','2026-12-21 17:06:57.142758','2026-12-21 17:12:09.770213',0,NULL,NULL,'',0);
CREATE TABLE weeklyshift (
	weekday INTEGER NOT NULL, 
	person_id INTEGER NOT NULL, 
	start INTEGER NOT NULL, 
	minutes INTEGER NOT NULL, 
	CONSTRAINT pk_weeklyshift PRIMARY KEY (weekday, person_id), 
	CONSTRAINT fk_weeklyshift_person_id FOREIGN KEY(person_id) REFERENCES person (id)
);
INSERT INTO "weeklyshift" VALUES(2,16,540,180);
CREATE INDEX ix_letter_chat_id ON letter (chat_id);
CREATE INDEX ix_letter_order ON letter (priority, id);
CREATE INDEX ix_letter_route_id ON letter (route_id);
CREATE INDEX ix_person_is_coordinator ON person (is_coordinator);
CREATE INDEX ix_person_is_driver ON person (is_driver);
CREATE INDEX ix_person_waiting_since ON person (waiting_since);
CREATE INDEX ix_plan_day ON "plan" (day);
CREATE INDEX ix_planinput_person_id ON planinput (person_id);
CREATE INDEX ix_route_driver_id ON route (driver_id);
CREATE INDEX ix_shift_person_id ON shift (person_id);
CREATE INDEX ix_standing_due ON standing (due, role);
CREATE INDEX ix_standing_person_id ON standing (person_id);
CREATE INDEX ix_visit_maker_id ON visit (maker_id);
CREATE INDEX ix_visit_route_id ON visit (route_id);
CREATE INDEX ix_visit_state ON visit (state, maker_id);
CREATE INDEX ix_entry_at ON entry (at);
CREATE INDEX ix_entry_person_id ON entry (person_id);
CREATE INDEX ix_entry_visit_id ON entry (visit_id);
DELETE FROM "sqlite_sequence";
INSERT INTO "sqlite_sequence" VALUES('item',3);
INSERT INTO "sqlite_sequence" VALUES('person',22);
INSERT INTO "sqlite_sequence" VALUES('job',11);
INSERT INTO "sqlite_sequence" VALUES('letter',150);
INSERT INTO "sqlite_sequence" VALUES('entry',18);
INSERT INTO "sqlite_sequence" VALUES('plan',2);
INSERT INTO "sqlite_sequence" VALUES('route',3);
INSERT INTO "sqlite_sequence" VALUES('visit',9);
COMMIT;
