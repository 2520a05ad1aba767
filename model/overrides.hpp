#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "model/project.hpp"

namespace ifcplan {

/// What the command line changes in a project.
struct Overrides {
  std::optional<Instant> start, data_date, finish_by;
  bool keep_dates = false;
  bool clear_levelling = false;
  std::optional<LagCalendar> lag_calendar;
  std::optional<OutOfSequence> out_of_sequence;
  std::optional<ShownCritical> shown_critical;
  std::vector<std::pair<std::string, double>> capacities;

  bool operator==(const Overrides&) const = default;
};

/// Throws UsageError for a resource that the project does not have.
void apply(const Overrides& overrides, Project& project);

/// Moves the start, and every anchor with it: an anchor keeps its distance from the start in working time.
/// So does a levelled start, unless it waits for a change of capacity.
void move_start(Project& project, Instant start);

}  // namespace ifcplan
