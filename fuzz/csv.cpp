#include "fuzz/target.hpp"
#include "io/project_file.hpp"

namespace ifcplan {

void fuzz(std::string_view input) { read_project({"fuzz.csv", std::string(input)}, {.reads_costs = true}); }

}  // namespace ifcplan
