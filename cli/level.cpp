#include <algorithm>

#include "analysis/tables/resource_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/job.hpp"
#include "cli/search_flags.hpp"
#include "cli/usage_flags.hpp"
#include "engine/network.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

void say_if_nothing_limits(Result& result, const Project& project, bool smoothing) {
  const auto used = std::ranges::find_if(
      project.assignments, [&](const Assignment& assignment) { return holds_resource(project, assignment); });
  if (used == project.assignments.end()) {
    result.warnings.warn(
        "no_capacities",
        "no task uses labour or equipment, so there is nothing to level, and nothing for --capacity to limit");
  } else if (!smoothing && !has_capacities(project)) {
    result.warnings.warn("no_capacities", "no resource in use has a capacity, so there is nothing to level; give one",
                         "--capacity \"" + project.resources[used->resource].label() + "=2\"");
  }
}

ExitCode run_level(const Arguments& arguments) {
  const bool smoothing = arguments.has("--smooth");
  if (smoothing && arguments.has("--priority-first")) throw UsageError("--priority-first does not apply to --smooth");
  Job job(arguments, arguments.operands[0]);
  const Levelling levelling = watched_search(job.project(), arguments, smoothing ? smooth : level);
  const Schedule before = smoothing ? schedule(job.project()) : schedule(Network(job.project()), LevelledOrder{});
  keep_order(job.change(), levelling.order);

  Result result = schedule_result(job.project(), levelling.schedule);
  say_if_nothing_limits(result, job.project(), smoothing);
  add_levelling_tables(result, job.project(), levelling, before);
  add_usage(result, job.project(), levelling.schedule, usage_period(arguments), &before);
  result.terminal_tables = {smoothing ? "peaks" : "delays"};
  if (!levelling.overloads.empty()) result.terminal_tables.emplace_back("overloads");
  show_usage_if_asked(result, arguments);
  return job.finish(result, levelling.schedule, nullptr, levelling.overloads.empty() ? done : done_with_faults);
}

}  // namespace

Command level_command() {
  const Flags own{{"--smooth", "", "Keep the finish, or --finish-by, and flatten the use of resources"}};
  return {"level",
          "Remove overloads with the earliest finish that can be found",
          "ifcplan level scenarios/tower.ifc -o levelled.ifc",
          {"FILE"},
          own + usage_flags() + search_flags() + output_flags() + input_flags(),
          run_level};
}

}  // namespace ifcplan::cli
