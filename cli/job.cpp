#include "cli/job.hpp"

#include <algorithm>

#include "analysis/tables/gantt_tables.hpp"
#include "analysis/tables/progress_tables.hpp"
#include "cli/outputs.hpp"
#include "io/sheet/progress.hpp"
#include "io/sheet/task_list.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

void check_in_place(const ProjectFile& file) {
  const std::string extension = extension_of(file.path);
  if ((file.format == Format::ifc && (extension == ".ifc" || extension == ".ifczip")) ||
      (file.format == Format::xer && extension == ".xer") ||
      (file.format == Format::ms_project_xml && extension == ".xml")) {
    return;
  }
  throw UsageError("--in-place writes over .ifc, .ifczip, .xer and MS Project .xml files only; use -o for " +
                   file.path);
}

}  // namespace

Job::Job(const Arguments& arguments, const std::string& path, Needs needs)
    : arguments_(arguments), write_options_(write_options(arguments)) {
  check_outputs(arguments, {path});
  check_ifc_flags(arguments, path);
  ReadOptions options = read_options(arguments);
  options.needs_tasks = needs.tasks;
  options.reads_costs = needs.costs || arguments.has("--save-baseline") || arguments.has("--into") ||
                        arguments.has("--update") || arguments.text("--table") == "progress";
  options.reads_elements = needs.elements;
  file_ = read_project(InputFile(path), options);
  file_.path = path;
  if (arguments.has("--in-place") && !arguments.has("--into")) check_in_place(file_);
  if (write_options_.overrides != Overrides{}) apply(write_options_.overrides, change());
  if (arguments.has("--update")) {
    sheet::update_progress(InputFile(arguments.text("--update")), options, edit(), file_.warnings);
  }
}

Project& Job::change() {
  if (!changed_) changed_ = file_.project;
  return *changed_;
}

Project& Job::edit() {
  write_options_.edited = true;
  return change();
}

ExitCode Job::finish(Result& result, const Schedule& schedule, const CostReport* costs, ExitCode code) {
  Diagnostics all = file_.warnings;
  all.add(result.warnings);
  result.warnings = std::move(all);
  if (arguments_.has("--finish-by") && schedule.misses_finish_by) code = done_with_faults;

  if (std::ranges::count(arguments_.all("-o"), ".html", extension_of) > 0) {
    add_gantt_tables(result, project(), schedule, baseline_of(project(), costs));
  }

  Arguments outputs = arguments_;
  if (arguments_.has("--in-place"))
    outputs.values["-o"].push_back(arguments_.has("--into") ? write_options_.into : file_.path);
  const auto write = [&](const std::string& path, Diagnostics& warnings) {
    write_project(path, file_, {project(), schedule, costs}, write_options_, warnings);
  };
  const bool is_for_site = arguments_.text("--table") == "progress";
  if (is_for_site) result.tables.push_back(sheet::progress_table(project(), schedule));
  const auto for_sheets = [&](Result& shown) {
    if (is_for_site) shown = {.title = result.title, .currency = result.currency, .tables = {result.get("progress")}};
    if (Table* tasks = shown.find("tasks")) sheet::add_input_columns(*tasks, project(), schedule);
  };
  return deliver(outputs, result, write, code, for_sheets);
}

}  // namespace ifcplan::cli
