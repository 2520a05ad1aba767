#pragma once

#include <string_view>

#include "io/report/terminal.hpp"

namespace ifcplan::cli {

/// To standard output. Throws OutputError if that is closed or full.
void print(std::string_view text);
/// Lines to standard error, without the control codes that users' text may hold.
void print_error(std::string_view lines);
/// The width and colour of standard output.
Terminal terminal();

}  // namespace ifcplan::cli
