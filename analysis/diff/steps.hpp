#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "analysis/diff/alignment.hpp"
#include "analysis/diff/compare.hpp"

namespace ifcplan::diff {

/// A change that is measured as one. Its first row gets the effect.
struct Step {
  std::vector<Revision> rows;
  std::function<void(Project&)> apply;  // empty for one that can have no effect, such as a new name
  bool is_only_money = false;           // the dates before it serve after it too
};

/// Finds the steps from one version to the other. They refer to it, so it must outlive them.
class StepFinder {
 public:
  /// `window` covers the dates of both. Calendars that differ only outside it are the same.
  StepFinder(const Project& old_version, const Project& new_version, Span window);
  StepFinder(const StepFinder&) = delete;
  StepFinder& operator=(const StepFinder&) = delete;
  ~StepFinder() = default;

  [[nodiscard]] const Project& origin() const { return old_; }
  [[nodiscard]] std::span<const Step> steps() const { return steps_; }

 private:
  struct LinkSteps;

  void find_settings();
  void find_progress();
  void find_calendars();
  void find_structure();
  void find_kinds(bool summaries);
  void find_added(LinkSteps& links);
  void find_moved();
  void find_removed(LinkSteps& links);
  void find_durations();
  void find_task_calendars();
  void find_constraints();
  void find_resources();
  void find_assignments();
  void find_expenses();
  void find_levelling();
  void find_names();

  [[nodiscard]] bool same_hours(Index old_calendar, Index new_calendar) const;
  [[nodiscard]] bool follows_duration(Index assignment) const;
  [[nodiscard]] std::string old_length(Index task, WorkTime length) const;
  [[nodiscard]] std::string new_length(Index task, WorkTime length) const;
  /// A row about a task, whose label opens the text.
  [[nodiscard]] Revision row(std::string_view kind, Index task, const std::string& text) const;
  [[nodiscard]] Revision link_row(std::string_view kind, const Link& link, const std::string& text) const;
  void add(Revision revision, std::function<void(Project&)> apply = {});
  /// Gives the task the assignments and expenses that it has in the new version.
  void take_costs(Project& state, Index task) const;
  void take_expenses(Project& state, Index task) const;

  const Project& old_version_;
  const Project& new_version_;
  Span window_;
  Alignment aligned_;
  const Project& old_;
  const Project& now_;
  Calendars old_calendars_, new_calendars_;
  std::vector<Index> common_;                       // the tasks that both have, in display order
  std::vector<std::vector<Index>> assignments_of_;  // each task's, in either version
  std::vector<std::vector<Span>> old_hours_, new_hours_;
  bool start_moves_ = false;
  std::vector<Step> steps_;
};

/// `what from a to b`
std::string from_to(std::string_view what, const std::string& old, const std::string& now);
/// `none` for no date.
std::string date_or_none(const std::optional<Instant>& time);

}  // namespace ifcplan::diff
