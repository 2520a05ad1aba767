#pragma once

#include "analysis/risk/simulation.hpp"
#include "analysis/tables/result.hpp"

namespace ifcplan {

/// Adds the headlines, each task's criticality, and the tables `risk`, `risk_percentiles`, `risk_finish`, `risk_cost`,
/// `risk_drivers` and `risk_milestones`. The arguments must outlive the result.
void add_risk_tables(Result& result, const Project& project, const Schedule& plan, const RiskReport& report);

}  // namespace ifcplan
