#include "cli/usage_flags.hpp"

namespace ifcplan::cli {

Flags usage_flags() { return {{"--period", "day|week|month", "Show the use of each resource by this period"}}; }

Period usage_period(const Arguments& arguments) {
  const std::string word = arguments.text("--period");
  return word == "day" ? Period::day : word == "month" ? Period::month : Period::week;
}

void show_usage_if_asked(Result& result, const Arguments& arguments) {
  if (!arguments.has("--period")) return;
  result.main_table = "usage";
  result.terminal_tables = {"usage"};
}

}  // namespace ifcplan::cli
