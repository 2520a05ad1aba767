#pragma once

#include <vector>

#include "analysis/diff/compare.hpp"

namespace ifcplan::diff {

/// The items whose own amount differs, of two projects that have the same dates and resources. If `in_total`, each has
/// its effect, and these add up to the change of the bill's rounded total.
std::vector<Revision> bill_revisions(const Project& old, const Project& now, const CostOptions& options, bool in_total);

}  // namespace ifcplan::diff
