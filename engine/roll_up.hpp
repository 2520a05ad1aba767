#pragma once

#include "engine/network.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// Gives dates to what has none of its own, from the activities': summaries, levels of effort and WBS summaries.
void roll_up(const Network& network, std::vector<TaskDates>& dates);

}  // namespace ifcplan
