#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "analysis/scenario/selection.hpp"
#include "calendar/time_text.hpp"
#include "cost/changes.hpp"

// What a scenario can do to a project. Whatever is left empty stays as it is.
namespace ifcplan {

struct ProjectChange {
  std::optional<Instant> start, data_date, finish_by;
};

/// A date of a task. Without a time of day, the task's calendar gives it one.
struct Moment {
  Instant time;
  bool is_bare_date = false;
};

struct ProgressChange {
  std::optional<Moment> actual_start, actual_finish;
  std::optional<double> completion;
  std::optional<TypedDuration> remaining;

  [[nodiscard]] bool is_empty() const { return !actual_start && !actual_finish && !completion && !remaining; }
};

struct TaskChange {
  Selector task;
  std::optional<Selector> calendar;
  std::optional<TypedDuration> duration;
  std::optional<TypedDuration> delay;  // from the start in the base
  bool drops_constraints = false;
  std::optional<Constraint> constraint;  // replaces one of its kind
  std::optional<Moment> constraint_date;
  ProgressChange progress;
  std::optional<int> priority;
  std::optional<Decimal> cost;  // an expense on top of what the task costs
};

struct TaskAddition {
  Selector id;
  std::string name;
  TypedDuration duration;  // none makes a milestone
  std::optional<Selector> parent, calendar;
  std::vector<Selector> after, before;
  std::optional<Decimal> cost;
};

struct TaskRemoval {
  Selector task;
  bool keeps_logic = true;  // its predecessors are linked to its successors
};

struct LinkChange {
  Selector predecessor, successor;
  bool removes = false;
  std::optional<LinkType> type;
  std::optional<TypedDuration> lag, lag_change;
};

struct DayRange {
  Date first, last;
};

struct CalendarChange {
  Selector calendar;
  std::vector<int> workdays;  // 1 is Monday
  std::vector<Shift> hours;
  std::vector<DayRange> closed, open;
};

struct AssignmentChange {
  Selector task, resource;
  AmountChange units;
};

struct ResourceChange {
  Selector resource;
  std::optional<AmountChange> capacity;
  Span during{long_ago, far_future};  // of the capacity
  std::optional<AmountChange> rate;
};

struct PriceChange {
  std::optional<Selector> item;
  std::optional<Selector> value;  // a price within the items' rates, by name or category
  std::optional<AmountChange> rate, quantity;
};

struct Change {
  std::string place;  // `study.toml:12`
  std::string text;   // as the study has it
  std::variant<ProjectChange, TaskChange, TaskAddition, TaskRemoval, LinkChange, CalendarChange, AssignmentChange,
               ResourceChange, PriceChange>
      edit;
};

}  // namespace ifcplan
