#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "io/msproject/patch.hpp"
#include "io/planning/spent.hpp"
#include "model/levelling.hpp"
#include "model/outline.hpp"

namespace ifcplan::msproject {
namespace {

/// The tags that come from the project's other lists, for each task.
struct Lists {
  Lists(const Project& project, const Uids& uids)
      : links(link_tags(project, uids)),
        fixed_costs(fixed_cost_tags(project)),
        spent(planning::recorded_costs(project)) {}

  std::vector<Tags> links, fixed_costs;
  std::vector<std::optional<Decimal>> spent;
};

Uids keys_of(const Project& project) {
  Uids keys;
  for (const auto& task : project.tasks) keys.push_back(task.key);
  return keys;
}

/// New tasks are numbered on from the file's.
const Uids& assign_uids(Patch& patch, const std::vector<xml::Element>& rows) {
  int last = last_uid(rows);
  for (const auto& task : patch.after.tasks)
    patch.uids.push_back(patch.old_tasks[task.key] == none ? fmt::to_string(++last) : task.key);
  return patch.uids;
}

class TaskPatcher {
 public:
  explicit TaskPatcher(Patch& patch)
      : patch_(patch),
        rows_(patch.root.child("Tasks").children("Task")),
        outline_(patch.after.tasks),
        before_(patch.before, keys_of(patch.before)),
        after_(patch.after, assign_uids(patch, rows_)),
        writes_delays_(is_levelled(patch.before) || is_levelled(patch.after)) {
    Index previous = none;
    for (const Index task : outline_.order()) {
      if (patch.old_tasks[patch.after.tasks[task].key] == none) {
        added_after_[previous].push_back(task);
      } else {
        previous = task;
      }
    }
  }

  /// An ID is a row's number, so those after an added or a removed row change.
  void run() {
    int shift = 0;
    for (const auto& row : rows_) {
      const auto uid = row.text("UID");
      const Index task = patch_.tasks[uid];
      if (task == none && patch_.old_tasks[uid] != none) {
        patch_.editor.remove(row);
        --shift;
        continue;
      }
      const int id = ElementRecord(row).integer("ID").value_or(0);
      Tags tags =
          task == none || patch_.after.tasks[task].external ? Tags{} : changed_tags(row, patch_.old_tasks[uid], task);
      if (shift != 0) tags.emplace_back("ID", fmt::to_string(id + shift));
      patch_.editor.set(row, task_order(), std::move(tags));
      if (task != none) add_rows(row, task, id, shift);
    }
    if (!rows_.empty()) add_rows(rows_.back(), none, ElementRecord(rows_.back()).integer("ID").value_or(0), shift);
  }

 private:
  void add_rows(xml::Element row, Index previous, int id, int& shift) {
    const auto added = added_after_.find(previous);
    if (added == added_after_.end()) return;
    for (const Index task : added->second) {
      patch_.editor.insert_after(row, {"Task", task_order().sorted(new_tags(task, id + ++shift))});
    }
  }

  /// MS Project does not hold work back until the status date.
  bool needs_pin(Index task) const {
    const TaskDates& dates = patch_.outcome.schedule.tasks[task];
    if (dates.status != Status::not_started || dates.driver.cause != Cause::data_date) return false;
    patch_.warnings.warn("start_as_constraint",
                         "a task that waits for the data date gets a start-no-earlier-than constraint",
                         patch_.after.tasks[task].label());
    return true;
  }

  Tags changed_tags(xml::Element row, Index old_place, Index task) const {
    const Task& old = patch_.before.tasks[old_place];
    const Task& facts = patch_.after.tasks[task];
    Tags tags = result_tags(patch_.outcome, task);
    if (writes_delays_ && facts.is_activity()) add(tags, levelling_tags(patch_.outcome, task));
    if (!patch_.has_changes()) return tags;
    add(tags, changes(plan_tags(old), plan_tags(facts)));
    add(tags, changes(before_.fixed_costs[old_place], after_.fixed_costs[task]));
    if (const bool pinned = needs_pin(task); pinned || facts.anchor || facts.constraints != old.constraints) {
      add(tags, constraint_tags(patch_.outcome, task, pinned, patch_.warnings));
    }
    if (after_.spent[task] != before_.spent[old_place])
      tags.emplace_back("ActualCost", cost_text(after_.spent[task].value_or(Decimal{})));
    if (old.held && (facts.held != old.held || facts.duration != old.duration)) {
      const TaskDates& dates = patch_.outcome.schedule.tasks[task];
      add(tags, {flag_tag("Manual", facts.held.has_value()),
                 time_tag("ManualStart", dates.start),
                 time_tag("ManualFinish", dates.finish),
                 {"ManualDuration", duration_text(facts.duration)}});
    }
    if (facts.calendar != old.calendar) tags.push_back(calendar_tag(facts));
    if (after_.links[task] != before_.links[old_place]) add(tags, links_of(row, task));
    return tags;
  }

  Tag calendar_tag(const Task& task) const {
    return {"CalendarUID", task.calendar == none ? "-1" : patch_.after.calendars[task.calendar].key};
  }

  /// With those to inactive tasks and other projects, which we did not read.
  Tags links_of(xml::Element row, Index task) const {
    Tags links = after_.links[task];
    for (const auto& link : row.children("PredecessorLink")) {
      if (patch_.old_tasks[link.text("PredecessorUID")] == none) links.push_back(xml::flat_copy(link));
    }
    if (links.empty()) links.emplace_back("PredecessorLink", "");
    return links;
  }

  Tags new_tags(Index task, int id) const {
    const Task& facts = patch_.after.tasks[task];
    const Index project_summary = patch_.tasks["0"];
    const bool counts_from_zero = project_summary != none && outline_.is_under(task, project_summary);
    Tags tags{{"UID", patch_.uids[task]},
              {"ID", fmt::to_string(id)},
              flag_tag("Manual", false),
              {"OutlineLevel", fmt::to_string(outline_.depth(task) + (counts_from_zero ? 0 : 1))},
              calendar_tag(facts)};
    add(tags, plan_tags(facts));
    add(tags, constraint_tags(patch_.outcome, task, needs_pin(task), patch_.warnings));
    add(tags, result_tags(patch_.outcome, task));
    add(tags, levelling_tags(patch_.outcome, task));
    add(tags, after_.links[task]);
    add(tags, after_.fixed_costs[task]);
    return tags;
  }

  Patch& patch_;
  std::vector<xml::Element> rows_;
  Outline outline_;
  Lists before_, after_;
  bool writes_delays_;
  std::map<Index, std::vector<Index>> added_after_;
};

}  // namespace

void patch_tasks(Patch& patch) { TaskPatcher(patch).run(); }

}  // namespace ifcplan::msproject
