#include "io/store/database.hpp"

#include <fmt/core.h>
#include <sha2.h>

#include <array>
#include <filesystem>

namespace ifcplan::store {
namespace {

constexpr int application_id = 0x49464350;  // "IFCP"
// A change of the tables or the snapshots needs the next number, and must still read and append to
// tests/cli/run_store_1.sql. Version 2 has the tables of version 1.
constexpr int layout_version = 2;
constexpr int patience_ms = 10 * 60 * 1000;

// Money is in whole cents, so that sums are exact; the column beside it is for reading.
constexpr const char* tables = R"(
CREATE TABLE snapshots (
  sha256 TEXT PRIMARY KEY,
  project TEXT NOT NULL);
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
CREATE TABLE inputs (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  path TEXT NOT NULL, bytes INTEGER NOT NULL, sha256 TEXT NOT NULL);
CREATE TABLE options (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  name TEXT NOT NULL, value TEXT);
CREATE TABLE warnings (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  code TEXT NOT NULL, message TEXT NOT NULL);
CREATE TABLE tasks (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  key TEXT NOT NULL, id TEXT, name TEXT, parent TEXT, kind TEXT, status TEXT, calendar TEXT,
  duration_hours REAL, start TEXT, finish TEXT, early_start TEXT, early_finish TEXT, late_start TEXT, late_finish TEXT,
  total_float_hours REAL, free_float_hours REAL, critical INTEGER, on_longest_path INTEGER,
  cost_cents INTEGER, cost REAL AS (cost_cents / 100.0),
  bill_cost_cents INTEGER, bill_cost REAL AS (bill_cost_cents / 100.0));
CREATE TABLE usage (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  resource_key TEXT NOT NULL, resource TEXT, period TEXT NOT NULL,
  work_hours REAL, average REAL, peak REAL, capacity REAL, overloaded INTEGER);
CREATE TABLE cash_flow (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  period TEXT NOT NULL,
  amount_cents INTEGER, amount REAL AS (amount_cents / 100.0),
  cumulative_cents INTEGER, cumulative REAL AS (cumulative_cents / 100.0));
CREATE TABLE scenarios (
  run INTEGER NOT NULL REFERENCES runs ON DELETE CASCADE,
  name TEXT NOT NULL, finish TEXT, finish_change_days REAL,
  total_cents INTEGER, total REAL AS (total_cents / 100.0),
  total_change_cents INTEGER, total_change REAL AS (total_change_cents / 100.0),
  items_total_cents INTEGER, items_total REAL AS (items_total_cents / 100.0),
  tasks_total_cents INTEGER, tasks_total REAL AS (tasks_total_cents / 100.0),
  beaten_by TEXT, error TEXT);
CREATE INDEX inputs_of_run ON inputs (run);
CREATE INDEX tasks_of_run ON tasks (run, key);
CREATE INDEX usage_of_run ON usage (run);
CREATE INDEX cash_flow_of_run ON cash_flow (run);
)";

int number_of(SQLite::Database& database, const char* query) { return database.execAndGet(query).getInt(); }

}  // namespace

SQLite::Database open_database(const std::string& path, bool creates) {
  // A reader needs to write too, to roll back what a killed writer left; SQLite falls back to reading where it cannot.
  // The path is made absolute, since one that starts with `file:` would be taken for an address.
  return {std::filesystem::absolute(path).string(), SQLite::OPEN_READWRITE | (creates ? SQLite::OPEN_CREATE : 0),
          patience_ms};
}

bool is_blank(SQLite::Database& database) {
  return number_of(database, "PRAGMA application_id") == 0 && number_of(database, "PRAGMA user_version") == 0 &&
         number_of(database, "SELECT count(*) FROM sqlite_master") == 0;
}

std::string objection_to(SQLite::Database& database) {
  const int application = number_of(database, "PRAGMA application_id");
  const int version = number_of(database, "PRAGMA user_version");
  if (application != application_id || version < 1) {
    // The text that `sqlite3 .dump` writes has neither number.
    const bool is_restored = version == 0 && database.tableExists("snapshots") && database.tableExists("runs");
    return is_restored ? fmt::format(
                             "this has no version. If it is a run store that was restored from a dump, "
                             "give it \"PRAGMA application_id = {}; PRAGMA user_version = 1\"",
                             application_id)
                       : "this is another program's database, not a run store";
  }
  if (version <= layout_version) return {};
  return fmt::format("a newer ifcplan made this run store: it has version {}, and this one knows {}", version,
                     layout_version);
}

void create_tables(SQLite::Database& database) {
  database.exec(fmt::format("PRAGMA application_id = {}; PRAGMA user_version = 1;", application_id));
  database.exec(tables);
}

void raise_version(SQLite::Database& database, int version) {
  if (number_of(database, "PRAGMA user_version") < version)
    database.exec(fmt::format("PRAGMA user_version = {}", version));
}

std::string sha256(std::string_view bytes) {
  std::array<char, SHA256_DIGEST_STRING_LENGTH> digest{};
  SHA256Data(reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size(), digest.data());
  return digest.data();
}

}  // namespace ifcplan::store
