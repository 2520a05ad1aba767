#pragma once

#include "engine/link_rule.hpp"

// What each kind of date constraint means.
namespace ifcplan {

constexpr bool is_mandatory(ConstraintKind kind) {
  return kind == ConstraintKind::mandatory_start || kind == ConstraintKind::mandatory_finish;
}

/// Whether it concerns the start, and not the finish.
constexpr bool on_start(ConstraintKind kind) {
  return kind == ConstraintKind::start_on || kind == ConstraintKind::start_no_earlier ||
         kind == ConstraintKind::start_no_later || kind == ConstraintKind::mandatory_start;
}

constexpr bool binds_both_ways(ConstraintKind kind) {
  return kind == ConstraintKind::start_on || kind == ConstraintKind::finish_on || is_mandatory(kind);
}

/// Whether its date is a lower bound.
constexpr bool binds_early(ConstraintKind kind) {
  return kind == ConstraintKind::start_no_earlier || kind == ConstraintKind::finish_no_earlier || binds_both_ways(kind);
}

/// Whether its date is an upper bound.
constexpr bool binds_late(ConstraintKind kind) {
  return kind == ConstraintKind::start_no_later || kind == ConstraintKind::finish_no_later ||
         kind == ConstraintKind::deadline || binds_both_ways(kind);
}

/// Whether it puts a task at its date even where links need a later one.
constexpr bool overrides_links(ConstraintKind kind, const Rules& rules) {
  return is_mandatory(kind) || (rules.constraints_beat_links &&
                                (kind == ConstraintKind::start_no_later || kind == ConstraintKind::finish_no_later));
}

/// Where a mandatory constraint puts a task, in both passes.
inline Span mandatory_dates(const WorkCalendar& calendar, const Constraint& constraint, WorkTime work) {
  if (work.is_zero()) return {constraint.date, constraint.date};
  const WorkTime position = calendar.position(constraint.date);
  return dates_at(calendar, on_start(constraint.kind) ? position : position - work, work);
}

}  // namespace ifcplan
