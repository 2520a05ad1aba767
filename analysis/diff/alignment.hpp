#pragma once

#include <vector>

#include "engine/schedule.hpp"

namespace ifcplan::diff {

/// Two versions with each task, calendar, resource and assignment at the same place in both, so that a change is a copy
/// from one to the other. The places are those of the new version, and then come the items that only the old one has.
///
/// A task that a version lacks is there as an empty summary, which has no dates, and an assignment that it lacks
/// belongs to such a task. Calendars and resources that it lacks are the other version's. Calendars inherit nothing.
struct Alignment {
  Alignment(const Project& old_version, const Project& new_version);

  Project old, now;
  std::vector<Index> old_calendars, old_resources;  // the place in the old version as it was given, or none
  Index new_calendar_count = 0, new_resource_count = 0;
  Index nowhere = none;  // the task of the assignments that a version lacks
};

/// Whether the version has the task.
inline bool is_present(const Task& task) { return !task.key.empty(); }

}  // namespace ifcplan::diff
