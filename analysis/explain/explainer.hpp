#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/explain/days_off.hpp"
#include "engine/forward_pass.hpp"

namespace ifcplan {

/// One end of a task.
struct TaskEnd {
  Index task = none;
  bool is_start = false;
  bool hands_on = false;  // it is complete, and what counts is the date that its own links give
};

/// Why a task has its dates.
struct Reason {
  Index task = none;
  std::string_view cause;  // link, constraint, resource, data_date, actual or project_start
  std::string text;
  TaskEnd before;  // where the chain goes on, if it does
};

/// Puts into words the drivers that the passes recorded. The project and the schedule must outlive it.
class Explainer {
 public:
  Explainer(const Project& project, const Schedule& schedule);

  /// A summary, and a task under way, have one reason for the start and another for the finish.
  [[nodiscard]] Reason reason(TaskEnd end) const;
  /// From the task back to the first cause.
  [[nodiscard]] std::vector<Reason> chain(Index task) const;

  /// What limits the float that the task is shown with.
  [[nodiscard]] std::string float_reason(Index task) const;
  /// The same, and what that limit comes from in the end.
  [[nodiscard]] std::string full_float_reason(Index task) const;

 private:
  [[nodiscard]] std::string label(Index task) const { return project_->tasks[task].label(); }
  [[nodiscard]] std::string length(Index task, WorkTime work) const;
  [[nodiscard]] std::string event(TaskEnd end) const;
  [[nodiscard]] std::string opening(Index task, bool by_finish) const;
  [[nodiscard]] std::string pause(Index task, Instant allowed, Instant start) const;
  [[nodiscard]] std::string work_text(Index task) const;
  [[nodiscard]] std::string constraint_of(Index task, Driver driver) const;
  [[nodiscard]] Reason by_driver(Index task) const;
  [[nodiscard]] Reason by_link(Index task, Index link) const;
  [[nodiscard]] std::pair<TaskEnd, std::string> origin(Index link) const;
  [[nodiscard]] Reason by_levelling(Index task) const;
  [[nodiscard]] Reason by_progress(TaskEnd end) const;
  [[nodiscard]] Reason by_children(TaskEnd end) const;
  [[nodiscard]] Reason by_span(TaskEnd end) const;
  [[nodiscard]] std::string late_limit(Index task) const;
  [[nodiscard]] Index limited_by(Index task) const;
  [[nodiscard]] Span latest_dates(Index task) const;

  const Project* project_;
  const Schedule* schedule_;
  Network network_;
  ForwardPass pass_;  // for the dates that progress hands on, which the schedule does not keep
  DaysOff days_off_;
  std::vector<Index> first_tasks_, last_tasks_;  // of each summary
};

}  // namespace ifcplan
