#include "cli/job.hpp"

#include <algorithm>
#include <list>

#include "analysis/scenario/plans.hpp"
#include "analysis/tables/explain_tables.hpp"
#include "analysis/tables/gantt_tables.hpp"
#include "analysis/tables/progress_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/cost_flags.hpp"
#include "cli/outputs.hpp"
#include "cli/search_flags.hpp"
#include "io/files/output_file.hpp"
#include "io/ifc/source.hpp"
#include "io/sheet/progress.hpp"
#include "io/sheet/task_list.hpp"
#include "io/store/run_store.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

bool writes(const Arguments& arguments, std::string_view extension) {
  return std::ranges::count(arguments.all("-o"), extension, extension_of) > 0;
}

bool stores_run(const Arguments& arguments) { return writes(arguments, ".db"); }

bool is_for_site(const Arguments& arguments) { return arguments.text("--table") == "progress"; }

ReadOptions options_for(const Arguments& arguments, Needs needs) {
  ReadOptions options = read_options(arguments);
  options.needs_tasks = needs.tasks;
  // A file in another format takes, or warns of, all that the project has. A patch leaves the rest where it is.
  const bool moves_project = arguments.has("--into") || writes(arguments, ".xml");
  options.reads_costs = needs.costs || moves_project || stores_run(arguments) || arguments.has("--save-baseline") ||
                        arguments.has("--update") || is_for_site(arguments);
  options.reads_elements = needs.elements || moves_project;
  return options;
}

/// The program ends with its job, and freeing a large project piece by piece would only keep the user waiting. The list
/// stays reachable, so a leak checker has nothing to report.
ProjectFile& file_that_is_never_freed() {
  static auto* const files = new std::list<ProjectFile>;
  return files->emplace_back();
}

}  // namespace

Job::Job(const Arguments& arguments, const std::string& path, Needs needs)
    : arguments_(arguments), file_(file_that_is_never_freed()), write_options_(write_options(arguments)) {
  check_outputs(arguments, {path});
  check_ifc_flags(arguments, path);
  const LevellingOptions search = levelling_options(arguments);
  const ReadOptions options = options_for(arguments, needs);
  load(path, options);
  for (const std::string& output : arguments.all("-o")) check_can_write(output, file_);
  if (arguments.has("--in-place")) check_in_place();
  apply_overrides();
  apply_status(options);
  if (study_) choose_scenario(search, needs.all_scenarios);
}

void Job::check_in_place() const {
  if (!arguments_.has("--into") && !can_write_over(file_)) {
    throw UsageError("--in-place writes over .ifc, .ifczip, .xer and MS Project .xml files only; use -o for " +
                     file_.path);
  }
  check_writable(in_place_target(arguments_, file_.path));
}

void Job::apply_overrides() {
  Overrides given = write_options_.overrides;
  given.data_date.reset();
  // A file that keeps its dates already knows which of its stored starts are only results.
  if (file_.format == Format::ifc && ifc::source_of(file_).reading.keep_dates) given.keep_dates = false;
  if (given != Overrides{}) apply(given, change());
}

void Job::apply_status(const ReadOptions& options) {
  const std::optional<Instant> data_date = write_options_.overrides.data_date;
  // An update goes first, to see where tasks were due before the data date.
  if (arguments_.has("--update")) {
    sheet::update_progress(InputFile(arguments_.text("--update")), options, edit(), file_.warnings);
  }
  if (data_date) apply({.data_date = data_date}, change());
}

void Job::load(const std::string& path, ReadOptions options) {
  const auto open = [&](const std::string& name) {
    InputFile input(name);
    if (stores_run(arguments_)) inputs_.push_back(input);
    return input;
  };
  const auto refuse_scenario = [&] {
    if (arguments_.has("--scenario")) throw UsageError("--scenario needs a study file, and " + path + " is none");
  };
  if (const auto stored = stored_run_named(path)) {
    refuse_scenario();
    std::tie(file_, cost_options_) = read_stored_run(*stored);
    file_.path = path;
    return;
  }
  InputFile input = open(path);
  const Format format = detect_format(input);
  if (format == Format::run_store) {
    throw InputError(path + ": this is a run store; name one of its runs, as in " + path + ":1");
  }
  if (format == Format::study) {
    study_ = std::make_shared<const StudyFile>(read_study(input));
    scenario_ = study()->scenarios[study()->find(arguments_.text("--scenario"))].name;
    cost_options_ = study()->costs;
    if (arguments_.has("--in-place") && !arguments_.has("--into"))
      throw UsageError("--in-place cannot write over a study; name the new plan with -o");
    protect_input(arguments_, study()->project);
    input = open(study()->project);
    if (options.schedule.empty()) options.schedule = study()->schedule;
    options.reads_costs = true;
  } else {
    refuse_scenario();
  }
  file_ = read_project(input, options);
}

void Job::choose_scenario(LevellingOptions options, bool runs_all) {
  const Index chosen = study()->find(scenario_);
  if (study()->seed && !arguments_.has("--seed")) options.seed = *study()->seed;
  if (study()->effort && !arguments_.has("--effort")) options.effort = study()->effort;
  plans_ = std::make_shared<const Plans>(*study(), project(), options, runs_all ? none : chosen);
  auto outcome = plans_->of(chosen);
  if (const auto* failure = std::get_if<Unschedulable>(&outcome)) {
    throw InputError(study()->path + ": scenario \"" + scenario_ + "\" cannot be scheduled: " + failure->cause);
  }
  Plan& plan = std::get<Plan>(outcome);
  file_.warnings.add(study_->warnings);
  file_.warnings.add(plan.notes);
  is_levelled_ = study()->scenarios[chosen].level;
  if (!study()->scenarios[chosen].changes.empty()) write_options_.edited = true;
  if (write_options_.edited || is_levelled_) changed_ = std::move(plan.project);
}

void Job::include(const Job& other) {
  inputs_.insert(inputs_.begin(), other.inputs_.begin(), other.inputs_.end());
  for (const Warning& warning : other.file_.warnings.all()) {
    if (!file_.warnings.has(warning.code))
      file_.warnings.warn(warning.code, warning.what, warning.example, warning.count);
  }
}

void Job::store(const std::string& path, Result& result, const Schedule& schedule, const CostReport* costs) const {
  RunRecord run{arguments_.command,
                arguments_.values,
                inputs_,
                scenario_,
                project(),
                schedule,
                costs,
                costs != nullptr ? costs->options : cli::cost_options(arguments_, project(), cost_options_),
                result};
  run.options["operand"] = arguments_.operands;
  result.headlines.push_back({"Stored", path + ":" + std::to_string(append_run(path, run))});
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

  if (is_for_site(arguments_)) result.tables.push_back(sheet::progress_table(project(), schedule));

  Arguments outputs = arguments_;
  if (arguments_.has("--in-place")) outputs.values["-o"].push_back(in_place_target(arguments_, file_.path));
  const auto write = [&](const std::string& path, Diagnostics& warnings) {
    if (extension_of(path) == ".db") return store(path, result, schedule, costs);
    write_project(path, file_, {project(), schedule, costs}, write_options_, warnings);
  };
  const auto for_sheets = [&](Result& shown) {
    if (is_for_site(arguments_)) {
      shown = {.title = result.title, .currency = result.currency, .tables = {result.get("progress")}};
    }
    if (Table* tasks = shown.find("tasks")) sheet::add_input_columns(*tasks, project(), schedule);
  };
  const auto for_page = [&](Result& shown) {
    add_reason_columns(shown, project(), schedule);
    add_gantt_tables(shown, project(), schedule, baseline_of(project(), costs));
  };
  return deliver(outputs, result, {write, for_sheets, for_page}, code);
}

}  // namespace ifcplan::cli
