#include "engine/schedule.hpp"

#include "analysis/tables/schedule_tables.hpp"
#include "cost/price.hpp"
#include "fuzz/target.hpp"
#include "io/project_file.hpp"
#include "io/report/json.hpp"

namespace ifcplan {

/// Any format: read, schedule, render and price.
void fuzz(std::string_view input) {
  const ProjectFile file = read_project({"fuzz", std::string(input)}, {.reads_costs = true, .reads_elements = true});
  const Schedule dates = schedule(file.project);
  write_json(schedule_result(file.project, dates), [](std::string_view) {});
  price(file.project, dates, {});
}

}  // namespace ifcplan
