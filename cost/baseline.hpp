#pragma once

#include "cost/options.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// Makes an earlier version of `project` the baseline of `options`, with its dates and its costs in both views.
/// Tasks are matched by key, and else by an id that is unique on both sides.
void measure_against(const Project& earlier, const Schedule& earlier_schedule, const Project& project,
                     CostOptions& options);

}  // namespace ifcplan
