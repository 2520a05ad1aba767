#pragma once

#include "analysis/scenario/selection.hpp"
#include "calendar/time_text.hpp"
#include "engine/network.hpp"

namespace ifcplan {

/// The work left of a task if its duration were `typed`, where a signed value changes and an unsigned one sets.
/// Work that is done stays as it was, so only the share that is left changes. Never negative.
/// Throws InputError, with the selector's place, for elapsed time on a task that runs in working time.
WorkTime remaining_after(const Network& network, Index task, TypedDuration typed, const Selector& selector);

}  // namespace ifcplan
