#pragma once

#include <optional>

#include "analysis/tables/result.hpp"
#include "cli/flags.hpp"

namespace ifcplan::cli {

/// What a command needs of its file.
struct Needs {
  bool tasks = true;
  bool costs = false;
  bool elements = false;
};

/// A project file, loaded with all that the command line asks for.
class Job {
 public:
  /// Checks the outputs first, so that a wrong one costs no wait.
  Job(const Arguments& arguments, const std::string& path, Needs needs = {});

  [[nodiscard]] const ProjectFile& file() const { return file_; }
  [[nodiscard]] const Project& project() const { return changed_ ? *changed_ : file_.project; }
  /// For levelling delays. The file's own project stays as read.
  Project& change();
  /// For any other change, which writers then look for.
  Project& edit();

  /// Writes every output, prints the result, and gives the exit code: `code`, unless --strict or --finish-by raises it.
  ExitCode finish(Result& result, const Schedule& schedule, const CostReport* costs = nullptr, ExitCode code = done);

 private:
  const Arguments& arguments_;
  ProjectFile file_;
  std::optional<Project> changed_;
  WriteOptions write_options_;
};

}  // namespace ifcplan::cli
