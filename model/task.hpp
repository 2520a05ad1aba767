#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "base/index.hpp"
#include "calendar/time.hpp"

namespace ifcplan {

enum class TaskKind : std::uint8_t {
  task,
  milestone,
  summary,          // rolls up its children; every task with children is one
  level_of_effort,  // spans what its links give, and drives nothing
  wbs_summary       // spans the other tasks under its parent, and drives nothing
};

/// Which form of a working instant a milestone takes.
enum class MilestoneKind : std::uint8_t { either, start, finish };

/// Whose calendars a task works on.
enum class CalendarUse : std::uint8_t {
  own_and_resources,  // only when its own and those of its labour and equipment all work
  own,
  resources,    // those of its labour and equipment; its own if they have none
  any_resource  // as `resources`, but whenever one of them works
};

enum class ConstraintKind : std::uint8_t {
  start_on,
  start_no_earlier,
  start_no_later,
  finish_on,
  finish_no_earlier,
  finish_no_later,
  mandatory_start,  // these two override logic; the others yield to it and show as negative float
  mandatory_finish,
  as_late_as_possible,  // has no date
  deadline,             // as finish_no_later, but a goal and no hard constraint
  expected_finish       // the remaining duration is whatever ends the task then
};

struct Constraint {
  ConstraintKind kind = ConstraintKind::start_no_earlier;
  Instant date;
  bool advisory = false;  // moves no date and only warns
  bool operator==(const Constraint&) const = default;
};

enum class Status : std::uint8_t { not_started, in_progress, complete };

struct Progress {
  std::optional<Instant> actual_start;  // set whenever there is any progress
  std::optional<Instant> actual_finish;
  std::optional<WorkTime> remaining;  // else duration x (1 - completion)
  std::optional<double> completion;   // 0 to 1
  std::optional<Instant> resume;      // the remaining work of a started task begins no earlier

  [[nodiscard]] Status status() const {
    if (actual_finish) return Status::complete;
    return actual_start ? Status::in_progress : Status::not_started;
  }
  bool operator==(const Progress&) const = default;
};

/// The results that the file held. They serve comparison and are never an input.
struct StoredDates {
  std::optional<Instant> start, finish, early_start, early_finish, late_start, late_finish;
  std::optional<WorkTime> total_float, free_float;
};

struct Task {
  std::string key;  // unique
  std::string id;   // what a planner calls it; can be empty or repeated
  std::string name;
  Index parent = none;
  Index calendar = none;  // none: the project's. Readers resolve inheritance
  TaskKind kind = TaskKind::task;
  MilestoneKind milestone = MilestoneKind::either;
  CalendarUse calendar_use = CalendarUse::own_and_resources;
  bool elapsed = false;   // runs round the clock
  bool external = false;  // belongs to another schedule: held, and not part of this one's results
  int priority = 0;       // higher goes first
  WorkTime duration;      // as planned, the part that is done included
  /// Another tool's: working time on top of the start that the predecessors allow. It lapses once the task starts.
  WorkTime levelling_delay;
  /// From levelling, for a wait that no resource link explains: it starts no earlier. Early dates ignore it.
  std::optional<Instant> levelled_start;
  /// The stored start of a task without predecessors, its own or inherited: it starts no earlier.
  std::optional<Instant> anchor;
  /// Dates that logic does not move: a manual or an external task's.
  std::optional<Span> held;
  std::vector<Constraint> constraints;
  Progress progress;
  StoredDates stored;

  [[nodiscard]] bool is_summary() const { return kind == TaskKind::summary; }
  /// Whether it is work or a milestone in its own right, and not a span over others.
  [[nodiscard]] bool is_activity() const { return kind == TaskKind::task || kind == TaskKind::milestone; }
  [[nodiscard]] WorkTime remaining() const;
  /// For messages: `A1020 Pour slab`, or whichever of id, name and key there is.
  [[nodiscard]] std::string label() const;
};

/// The predecessor's end, then the successor's.
enum class LinkType : std::uint8_t { finish_start, start_start, finish_finish, start_finish };

constexpr bool from_start(LinkType type) { return type == LinkType::start_start || type == LinkType::start_finish; }
constexpr bool to_start(LinkType type) { return type == LinkType::finish_start || type == LinkType::start_start; }

/// end(successor) >= end(predecessor) + lag, with the lag on the lag calendar. A pair may have several.
struct Link {
  Index predecessor = none;
  Index successor = none;
  LinkType type = LinkType::finish_start;
  bool elapsed = false;  // the lag runs round the clock
  WorkTime lag;
  std::optional<double> ratio;  // of the predecessor's duration, in place of `lag`
  bool operator==(const Link&) const = default;
};

}  // namespace ifcplan
