#pragma once

#include <span>

#include "base/lists.hpp"
#include "engine/usage.hpp"

// What tasks hold of each pool, and when. Usage, levelling and resource links all read this, so they agree.
namespace ifcplan {

/// A stretch of a task's working time, counted from its start.
struct Stretch {
  /// For `to`: until the task ends, however long it takes.
  static constexpr WorkTime open_end{std::int64_t{1} << 60};

  WorkTime from;
  WorkTime to = open_end;

  [[nodiscard]] bool is_empty() const { return to <= from; }
  bool operator==(const Stretch&) const = default;
};

/// A task holds these units of a pool whenever it works within the stretch.
struct Holding {
  Index task = none;
  Index resource = none;
  Stretch stretch;  // of the task as planned, the part that is done included
  Units units = 0;
};

/// By task, and there by resource and time. A task's assignments to one pool are added up, so its holdings of that
/// pool never overlap. What it takes of a pool it also holds of each pool above that limits this one.
/// Summaries, levels of effort and milestones hold nothing, and nobody holds a material.
Lists<Holding> holdings_of(const Project& project);

/// What is left of a stretch, counted from where the task's remaining `work` starts, and ending within that work.
/// After 3 of 10 days, a stretch from day 2 to day 6 runs from 0 to 3. It is empty once it is over.
Stretch remaining_part(Stretch stretch, const Task& task, WorkTime work);

/// When that is, if the task's remaining work has `dates`. The span has no length once the stretch is over.
Span remaining_span(Stretch stretch, const Task& task, const WorkCalendar& calendar, Span dates);

/// The dates of a stretch of the work that has `dates`.
Span part_of(Stretch stretch, const WorkCalendar& calendar, Span dates);

}  // namespace ifcplan
