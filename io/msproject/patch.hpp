#pragma once

#include "io/msproject/tags.hpp"
#include "io/planning/keys.hpp"
#include "io/xml/editor.hpp"

namespace ifcplan::msproject {

/// A file that is being brought from the project as read to the project as changed.
struct Patch {
  xml::Editor editor;
  xml::Element root;
  const Project& before;
  const Outcome& outcome;
  Diagnostics& warnings;
  const Project& after = outcome.project;
  planning::Keys old_tasks{before.tasks}, tasks{after.tasks};
  /// For each task of `after`. patch_tasks fills it.
  Uids uids{};

  [[nodiscard]] bool has_changes() const { return &before != &after; }
};

/// The tags of `after` that differ from those of `before`, which has the same names.
Tags changes(const Tags& before, Tags after);
/// The highest UID among these elements.
int last_uid(const std::vector<xml::Element>& elements);

void patch_tasks(Patch& patch);
/// With the assignments. It comes after patch_tasks.
void patch_resources(Patch& patch);

}  // namespace ifcplan::msproject
