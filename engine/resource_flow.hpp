#pragma once

#include <vector>

#include "engine/resource_order.hpp"

namespace ifcplan {

/// Follows the units of each limited resource from task to task. `spans` say when each holding has them; an empty one
/// has none. If every task waits for those that it takes units from, no slip can overload the resource.
///
/// A task takes units that nobody has used, then those of tasks that it follows anyway, then those that have been idle
/// for longest. With four fitters, if A has three and B one, and C needs two once both have ended, C waits for A alone
/// if A ended first, and else for both.
std::vector<Handover> resource_flow(const Network& network, const Lists<Holding>& holdings,
                                    const std::vector<Span>& spans);

}  // namespace ifcplan
