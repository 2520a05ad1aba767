#pragma once

#include <vector>

#include "model/project.hpp"

// What a project holds of levelling: resource links, levelled starts, and the delays of other tools.
namespace ifcplan {

/// Whether it holds any of the three.
bool is_levelled(const Project& project);
void clear_levelling(Project& project);

/// Takes out the links of tasks that are gone, and lets those that waited for one wait for what it waited for.
/// So without B, the order A, B, C becomes A, C. A task beyond the end of `is_gone` counts as gone.
void pass_on_resource_links(std::vector<ResourceLink>& links, const std::vector<bool>& is_gone);

}  // namespace ifcplan
