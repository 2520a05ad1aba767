#include "cli/search_flags.hpp"

namespace ifcplan::cli {

Flags search_flags() {
  return {
      {"--seed", "N", "Start the search from other random numbers"},
      {"--threads", "N", "By default one for each core; it changes only the speed"},
      {"--effort", "N", "How many schedules to try"},
      {"--time-limit", "SECONDS", "Search for this long; the result then depends on the machine"},
      {"--priority-first", "", "A task never waits for one of lower priority, even if the finish suffers"},
  };
}

LevellingOptions levelling_options(const Arguments& arguments) {
  constexpr std::int64_t most_threads = 4096;
  return {.seed = static_cast<std::uint64_t>(arguments.integer("--seed").value_or(1)),
          .threads = static_cast<unsigned>(arguments.integer("--threads", 1, most_threads).value_or(0)),
          .effort = arguments.integer("--effort", 1),
          .time_limit = arguments.number("--time-limit"),
          .priority_first = arguments.has("--priority-first")};
}

}  // namespace ifcplan::cli
