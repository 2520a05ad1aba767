-- Two runs of a levelled plan, as version 0.1 stored them. This file is frozen.
PRAGMA application_id = 1229341520;
PRAGMA user_version = 1;
BEGIN TRANSACTION;
CREATE TABLE cash_flow (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  period TEXT NOT NULL,
  amount_cents INTEGER, amount REAL AS (amount_cents / 100.0),
  cumulative_cents INTEGER, cumulative REAL AS (cumulative_cents / 100.0));
CREATE TABLE inputs (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  path TEXT NOT NULL, bytes INTEGER NOT NULL, sha256 TEXT NOT NULL);
INSERT INTO "inputs" VALUES(1,'site.csv',566,'4cf38c7abe1054e7435f0ac211a04e904a0695850c0452b25244eb46db53b2f4');
INSERT INTO "inputs" VALUES(2,'levelled.ifc',11870,'1cb2bc30b30d1e3c865c2cd03c67715f907eddb0c003fd860d8e0d336740f27c');
CREATE TABLE options (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  name TEXT NOT NULL, value TEXT);
INSERT INTO "options" VALUES(1,'--table','tasks');
INSERT INTO "options" VALUES(1,'-o','levelled.ifc');
INSERT INTO "options" VALUES(1,'-o','runs.db');
INSERT INTO "options" VALUES(1,'operand','site.csv');
INSERT INTO "options" VALUES(2,'--data-date','2027-03-08');
INSERT INTO "options" VALUES(2,'--table','tasks');
INSERT INTO "options" VALUES(2,'--update','u.csv');
INSERT INTO "options" VALUES(2,'-o','updated.ifc');
INSERT INTO "options" VALUES(2,'-o','updated.csv');
INSERT INTO "options" VALUES(2,'-o','updated.xml');
INSERT INTO "options" VALUES(2,'-o','runs.db');
INSERT INTO "options" VALUES(2,'operand','levelled.ifc');
CREATE TABLE runs (
  run INTEGER PRIMARY KEY AUTOINCREMENT,
  recorded TEXT NOT NULL DEFAULT (datetime('now')),
  command TEXT NOT NULL,
  project TEXT NOT NULL,
  scenario TEXT,
  start TEXT NOT NULL,
  finish TEXT NOT NULL,
  data_date TEXT,
  currency TEXT,
  total_cents INTEGER, total REAL AS (total_cents / 100.0),
  items_total_cents INTEGER, items_total REAL AS (items_total_cents / 100.0),
  tasks_total_cents INTEGER, tasks_total REAL AS (tasks_total_cents / 100.0),
  snapshot TEXT NOT NULL REFERENCES snapshots);
INSERT INTO "runs" VALUES(1,'2026-12-21 04:19:58','level','site',NULL,'2027-03-01 08:00:00','2027-03-29 17:00:00',NULL,NULL,NULL,NULL,NULL,'823be858d06d66bcb8d2798f10a6743ad9591df264043a124dfb206fad62306f');
INSERT INTO "runs" VALUES(2,'2026-12-21 04:19:59','schedule','site',NULL,'2027-03-01 08:00:00','2027-03-29 08:00:00','2027-03-08 00:00:00',NULL,NULL,NULL,NULL,'9dc4478ce5e0d1586e505f7955855b06a7ba6aa724f3dc46bba38e264ca05199');
CREATE TABLE scenarios (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  name TEXT NOT NULL, finish TEXT, finish_change_days REAL,
  total_cents INTEGER, total REAL AS (total_cents / 100.0),
  total_change_cents INTEGER, total_change REAL AS (total_change_cents / 100.0),
  items_total_cents INTEGER, items_total REAL AS (items_total_cents / 100.0),
  tasks_total_cents INTEGER, tasks_total REAL AS (tasks_total_cents / 100.0),
  beaten_by TEXT, error TEXT);
CREATE TABLE snapshots (
  sha256 TEXT PRIMARY KEY,
  project TEXT NOT NULL);
INSERT INTO "snapshots" VALUES('823be858d06d66bcb8d2798f10a6743ad9591df264043a124dfb206fad62306f','{"assignments":[{"key":"DIG/1","resource":0,"task":0},{"key":"DIG/2","resource":1,"task":0,"units":2.0},{"key":"DRAIN/1","resource":0,"task":1},{"key":"DRAIN/2","resource":1,"task":1,"units":2.0},{"key":"SLAB/1","resource":1,"task":2,"units":3.0},{"key":"NORTH/1","resource":2,"task":4},{"key":"NORTH/2","resource":1,"task":4,"units":2.0},{"key":"SOUTH/1","resource":2,"task":5},{"key":"SOUTH/2","resource":1,"task":5,"units":2.0},{"key":"ROAD/1","resource":0,"task":6},{"key":"ROAD/2","resource":1,"task":6,"units":3.0},{"key":"ROOF/1","resource":2,"task":7}],"calendars":[{"key":"calendar:Civils","rules":{"name":"Civils","working":[{"recurrence":{"type":1,"weekdays":[1,2,3,4,5,6]},"shifts":[{"finish":43200,"start":28800},{"finish":61200,"start":46800}]}]}},{"key":"calendar:Site","rules":{"name":"Site","working":[{"recurrence":{"type":1,"weekdays":[1,2,3,4,5]},"shifts":[{"finish":43200,"start":28800},{"finish":61200,"start":46800}]}]}}],"cost_options":{},"key":"site","links":[{"predecessor":0,"successor":2},{"predecessor":2,"successor":3},{"predecessor":3,"successor":4},{"predecessor":3,"successor":5},{"predecessor":1,"successor":6},{"predecessor":4,"successor":7},{"predecessor":5,"successor":7},{"predecessor":7,"successor":8},{"predecessor":6,"successor":8}],"name":"site","resources":[{"capacity":[{"units":1.0}],"key":"resource:Digger","name":"Digger"},{"capacity":[{"units":4.0}],"key":"resource:Gang","name":"Gang"},{"capacity":[{"units":1.0}],"key":"resource:Crane","name":"Crane"}],"start":1803888000,"tasks":[{"anchor":1803888000,"calendar":0,"duration":115200,"id":"DIG","key":"DIG","name":"Dig","stored":{"start":1803888000}},{"anchor":1803888000,"calendar":0,"duration":86400,"id":"DRAIN","key":"DRAIN","levelling_delay":230400,"name":"Drains","stored":{"start":1803888000}},{"calendar":1,"duration":86400,"id":"SLAB","key":"SLAB","name":"Slab"},{"calendar":1,"duration":345600,"elapsed":true,"id":"CURE","key":"CURE","name":"Cure"},{"calendar":1,"duration":115200,"id":"NORTH","key":"NORTH","name":"Frame north"},{"calendar":1,"duration":86400,"id":"SOUTH","key":"SOUTH","levelling_delay":115200,"name":"Frame south"},{"calendar":0,"duration":144000,"id":"ROAD","key":"ROAD","levelling_delay":259200,"name":"Road"},{"calendar":1,"duration":57600,"id":"ROOF","key":"ROOF","name":"Roof"},{"calendar":1,"id":"END","key":"END","kind":1,"name":"Handover"}]}');
INSERT INTO "snapshots" VALUES('9dc4478ce5e0d1586e505f7955855b06a7ba6aa724f3dc46bba38e264ca05199','{"assignments":[{"key":"0$o0_cRb9O5BX3b3aNOO3l","resource":0,"task":0},{"key":"3HO_Q8MrDUIuaDEAbKoh7y","resource":1,"task":0,"units":2.0},{"key":"184VWggMvI3gZWSMhZtaJx","resource":0,"task":1},{"key":"0RXqjul_DSvPAkurLXTRk3","resource":1,"task":1,"units":2.0},{"key":"1j5g4_Pv9HIRlAvBVkUHvr","resource":1,"task":2,"units":3.0},{"key":"0nEy5N7J9Iq9N3QkiOyiqH","resource":2,"task":4},{"key":"1lqZejMIbTGfmDzaFsJQTQ","resource":1,"task":4,"units":2.0},{"key":"2tZK9RjdrIxOSqgVhsHPVi","resource":2,"task":5},{"key":"0h2gegd_vKBBMD8gx9mBTz","resource":1,"task":5,"units":2.0},{"key":"2qKEfxBBnVYOwmUE4tJg86","resource":0,"task":6},{"key":"0X9ABgLDzVpwMrUEE6E1y9","resource":1,"task":6,"units":3.0},{"key":"0fYCULpmHPvvtqQOQ$6Rly","resource":2,"task":7}],"calendars":[{"key":"1y5OZ39RbSq9KpTYdSuAp5","rules":{"name":"Civils","working":[{"recurrence":{"type":1,"weekdays":[1,2,3,4,5,6]},"shifts":[{"finish":43200,"start":28800},{"finish":61200,"start":46800}]}]}},{"key":"0EavBw8G9VixMILBvUH1na","rules":{"name":"Site","working":[{"recurrence":{"type":1,"weekdays":[1,2,3,4,5]},"shifts":[{"finish":43200,"start":28800},{"finish":61200,"start":46800}]}]}}],"cost_options":{},"data_date":1804464000,"key":"36$r5vsofJYBRnKH9omQbK","links":[{"predecessor":0,"successor":2},{"predecessor":2,"successor":3},{"predecessor":3,"successor":4},{"predecessor":3,"successor":5},{"predecessor":1,"successor":6},{"predecessor":4,"successor":7},{"predecessor":5,"successor":7},{"predecessor":7,"successor":8},{"predecessor":6,"successor":8}],"name":"site","resources":[{"capacity":[{"units":1.0}],"key":"3AxAk0CY5Uvgm4GjtPOB2q","name":"Digger"},{"capacity":[{"units":4.0}],"key":"3SE9_07P1QF8qzfhi07fBg","name":"Gang"},{"capacity":[{"units":1.0}],"key":"2Gv_bWXunSsh41LLmGk0Tv","name":"Crane"}],"start":1803888000,"tasks":[{"anchor":1803888000,"calendar":0,"duration":115200,"id":"DIG","key":"17oBjClIHNi8LnbNpXUn2v","name":"Dig","progress":{"actual_finish":1804179600,"actual_start":1803888000,"completion":1.0},"stored":{"finish":1804179600,"start":1803888000}},{"anchor":1803888000,"calendar":0,"duration":86400,"id":"DRAIN","key":"3GurfQb5rIHezAkgsCMI1m","levelling_delay":230400,"name":"Drains","progress":{"actual_start":1804233600,"remaining":115200},"stored":{"finish":1804870800,"start":1804665600}},{"calendar":1,"duration":86400,"id":"SLAB","key":"1C$0bHczHUnA62Z0vNsQen","name":"Slab","stored":{"finish":1804611600,"start":1804233600}},{"calendar":1,"duration":345600,"elapsed":true,"id":"CURE","key":"3WewY3GqHOxhonOVxvh1NR","name":"Cure","stored":{"finish":1804957200,"start":1804611600}},{"calendar":1,"duration":115200,"id":"NORTH","key":"14CxcyUpXI_fjAGOkIBBjM","name":"Frame north","stored":{"finish":1805389200,"start":1805097600}},{"calendar":1,"duration":86400,"id":"SOUTH","key":"2ZIE1r1hXUTR9qJ3R0AT3s","levelling_delay":115200,"name":"Frame south","stored":{"finish":1805821200,"start":1805443200}},{"calendar":0,"duration":144000,"id":"ROAD","key":"1ksowqFsjQdP8me4spjVDH","levelling_delay":259200,"name":"Road","stored":{"finish":1806339600,"start":1805875200}},{"calendar":1,"duration":57600,"id":"ROOF","key":"2xtVUmdEfOqeWcP$Si2SPM","name":"Roof","stored":{"finish":1805994000,"start":1805875200}},{"calendar":1,"id":"END","key":"2SfMFXgdbPBQkMZkPBUeGa","kind":1,"name":"Handover","stored":{"finish":1806339600,"start":1806339600}}]}');
CREATE TABLE tasks (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  key TEXT NOT NULL, id TEXT, name TEXT, parent TEXT, kind TEXT, status TEXT, calendar TEXT,
  duration_hours REAL, start TEXT, finish TEXT, early_start TEXT, early_finish TEXT, late_start TEXT, late_finish TEXT,
  total_float_hours REAL, free_float_hours REAL, critical INTEGER, on_longest_path INTEGER,
  cost_cents INTEGER, cost REAL AS (cost_cents / 100.0),
  bill_cost_cents INTEGER, bill_cost REAL AS (bill_cost_cents / 100.0));
INSERT INTO "tasks" VALUES(1,'DIG','DIG','Dig',NULL,'task','not_started','Civils',32.0,'2027-03-01 08:00:00','2027-03-04 17:00:00','2027-03-01 08:00:00','2027-03-04 17:00:00','2027-03-03 08:00:00','2027-03-06 17:00:00',16.0,0.0,0,1,NULL,NULL);
INSERT INTO "tasks" VALUES(1,'DRAIN','DRAIN','Drains',NULL,'task','not_started','Civils',24.0,'2027-03-10 08:00:00','2027-03-12 17:00:00','2027-03-01 08:00:00','2027-03-03 17:00:00','2027-03-13 08:00:00','2027-03-16 17:00:00',88.0,0.0,0,0,NULL,NULL);
INSERT INTO "tasks" VALUES(1,'SLAB','SLAB','Slab',NULL,'task','not_started','Site',24.0,'2027-03-05 08:00:00','2027-03-09 17:00:00','2027-03-05 08:00:00','2027-03-09 17:00:00','2027-03-08 08:00:00','2027-03-10 17:00:00',8.0,0.0,0,1,NULL,NULL);
INSERT INTO "tasks" VALUES(1,'CURE','CURE','Cure',NULL,'task','not_started','Site',96.0,'2027-03-09 17:00:00','2027-03-13 17:00:00','2027-03-09 17:00:00','2027-03-13 17:00:00','2027-03-11 08:00:00','2027-03-15 08:00:00',39.0,39.0,0,1,NULL,NULL);
INSERT INTO "tasks" VALUES(1,'NORTH','NORTH','Frame north',NULL,'task','not_started','Site',32.0,'2027-03-15 08:00:00','2027-03-18 17:00:00','2027-03-15 08:00:00','2027-03-18 17:00:00','2027-03-15 08:00:00','2027-03-18 17:00:00',0.0,0.0,1,1,NULL,NULL);
INSERT INTO "tasks" VALUES(1,'SOUTH','SOUTH','Frame south',NULL,'task','not_started','Site',24.0,'2027-03-19 08:00:00','2027-03-23 17:00:00','2027-03-15 08:00:00','2027-03-17 17:00:00','2027-03-16 08:00:00','2027-03-18 17:00:00',8.0,8.0,0,0,NULL,NULL);
INSERT INTO "tasks" VALUES(1,'ROAD','ROAD','Road',NULL,'task','not_started','Civils',40.0,'2027-03-24 08:00:00','2027-03-29 17:00:00','2027-03-04 08:00:00','2027-03-09 17:00:00','2027-03-17 08:00:00','2027-03-22 17:00:00',88.0,88.0,0,0,NULL,NULL);
INSERT INTO "tasks" VALUES(1,'ROOF','ROOF','Roof',NULL,'task','not_started','Site',16.0,'2027-03-24 08:00:00','2027-03-25 17:00:00','2027-03-19 08:00:00','2027-03-22 17:00:00','2027-03-19 08:00:00','2027-03-22 17:00:00',0.0,0.0,1,1,NULL,NULL);
INSERT INTO "tasks" VALUES(1,'END','END','Handover',NULL,'milestone','not_started','Site',0.0,'2027-03-29 17:00:00','2027-03-29 17:00:00','2027-03-22 17:00:00','2027-03-22 17:00:00','2027-03-22 17:00:00','2027-03-22 17:00:00',0.0,0.0,1,1,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'17oBjClIHNi8LnbNpXUn2v','DIG','Dig',NULL,'task','complete','Civils',32.0,'2027-03-01 08:00:00','2027-03-04 17:00:00','2027-03-01 08:00:00','2027-03-04 17:00:00','2027-03-01 08:00:00','2027-03-04 17:00:00',NULL,NULL,0,0,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'3GurfQb5rIHezAkgsCMI1m','DRAIN','Drains',NULL,'task','in_progress','Civils',24.0,'2027-03-05 08:00:00','2027-03-11 17:00:00','2027-03-08 08:00:00','2027-03-11 17:00:00','2027-03-12 08:00:00','2027-03-16 17:00:00',32.0,0.0,0,0,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'1C$0bHczHUnA62Z0vNsQen','SLAB','Slab',NULL,'task','not_started','Site',24.0,'2027-03-08 08:00:00','2027-03-10 17:00:00','2027-03-08 08:00:00','2027-03-10 17:00:00','2027-03-08 08:00:00','2027-03-10 17:00:00',0.0,0.0,1,1,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'3WewY3GqHOxhonOVxvh1NR','CURE','Cure',NULL,'task','not_started','Site',96.0,'2027-03-10 17:00:00','2027-03-14 17:00:00','2027-03-10 17:00:00','2027-03-14 17:00:00','2027-03-11 08:00:00','2027-03-15 08:00:00',15.0,15.0,0,1,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'14CxcyUpXI_fjAGOkIBBjM','NORTH','Frame north',NULL,'task','not_started','Site',32.0,'2027-03-15 08:00:00','2027-03-18 17:00:00','2027-03-15 08:00:00','2027-03-18 17:00:00','2027-03-15 08:00:00','2027-03-18 17:00:00',0.0,0.0,1,1,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'2ZIE1r1hXUTR9qJ3R0AT3s','SOUTH','Frame south',NULL,'task','not_started','Site',24.0,'2027-03-19 08:00:00','2027-03-23 17:00:00','2027-03-15 08:00:00','2027-03-17 17:00:00','2027-03-16 08:00:00','2027-03-18 17:00:00',8.0,8.0,0,0,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'1ksowqFsjQdP8me4spjVDH','ROAD','Road',NULL,'task','not_started','Civils',40.0,'2027-03-23 08:00:00','2027-03-27 17:00:00','2027-03-12 08:00:00','2027-03-17 17:00:00','2027-03-17 08:00:00','2027-03-22 17:00:00',32.0,32.0,0,0,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'2xtVUmdEfOqeWcP$Si2SPM','ROOF','Roof',NULL,'task','not_started','Site',16.0,'2027-03-24 08:00:00','2027-03-25 17:00:00','2027-03-19 08:00:00','2027-03-22 17:00:00','2027-03-19 08:00:00','2027-03-22 17:00:00',0.0,0.0,1,1,NULL,NULL);
INSERT INTO "tasks" VALUES(2,'2SfMFXgdbPBQkMZkPBUeGa','END','Handover',NULL,'milestone','not_started','Site',0.0,'2027-03-29 08:00:00','2027-03-29 08:00:00','2027-03-22 17:00:00','2027-03-22 17:00:00','2027-03-22 17:00:00','2027-03-22 17:00:00',0.0,0.0,1,1,NULL,NULL);
CREATE TABLE usage (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  resource_key TEXT NOT NULL, resource TEXT, period TEXT NOT NULL,
  work_hours REAL, average REAL, peak REAL, capacity REAL, overloaded INTEGER);
INSERT INTO "usage" VALUES(1,'resource:Digger','Digger','2027-03-01',96.0,4.44444444444444419772e-01,1.0,1.0,0);
INSERT INTO "usage" VALUES(1,'resource:Gang','Gang','2027-03-01',416.0,1.92592592592592581901e+00,3.0,4.0,0);
INSERT INTO "usage" VALUES(1,'resource:Crane','Crane','2027-03-01',72.0,0.391304347826087,1.0,1.0,0);
INSERT INTO "usage" VALUES(2,'3AxAk0CY5Uvgm4GjtPOB2q','Digger','2027-03-01',120.0,5.55555555555555580227e-01,1.0,1.0,0);
INSERT INTO "usage" VALUES(2,'3SE9_07P1QF8qzfhi07fBg','Gang','2027-03-01',464.0,2.14814814814814836196e+00,5.0,4.0,1);
INSERT INTO "usage" VALUES(2,'2Gv_bWXunSsh41LLmGk0Tv','Crane','2027-03-01',72.0,0.391304347826087,1.0,1.0,0);
CREATE TABLE warnings (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  code TEXT NOT NULL, message TEXT NOT NULL);
INSERT INTO "warnings" VALUES(2,'overload','a resource is overloaded (2 cases, such as Gang from Mon 2027-03-08 08:00: 5 needed, 4 available)');
INSERT INTO "warnings" VALUES(2,'start_as_constraint','a task that waits for the data date gets a start-no-earlier-than constraint (SLAB Slab)');
CREATE INDEX inputs_of_run ON inputs (run);
CREATE INDEX tasks_of_run ON tasks (run, key);
CREATE INDEX usage_of_run ON usage (run);
CREATE INDEX cash_flow_of_run ON cash_flow (run);
COMMIT;
