#include "cli/command.hpp"

namespace ifcplan::cli {

Command schedule_command();

std::vector<Command> all_commands() {
  return {
      schedule_command(),
  };
}

}  // namespace ifcplan::cli
