#include "analysis/tables/crash_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/cost_flags.hpp"
#include "cli/risk_flags.hpp"
#include "cli/search_flags.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

ExitCode run_crash(const Arguments& arguments) {
  Job job(arguments, arguments.operands[0], {.costs = true});
  const CrashOptions options = crash_options(arguments, job);
  if (options.offers.empty()) {
    throw InputError(arguments.operands[0] +
                     ": crash needs a study file with [[crash]] tables, each with task, shortest and cost_per_day");
  }
  const CrashReport report = crash(job.project(), schedule(job.project()), options);
  if (!report.plan.empty()) job.edit() = report.project;
  const Schedule dates = schedule(job.project());

  Result result = schedule_result(job.project(), dates);
  result.headlines.clear();
  add_crash_tables(result, report);
  result.main_table = "curve";
  result.terminal_tables = {"crash_plan", "curve"};
  return job.finish(result, dates, nullptr, report.reaches_target ? done : done_with_faults);
}

}  // namespace

Command crash_command() {
  return {"crash",
          "The time-cost curve, and the cheapest way to a date",
          "ifcplan crash scenarios/crash.toml -o crash.html",
          {"STUDY"},
          search_flags() + pricing_flags() + output_flags() + input_flags(),
          run_crash};
}

}  // namespace ifcplan::cli
