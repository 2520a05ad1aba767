#pragma once

#include <vector>

#include "engine/forward_pass.hpp"

namespace ifcplan {

/// For each task, whether it is an unfinished activity that drives the finish of `forward` through an unbroken chain
/// of driving links. Where links tie, all of them drive.
std::vector<bool> longest_path(const Network& network, const ForwardPass& forward);

}  // namespace ifcplan
