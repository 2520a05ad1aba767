#pragma once

#include <vector>

#include "analysis/tables/result.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// Runs the health checks, but for the numbers in `skipped`. Adds `checks`, `findings` and a headline, and gives how
/// many failed. The project must outlive the result, and for the last two checks must have been read with its elements.
std::size_t add_health_tables(Result& result, const Project& project, const Schedule& schedule, const std::vector<int>& skipped = {});

}  // namespace ifcplan
