#include "fuzz/target.hpp"
#include "io/primavera/calendar_blob.hpp"
#include "io/project_file.hpp"

namespace ifcplan {

void fuzz(std::string_view input) {
  if (input.starts_with('(')) {
    primavera::calendar_blob(primavera::parse_calendar_blob(input));
  } else {
    read_project({"fuzz.xer", std::string(input)}, {.reads_costs = true});
  }
}

}  // namespace ifcplan
