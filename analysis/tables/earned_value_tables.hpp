#pragma once

#include "analysis/tables/result.hpp"
#include "cost/report.hpp"

namespace ifcplan {

/// The part of add_cost_tables that shows earned value.
void add_earned_value_tables(Result& result, const Project& project, const CostReport& costs);

}  // namespace ifcplan
