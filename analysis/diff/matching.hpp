#pragma once

#include <vector>

#include "model/bill.hpp"
#include "model/project.hpp"

namespace ifcplan::diff {

// Each gives, for every item of the old version, its place in the new one, or none.

std::vector<Index> match_tasks(const Project& old, const Project& now);
std::vector<Index> match_resources(const Project& old, const Project& now);
std::vector<Index> match_calendars(const Project& old, const Project& now);
std::vector<Index> match_items(const Bill& old, const Bill& now);

}  // namespace ifcplan::diff
