#pragma once

#include <vector>

#include "engine/forward_pass.hpp"

namespace ifcplan {

/// For each task, whether it is an unfinished activity that drives the finish of `forward` through an unbroken chain
/// of driving links. Where links tie, all of them drive.
std::vector<bool> longest_path(const Network& network, const ForwardPass& forward);

/// Adds each level of effort that reaches a successor on the path.
void extend_longest_path(const Network& network, std::vector<TaskDates>& dates);

}  // namespace ifcplan
