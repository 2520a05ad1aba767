#include <fmt/format.h>

#include "analysis/tables/cost_tables.hpp"
#include "analysis/tables/resource_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "calendar/time_text.hpp"
#include "cost/price.hpp"
#include "io/store/database.hpp"
#include "io/store/run_store.hpp"
#include "io/store/snapshot.hpp"
#include "model/error.hpp"

namespace ifcplan {
namespace store {
namespace {

/// Times are in the form that SQLite's own date functions give, so that the two compare.
void bind_cell(SQLite::Statement& statement, int place, const Cell& cell) {
  if (const auto* text = std::get_if<std::string>(&cell)) return statement.bind(place, *text);
  if (const auto* whole = std::get_if<std::int64_t>(&cell)) return statement.bind(place, *whole);
  if (const auto* number = std::get_if<double>(&cell)) return statement.bind(place, *number);
  if (const auto* flag = std::get_if<bool>(&cell)) return statement.bind(place, *flag ? 1 : 0);
  if (const auto* day = std::get_if<Date>(&cell)) return statement.bind(place, to_iso(*day));
  if (const auto* time = std::get_if<Instant>(&cell)) return statement.bind(place, to_iso(*time).replace(10, 1, " "));
  const auto* money = std::get_if<Decimal>(&cell);
  if (money == nullptr) return statement.bind(place);
  if (money->abs() > Decimal(10'000'000'000'000'000))
    throw SQLite::Exception("an amount is too large: " + money->fixed());
  statement.bind(place, (money->rounded() * Decimal(100)).to_integer());
}

class Inserter {
 public:
  Inserter(SQLite::Database& database, std::string_view table, const std::vector<std::string>& columns)
      : statement_(database, fmt::format("INSERT INTO {} ({}) VALUES ({})", table, fmt::join(columns, ", "),
                                         fmt::join(std::vector<char>(columns.size(), '?'), ", "))) {}

  void add(const std::vector<Cell>& row) {
    for (std::size_t at = 0; at < row.size(); ++at) bind_cell(statement_, static_cast<int>(at) + 1, row[at]);
    statement_.exec();
    statement_.reset();
  }

 private:
  SQLite::Statement statement_;
};

/// Copies those columns of a result's table that the store's table of that name has.
void copy_table(SQLite::Database& database, std::int64_t run, const Table* table) {
  if (table == nullptr) return;
  std::vector<std::string> names{"run"};
  std::vector<const Column*> columns;
  SQLite::Statement has(database, "SELECT count(*) FROM pragma_table_info(?) WHERE name = ?");
  has.bind(1, table->name);
  for (const Column& column : table->columns) {
    const std::string name = column.name + (column.type == ColumnType::money ? "_cents" : "");
    has.bind(2, name);
    if (has.executeStep() && has.getColumn(0).getInt() > 0) {
      names.push_back(name);
      columns.push_back(&column);
    }
    has.reset();
  }
  Inserter inserter(database, table->name, names);
  std::vector<Cell> cells(names.size(), run);
  for (std::size_t row = 0; row < table->rows; ++row) {
    for (std::size_t at = 0; at < columns.size(); ++at) cells[at + 1] = columns[at]->cell(row);
    inserter.add(cells);
  }
}

/// All that is stored, worked out before the store is locked. It is the same whatever the command was.
class Entry {
 public:
  explicit Entry(const RunRecord& run)
      : run_(run),
        costs_(run.costs),
        tables_(schedule_result(run.project, run.schedule)),
        warnings_(run.result.warnings),
        snapshot_(write_snapshot(run.project, run.cost_options)),
        snapshot_hash_(sha256(snapshot_)) {
    try {
      if (costs_ == nullptr) costs_ = &own_costs_.emplace(price(run.project, run.schedule, run.cost_options));
    } catch (const InputError& error) {
      warnings_.warn("not_priced", "the run is stored without its cost", error.what());
    }
    if (costs_ != nullptr && !costs_->priced && costs_->total.is_zero()) costs_ = nullptr;
    if (costs_ != nullptr) add_cost_tables(tables_, run.project, run.schedule, *costs_);
    add_usage(tables_, run.project, run.schedule, run.cost_options.period);
    for (const InputFile& input : run.inputs) hashes_.push_back(sha256(input.bytes()));
  }
  Entry(const Entry&) = delete;
  Entry& operator=(const Entry&) = delete;
  ~Entry() = default;

  std::int64_t insert(SQLite::Database& database) const {
    const std::int64_t run = insert_run(database);
    Inserter inputs(database, "inputs", {"run", "path", "bytes", "sha256"});
    for (std::size_t at = 0; at < hashes_.size(); ++at) {
      inputs.add({run, run_.inputs[at].name(), to_cell(run_.inputs[at].bytes().size()), hashes_[at]});
    }
    Inserter options(database, "options", {"run", "name", "value"});
    for (const auto& [name, values] : run_.options) {
      for (const std::string& value : values) options.add({run, name, value});
    }
    Inserter warnings(database, "warnings", {"run", "code", "message"});
    for (const Warning& warning : warnings_.all()) warnings.add({run, warning.code, warning.message()});
    for (const char* name : {"tasks", "usage", "cash_flow"}) copy_table(database, run, tables_.find(name));
    copy_table(database, run, run_.result.find("scenarios"));
    return run;
  }

 private:
  std::int64_t insert_run(SQLite::Database& database) const {
    SQLite::Statement snapshot(database, "INSERT OR IGNORE INTO snapshots VALUES (?, ?)");
    snapshot.bind(1, snapshot_hash_);
    snapshot.bindNoCopy(2, snapshot_);
    snapshot.exec();
    const auto unless_empty = [](const std::string& text) { return text.empty() ? Cell{} : Cell{text}; };
    const auto cost = [&](auto CostTotals::* figure) { return costs_ == nullptr ? Cell{} : to_cell(costs_->*figure); };
    Inserter(database, "runs",
             {"command", "project", "scenario", "start", "finish", "data_date", "currency", "total_cents",
              "items_total_cents", "tasks_total_cents", "snapshot"})
        .add({run_.command, run_.project.name, unless_empty(run_.scenario), run_.schedule.start, run_.schedule.finish,
              to_cell(run_.project.data_date), unless_empty(run_.project.currency), cost(&CostTotals::total),
              cost(&CostTotals::items_total), cost(&CostTotals::tasks_total), snapshot_hash_});
    return database.getLastInsertRowid();
  }

  const RunRecord& run_;
  std::optional<CostReport> own_costs_;
  const CostReport* costs_;
  Result tables_;
  Diagnostics warnings_;
  std::string snapshot_, snapshot_hash_;
  std::vector<std::string> hashes_;
};

}  // namespace
}  // namespace store

std::int64_t append_run(const std::string& path, const RunRecord& run) {
  const store::Entry entry(run);
  try {
    SQLite::Database database = store::open_database(path, true);
    // The lock comes first, so that of two new writers only one creates the tables. Closing rolls back.
    database.exec("BEGIN IMMEDIATE");
    if (store::is_blank(database)) store::create_tables(database);
    if (const std::string why = store::objection_to(database); !why.empty()) throw OutputError(path + ": " + why);
    store::raise_version(database, store::version_for(run.project));
    const std::int64_t number = entry.insert(database);
    database.exec("COMMIT");
    return number;
  } catch (const SQLite::Exception& error) {
    throw OutputError(path + ": the run could not be stored: " + error.what());
  }
}

}  // namespace ifcplan
