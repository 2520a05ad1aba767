#pragma once

#include "analysis/scenario/plans.hpp"
#include "analysis/tables/result.hpp"

namespace ifcplan {

/// Runs and compares the scenarios of a study. Adds `scenarios`, `scenario_notes`, `scenario_changes`,
/// `scenario_milestones`, `scenario_critical` and `scenario_peaks`, with headlines and the scenarios' own warnings.
/// The plans must outlive the result.
void add_scenario_tables(Result& result, const Plans& plans, const CostOptions& options);

}  // namespace ifcplan
