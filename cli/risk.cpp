#include "analysis/tables/risk_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/cost_flags.hpp"
#include "cli/risk_flags.hpp"
#include "cli/search_flags.hpp"

namespace ifcplan::cli {
namespace {

ExitCode run_risk(const Arguments& arguments) {
  const std::string usual_spread = "-10%,+30%";
  Job job(arguments, arguments.operands[0], {.costs = true});
  const RiskOptions options = risk_options(arguments, job, usual_spread);
  if (options.level && !job.is_levelled()) {
    const Levelling levelling = watched_search(job.project(), arguments);
    keep_order(job.change(), levelling.order);
  }
  const Schedule plan = schedule(job.project());
  const RiskReport report = simulate(job.project(), plan, options);

  Result result = schedule_result(job.project(), plan);
  result.headlines.clear();
  add_risk_tables(result, job.project(), plan, report);
  if (!arguments.has("--spread") && (job.study() == nullptr || job.study_document()->all("risk").empty())) {
    result.warnings.warn("spread_assumed", "no risk is given, so every duration varies by --spread " + usual_spread);
  }
  result.main_table = "risk_percentiles";
  result.terminal_tables = {"risk_drivers", "risk_milestones"};
  return job.finish(result, plan);
}

}  // namespace

Command risk_command() {
  const Flags own{{"--level", "", "Level the plan, and keep every iteration within capacities"}};
  return {"risk",
          "Monte Carlo finish and cost",
          "ifcplan risk scenarios/risk.toml -o risk.html",
          {"FILE"},
          risk_flags() + own + search_flags() + pricing_flags() + output_flags() + input_flags(),
          run_risk};
}

}  // namespace ifcplan::cli
