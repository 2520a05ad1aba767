#pragma once

#include <optional>
#include <vector>

#include "cost/timeline.hpp"
#include "engine/schedule.hpp"

namespace ifcplan::cost {

/// What is spent when, on each set of dates.
struct Curves {
  std::vector<Outlay> scheduled, early, late;
  std::optional<std::vector<Outlay>> planned, earned, actual;
};

/// The charges on their tasks' scheduled dates.
std::vector<Outlay> outlays_of(const Schedule& schedule, const std::vector<Charge>& charges);
/// Those, and the same on the early and on the late dates. `fixed` is in all three.
Curves curves_of(const Schedule& schedule, const std::vector<Charge>& charges, const std::vector<Outlay>& fixed);

/// Fills in the report's `cash_flow`, and under payment terms its `funding`. Its totals must be set.
void add_cash_flow(CostReport& report, const Project& project, const Schedule& schedule, const Curves& curves);

}  // namespace ifcplan::cost
