#pragma once

#include "analysis/health/checks.hpp"
#include "analysis/tables/result.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// Runs the health checks. Adds `checks`, `findings` and a headline, and gives how
/// many failed. The project must outlive the result, and for the last two checks must have been read with its elements.
std::size_t add_health_tables(Result& result, const Project& project, const Schedule& schedule,
                              const HealthOptions& options = {});

}  // namespace ifcplan
