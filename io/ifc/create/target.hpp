#pragma once

#include <string>

#include "io/project_file.hpp"

// The file that a project from elsewhere goes into, with the schedule in it that the project replaces, if any.
namespace ifcplan::ifc::create {

/// A model with nothing but its IfcProject. `schema` is `IFC4X3`, or else IFC4 is meant.
ProjectFile new_model(const Project& project, std::string_view schema, const std::string& path);

/// The model at `path`. Throws InputError.
ProjectFile open_model(const Project& project, const std::string& path);

}  // namespace ifcplan::ifc::create
