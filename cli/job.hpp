#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "analysis/tables/result.hpp"
#include "cli/flags.hpp"
#include "cost/options.hpp"
#include "engine/levelling/level.hpp"
#include "io/study/study_file.hpp"

namespace ifcplan {
class Plans;
}

namespace ifcplan::cli {

/// What a command needs of its file.
struct Needs {
  bool tasks = true;
  bool costs = false;
  bool elements = false;
  bool all_scenarios = false;
};

/// A project file, a scenario of a study or a stored run, loaded with all that the command line asks for.
class Job {
 public:
  /// Checks the outputs first, so that a wrong one costs no wait.
  Job(const Arguments& arguments, const std::string& path, Needs needs = {});
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;

  [[nodiscard]] const ProjectFile& file() const { return file_; }
  [[nodiscard]] const Project& project() const { return changed_ ? *changed_ : file_.project; }
  /// Null unless the file is a study. Then `project` has the changes and the levelling of the chosen scenario.
  [[nodiscard]] const Study* study() const { return study_ ? &study_->study : nullptr; }
  [[nodiscard]] const TomlValue* study_document() const { return study_ ? &study_->document : nullptr; }
  /// The study's plans: all of them under Needs::all_scenarios.
  [[nodiscard]] const Plans* plans() const { return plans_.get(); }
  /// Whether the study asks for the chosen scenario to be levelled.
  [[nodiscard]] bool is_levelled() const { return is_levelled_; }
  /// What the study or the stored run says of cost. The command line goes on top: see cli/cost_flags.hpp.
  [[nodiscard]] const CostOptions& cost_options() const { return cost_options_; }

  /// Counts another job's files among the inputs, and takes over its warnings.
  void include(const Job& other);
  /// For levelling. The file's own project stays as read.
  Project& change();
  /// For any other change, which writers then look for.
  Project& edit();

  /// Writes every output, prints the result, and gives the exit code: `code`, unless --strict or --finish-by raises it.
  ExitCode finish(Result& result, const Schedule& schedule, const CostReport* costs = nullptr, ExitCode code = done);

 private:
  void load(const std::string& path, ReadOptions options);
  void check_in_place() const;
  /// All but the data date.
  void apply_overrides();
  /// --data-date and --update.
  void apply_status(const ReadOptions& options);
  void choose_scenario(LevellingOptions options, bool runs_all);
  void store(const std::string& path, Result& result, const Schedule& schedule, const CostReport* costs) const;

  const Arguments& arguments_;
  ProjectFile& file_;
  std::optional<Project> changed_;
  WriteOptions write_options_;
  std::vector<InputFile> inputs_;  // kept only for a run store
  std::shared_ptr<const StudyFile> study_;
  std::shared_ptr<const Plans> plans_;
  std::string scenario_;
  bool is_levelled_ = false;
  CostOptions cost_options_;
};

}  // namespace ifcplan::cli
