#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "calendar/calendar_rules.hpp"
#include "model/resource.hpp"
#include "model/rules.hpp"
#include "model/task.hpp"

namespace ifcplan {

struct Calendar {
  std::string key;
  CalendarRules rules;  // with the name
  /// Its working rules apply where this one has none; its exceptions always do.
  Index base = none;
  /// What "a day" means in a duration, where the file states it. Else the most common day.
  std::optional<WorkTime> day_length;
  bool operator==(const Calendar&) const = default;
};

struct BaselineTask {
  std::string key;  // the current task's
  Instant start;
  Instant finish;
  WorkTime duration;
  std::optional<Decimal> cost;  // in the view of the tasks, where the baseline has one
};

/// A plan that was saved to measure progress against.
struct Baseline {
  std::string key;
  std::string name;
  std::vector<BaselineTask> tasks;
};

/// A building element, and the tasks that build it.
struct Element {
  std::string key;
  std::string name;
  std::string type;  // such as IfcWall
  std::vector<Index> tasks;
};

struct Bill;

/// All that is known of a job, whatever file it came from. It holds no computed dates.
/// A what-if is a changed copy.
struct Project {
  std::string key;
  std::string name;
  Instant start;  // nothing unstarted begins before it
  std::optional<Instant> data_date;
  std::optional<Instant> finish_by;  // the backward pass starts here
  Index calendar = 0;                // the default
  Rules rules;
  ShownCritical shown_critical;
  std::string currency;  // ISO 4217, or empty

  std::vector<Calendar> calendars;
  std::vector<Task> tasks;  // siblings in display order; see Outline
  std::vector<Link> links;
  std::vector<Resource> resources;
  std::vector<Assignment> assignments;
  /// As levelling left them. Scheduling adapts them to progress and to changes: see engine/resource_order.hpp.
  std::vector<ResourceLink> resource_links;
  std::vector<Expense> expenses;
  std::vector<Baseline> baselines;  // the one to measure against comes first
  std::vector<Element> elements;
  /// Cost items and their values, or null. Copies of the project share it until one changes it.
  std::shared_ptr<const Bill> bill;

  [[nodiscard]] Index calendar_of(const Task& task) const { return task.calendar == none ? calendar : task.calendar; }
};

/// The nearest pool above whose capacity also limits this one, or none.
Index limiting_pool(const Project& project, Index resource);

/// A calendar's rules, with those that it inherits.
CalendarRules resolved_rules(const Project& project, Index calendar);

/// The last step of every reader and of every change. Makes each task with children a summary, clears the durations of
/// milestones, and throws InputError, naming the item, for a dangling reference or a loop of parents or bases.
void validate(Project& project);

}  // namespace ifcplan
