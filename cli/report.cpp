#include "analysis/tables/cost_tables.hpp"
#include "analysis/tables/crash_tables.hpp"
#include "analysis/tables/progress_tables.hpp"
#include "analysis/tables/risk_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/cost_flags.hpp"
#include "cli/risk_flags.hpp"
#include "cli/search_flags.hpp"

namespace ifcplan::cli {
namespace {

ExitCode run_report(const Arguments& arguments) {
  Job job(arguments, arguments.operands[0], {.tasks = false, .costs = true, .elements = true});
  const Project& project = job.project();
  const Schedule dates = schedule(project);
  const CostReport costs = price_file(job.file(), project, dates, cost_options(arguments, project, job.cost_options()));

  Result result = schedule_result(project, dates);
  if (project.tasks.empty()) {
    result.headlines.clear();
  } else {
    add_progress_tables(result, project, dates, baseline_of(project, &costs));
  }
  if (costs.priced || !costs.items.empty()) add_cost_tables(result, project, dates, costs);
  RiskReport risks;
  if (const RiskOptions options = risk_options(arguments, job); !options.risks.empty()) {
    risks = simulate(project, dates, options);
    add_risk_tables(result, project, dates, risks);
  }
  CrashReport curve;
  if (const CrashOptions options = crash_options(arguments, job); !options.offers.empty()) {
    curve = crash(project, dates, options);
    add_crash_tables(result, curve);
  }
  result.terminal_tables = {"milestones"};
  return job.finish(result, dates, &costs);
}

}  // namespace

Command report_command() {
  return {"report",
          "All that the file supports, in one page or workbook",
          "ifcplan report scenarios/tower.ifc -o report.html",
          {"FILE"},
          cost_flags() + risk_flags() + search_flags() + output_flags() + input_flags(),
          run_report};
}

}  // namespace ifcplan::cli
