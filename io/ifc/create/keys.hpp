#pragma once

#include <string>
#include <string_view>

#include "io/project_file.hpp"

// In IFC a key is a GlobalId. These give a project's items the GlobalIds that they have, or will have, in a file.
namespace ifcplan::ifc::create {

bool is_global_id(std::string_view key);
/// The GlobalId that an item of this kind and key gets in a schedule. It is the same at every run.
std::string derived_key(std::string_view schedule, std::string_view kind, std::string_view key);
/// The GlobalId that a project's work schedule gets.
std::string schedule_key(const Project& project);

/// For each task of `project`, which comes from another file, the place in `held` of the same task, or none.
std::vector<Index> recognise_tasks(const Project& project, const ProjectFile& held);

/// `project` has been edited from that of `held`, or else comes from another file.
void adopt_keys(Project& project, const ProjectFile& held, bool is_imported);

}  // namespace ifcplan::ifc::create
