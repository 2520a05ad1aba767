#pragma once

#include "engine/levelled_pass.hpp"

namespace ifcplan {

/// Sets `shown_float` and `float_driver` of each unfinished activity: how far it can slip, pushing all that wait for
/// it or its resources, before `finish` moves or a latest date is missed. It is never negative.
void measure_levelled_float(const Network& network, const LevelledPass& levelled, Instant finish,
                            std::vector<TaskDates>& dates);

}  // namespace ifcplan
