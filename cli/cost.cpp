#include <algorithm>
#include <utility>

#include "analysis/tables/cost_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/cost_flags.hpp"
#include "cli/job.hpp"

namespace ifcplan::cli {
namespace {

ExitCode run_cost(const Arguments& arguments) {
  Job job(arguments, arguments.operands[0], {.tasks = false, .costs = true});
  const Project& project = job.project();
  const Schedule dates = schedule(project);
  const CostReport costs = price_file(job.file(), project, dates, cost_options(arguments, project, job.cost_options()));

  Result result = schedule_result(project, dates);
  const std::vector<Headline> of_dates = std::exchange(result.headlines, {});
  add_cost_tables(result, project, dates, costs);
  if (!costs.priced) result.warnings.warn("no_costs", "the project has no price, rate or expense");
  std::ranges::copy_if(of_dates, std::back_inserter(result.headlines), [&](const Headline& line) {
    return !project.tasks.empty() && (line.label == "Finish" || line.label == "Data date");
  });

  const bool shows_bill = costs.basis == CostBasis::items || (!costs.priced && !costs.items.empty());
  result.main_table = shows_bill ? "items" : "tasks";
  if (arguments.has("--period")) result.main_table = "cash_flow";
  if (arguments.has("--by")) result.main_table = "cash_flow_parts";
  result.terminal_tables = {shows_bill ? "items" : "cost_by_wbs",
                            arguments.has("--by") ? "cash_flow_parts" : "cash_flow", "funding", "impacts"};
  if (project.data_date && costs.priced) result.terminal_tables.emplace_back("earned_value");
  return job.finish(result, dates, &costs);
}

}  // namespace

Command cost_command() {
  return {"cost",
          "The bill, task and resource cost, cash flow and earned value",
          "ifcplan cost scenarios/tower.ifc --period month",
          {"FILE"},
          cost_flags() + output_flags() + input_flags(),
          run_cost};
}

}  // namespace ifcplan::cli
