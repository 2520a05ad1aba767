#include "analysis/tables/difference_tables.hpp"
#include "analysis/tables/schedule_tables.hpp"
#include "cli/job.hpp"

namespace ifcplan::cli {
namespace {

ExitCode run_schedule(const Arguments& arguments) {
  Job job(arguments, arguments.operands[0]);
  const Schedule dates = schedule(job.project());
  Result result = schedule_result(job.project(), dates);
  add_differences(result, job.project(), dates);
  result.terminal_tables = {"longest_path"};
  return job.finish(result, dates);
}

}  // namespace

Command schedule_command() {
  return {"schedule",
          "Dates, floats and the critical path",
          "ifcplan schedule scenarios/tower.ifc -o out.ifc",
          {"FILE"},
          output_flags() + save_baseline_flags() + input_flags(),
          run_schedule};
}

}  // namespace ifcplan::cli
