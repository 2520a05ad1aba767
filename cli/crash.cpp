#include "analysis/tables/cost_tables.hpp"
#include "analysis/tables/crash_tables.hpp"
#include "analysis/tables/resource_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/cost_flags.hpp"
#include "cli/risk_flags.hpp"
#include "cli/search_flags.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

/// The plan has its crash cost as expenses, which a total that is the bill's does not count.
void warn_of_bill(const Arguments& arguments, const CrashReport& report, Result& result) {
  if (report.basis != CostBasis::items || report.best().crash_cost.is_zero()) return;
  for (const std::string& path : arguments.all("-o")) {
    const std::string extension = extension_of(path);
    if (extension != ".ifc" && extension != ".ifczip" && extension != ".db") continue;
    result.warnings.warn("crash_cost_not_in_bill",
                         "the crash cost is written as expenses of the tasks: it counts in tasks_total, but not in "
                         "the bill, which is this project's total",
                         money_text(report.best().crash_cost, result.currency) + " in " + path);
  }
}

ExitCode run_crash(const Arguments& arguments) {
  Job job(arguments, arguments.operands[0], {.costs = true});
  const CrashOptions options = crash_options(arguments, job);
  if (options.offers.empty()) {
    throw InputError(arguments.operands[0] +
                     ": crash needs a study file with [[crash]] tables, each with task, shortest and cost_per_day");
  }
  const CrashReport report = crash(job.project(), schedule(job.project()), options);
  if (!report.plan.empty() || report.project.finish_by != job.project().finish_by) job.edit() = report.project;
  const Schedule dates = schedule(job.project());

  Result result = schedule_result(job.project(), dates);
  result.headlines.clear();
  add_crash_tables(result, report);
  warn_of_bill(arguments, report, result);
  result.main_table = "curve";
  if (dates.is_levelled) add_overloads(result, job.project(), find_overloads(job.project(), dates));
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
