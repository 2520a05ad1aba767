#include "cli/command.hpp"

namespace ifcplan::cli {

Command schedule_command();
Command level_command();
Command cost_command();
Command run_command();
Command explain_command();
Command diff_command();
Command check_command();
Command risk_command();
Command crash_command();
Command report_command();
Command convert_command();
Command history_command();
Command manual_command();

std::vector<Command> all_commands() {
  return {
      schedule_command(), level_command(),   cost_command(),   run_command(),   explain_command(),
      diff_command(),     check_command(),   risk_command(),   crash_command(), report_command(),
      convert_command(),  history_command(), manual_command(),
  };
}

}  // namespace ifcplan::cli
