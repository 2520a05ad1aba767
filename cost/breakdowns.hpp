#pragma once

#include <vector>

#include "cost/bill_charges.hpp"
#include "cost/timeline.hpp"

namespace ifcplan::cost {

/// Both views of a job, before rounding.
struct Priced {
  const Project& project;
  const Schedule& schedule;
  const TaskCosts& tasks;
  const BillCosts& bill;
  const BillCharger& charger;
  const Spending& bill_spending;
  /// A study's overhead and penalty.
  std::vector<std::pair<Share, Outlay>> time_costs;

  [[nodiscard]] const std::vector<Charge>& charges(CostBasis view) const {
    return view == CostBasis::items ? bill_spending.charges : tasks.charges;
  }
};

/// Shares the report's totals out in cents: to `unscheduled`, tasks, resources, the breakdowns and `cash_parts`.
void add_breakdowns(CostReport& report, const Priced& priced);

}  // namespace ifcplan::cost
