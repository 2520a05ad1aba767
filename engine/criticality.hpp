#pragma once

#include "engine/network.hpp"
#include "engine/schedule.hpp"

namespace ifcplan {

/// The last step of scheduling: gives every task the one float and the one colour that people are shown.
/// The activities of a levelled plan have their `shown_float` and `drives_finish` already.
void mark_critical(const Network& network, Schedule& schedule);

}  // namespace ifcplan
