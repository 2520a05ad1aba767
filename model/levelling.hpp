#pragma once

#include <vector>

#include "calendar/work_calendar.hpp"
#include "model/project.hpp"

// What a project holds of levelling: resource links, levelled starts, and the delays of other tools.
namespace ifcplan {

/// The three, apart from a project. The last two are each empty, or have an entry for every task.
struct LevelledOrder {
  std::vector<ResourceLink> links;
  std::vector<Instant> starts;  // long_ago for none
  std::vector<WorkTime> delays;

  [[nodiscard]] bool is_empty() const { return links.empty() && starts.empty() && delays.empty(); }
  bool operator==(const LevelledOrder&) const = default;
};

LevelledOrder levelled_order_of(const Project& project);
/// In place of what the project had.
void keep_order(Project& project, LevelledOrder order);
inline void clear_levelling(Project& project) { keep_order(project, {}); }
/// Whether it holds any of the three.
bool is_levelled(const Project& project);

/// The pool whose change of capacity the levelled start of the assignment's task waits for, or none.
/// `calendar` is the task's.
Index awaited_capacity(const Project& project, const Assignment& assignment, const WorkCalendar& calendar);

/// Takes out the links of tasks that are gone, and lets those that waited for one wait for what it waited for.
/// So without B, the order A, B, C becomes A, C. A task beyond the end of `is_gone` counts as gone.
void pass_on_resource_links(std::vector<ResourceLink>& links, const std::vector<bool>& is_gone);

}  // namespace ifcplan
