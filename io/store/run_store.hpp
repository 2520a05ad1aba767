#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "analysis/tables/result.hpp"
#include "cost/report.hpp"
#include "io/project_file.hpp"

// An SQLite file of runs; docs/run-store.md has its tables.
namespace ifcplan {

/// What one command did.
struct RunRecord {
  std::string command;
  std::map<std::string, std::vector<std::string>> options;
  std::vector<InputFile> inputs;
  std::string scenario;  // empty without a study
  const Project& project;
  const Schedule& schedule;
  const CostReport* costs = nullptr;  // if the command has priced the project already
  CostOptions cost_options;
  const Result& result;
};

/// Appends in one transaction, and gives the run's number. Throws OutputError, and then the file is as it was.
std::int64_t append_run(const std::string& path, const RunRecord& run);

struct StoredRun {
  std::string path;
  std::int64_t number = 0;  // a negative one counts back: -1 is the last
};

/// What `runs.db:3` names, unless a file has that very name.
std::optional<StoredRun> stored_run_named(const std::string& word);
/// The project as the run scheduled it, and how it was priced.
std::pair<ProjectFile, CostOptions> read_stored_run(const StoredRun& run);

/// The table `runs`.
Result run_history_of(const std::string& path);

}  // namespace ifcplan
