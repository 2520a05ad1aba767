#include <algorithm>

#include "analysis/health/checks.hpp"
#include "analysis/tables/health_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/cost_flags.hpp"
#include "cli/job.hpp"

namespace ifcplan::cli {
namespace {

std::vector<int> skipped_checks(const Arguments& arguments) {
  std::vector<int> numbers;
  for (const std::string& list : arguments.all("--skip")) {
    for (std::size_t at = 0; at <= list.size(); at = std::min(list.find(',', at), list.size()) + 1) {
      const Arguments one{.values = {{"--skip", {list.substr(at, list.find(',', at) - at)}}}};
      numbers.push_back(static_cast<int>(*one.integer("--skip", 1, health_check_count)));
    }
  }
  return numbers;
}

ExitCode run_check(const Arguments& arguments) {
  const std::vector<int> skipped = skipped_checks(arguments);
  Job job(arguments, arguments.operands[0], {.costs = true, .elements = true});
  const Project& project = job.project();
  const Schedule dates = schedule(project);
  const CostOptions options = cost_options(arguments, project);
  const Baseline* baseline = options.baseline ? &*options.baseline : nullptr;

  Result result = schedule_result(project, dates);
  const std::size_t failed = add_health_tables(result, project, dates, {baseline, skipped});
  std::rotate(result.headlines.begin(), result.headlines.end() - 1, result.headlines.end());
  result.main_table = "checks";
  result.terminal_tables = {"checks"};
  return job.finish(result, dates, nullptr, failed > 0 ? done_with_faults : done);
}

}  // namespace

Command check_command() {
  const Flags own{{"--skip", "N,N", "Leave out these checks, by number", true},
                  {"--baseline", "FILE|NAME", "Measure progress against this"}};
  return {"check",
          "Schedule health: the DCMA 14 points and faults in the data",
          "ifcplan check scenarios/tower.ifc --table findings",
          {"FILE"},
          own + output_flags() + input_flags(),
          run_check};
}

}  // namespace ifcplan::cli
