#pragma once

#include "model/project.hpp"

// Puts a project in the terms in which IFC reads it back. Its dates and costs stay the same.
namespace ifcplan::ifc::create {

/// IFC has an anchor only for an unstarted activity without predecessors. Any other becomes the constraint that it
/// amounts to.
void constrain_linked_anchors(Project& project);

/// A stored start that has become an anchor, as its task lost its predecessors, must not hold that task back.
void release_new_anchors(Project& project, const Project& as_read);

/// Gives rates the standard's names and the digits that get written. In IFC a pool inherits the rates of those above
/// it, so it gets a rate of zero for each that it lacks.
void restate_rates(Project& project);

}  // namespace ifcplan::ifc::create
