#include "analysis/tables/cost_tables.hpp"
#include "analysis/tables/explain_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/cost_flags.hpp"
#include "cli/job.hpp"
#include "cli/search_flags.hpp"
#include "model/names.hpp"

namespace ifcplan::cli {
namespace {

ExitCode run_explain(const Arguments& arguments) {
  const bool of_cost = arguments.has("--cost");
  const std::string& word = arguments.operands[1];
  Job job(arguments, arguments.operands[0], {.tasks = !of_cost, .costs = of_cost});
  const Index task = of_cost ? none : find_task(job.project(), word);
  if (arguments.has("--level") && !job.is_levelled()) {
    const Levelling levelling = level(job.project(), levelling_options(arguments));
    keep_order(job.change(), levelling.order);
  }
  const Project& project = job.project();
  const Schedule dates = schedule(project);
  Result result = schedule_result(project, dates);
  if (of_cost) {
    add_cost_explanation(result, project, dates, cost_options(arguments, project, job.cost_options()), word);
  } else {
    add_explanation(result, project, dates, task);
  }
  return job.finish(result, dates);
}

}  // namespace

Command explain_command() {
  const Flags own{{"--cost", "", "Explain the amount of a cost item or a task, and not dates"},
                  {"--level", "", "Level first, to see what waits for a resource"}};
  return {"explain",
          "Why a task has its dates, or an item its amount",
          "ifcplan explain scenarios/tower.ifc A1040",
          {"FILE", "TASK"},
          own + pricing_flags() + search_flags() + output_flags() + input_flags(),
          run_explain};
}

}  // namespace ifcplan::cli
