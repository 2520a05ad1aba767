#pragma once

#include <string>

#include "io/report/terminal.hpp"

namespace ifcplan::report {

/// A line with a bar for each phase of the `tasks` table: the first level of its outline that has several summaries.
/// Empty if there is no such level, or no room.
std::string phase_bars(const Table& tasks, const Terminal& terminal);

}  // namespace ifcplan::report
