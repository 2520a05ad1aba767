#pragma once

#include <vector>

#include "engine/network.hpp"
#include "engine/schedule.hpp"
#include "model/levelling.hpp"

// Turns levelled dates into the order that gives them, and that stays true when the job changes.
namespace ifcplan {

/// The resource links, and the levelled starts where those are not enough, that put each task `delays` after the start
/// that its levelled predecessors allow. `logic` is the schedule without levelling.
LevelledOrder order_from_delays(const Network& network, const Schedule& logic, const std::vector<WorkTime>& delays);

/// Only the links, for tasks whose remaining work has these dates, whether logic allows that or not.
/// A task with an empty span gets none.
std::vector<ResourceLink> links_from_dates(const Network& network, const std::vector<Span>& dates);

}  // namespace ifcplan
