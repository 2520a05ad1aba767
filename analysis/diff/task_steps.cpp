#include <fmt/core.h>

#include <algorithm>

#include "analysis/diff/steps.hpp"
#include "analysis/phrases.hpp"
#include "calendar/time_text.hpp"
#include "engine/resource_order.hpp"
#include "model/levelling.hpp"

namespace ifcplan::diff {
namespace {

bool has_progressed(const Task& old, const Task& now) {
  if (!old.is_activity() || !now.is_activity()) return false;
  if (old.progress.actual_start != now.progress.actual_start ||
      old.progress.actual_finish != now.progress.actual_finish)
    return true;
  if (now.progress.status() != Status::in_progress || old.progress == now.progress) return false;
  return old.progress.resume != now.progress.resume || old.duration - old.remaining() != now.duration - now.remaining();
}

/// The constraints of `task` that `other` lacks.
std::vector<std::string> constraints_beyond(const Task& task, const Task& other) {
  std::vector<std::string> texts;
  for (const Constraint& constraint : task.constraints) {
    const auto is_same = [&](const Constraint& one) {
      return constraint_text(one) == constraint_text(constraint) && one.advisory == constraint.advisory;
    };
    if (std::ranges::none_of(other.constraints, is_same))
      texts.push_back('"' + constraint_text(constraint) + (constraint.advisory ? "\" (advisory)" : "\""));
  }
  return texts;
}

/// How many tasks wait for others, or until another date. The two projects differ in their levelling alone.
std::size_t count_other_turns(const Project& old, const Project& now) {
  const Network network(now);
  const ResourceOrder before(network, old.resource_links, ResourceOrder::Loops::keep);
  const ResourceOrder after(network, now.resource_links, ResourceOrder::Loops::keep);
  const auto awaited = [&](const ResourceOrder& order, Index task) {
    std::vector<Handover> handovers(order.into(task).begin(), order.into(task).end());
    std::erase_if(handovers,
                  [&](Handover each) { return status_of(network, order.holding(each.from)) == Status::complete; });
    std::ranges::sort(handovers);
    return handovers;
  };
  const auto own_wait = [](const Task& task) {
    return task.progress.actual_start ? std::nullopt
                                      : std::optional(std::pair(task.levelled_start, task.levelling_delay));
  };
  std::size_t count = 0;
  for (Index task = 0; task < now.tasks.size(); ++task) {
    count +=
        awaited(before, task) != awaited(after, task) || own_wait(old.tasks[task]) != own_wait(now.tasks[task]) ? 1 : 0;
  }
  return count;
}

}  // namespace

void StepFinder::find_progress() {
  std::vector<Index> tasks = common_;
  std::erase_if(tasks, [&](Index task) { return !has_progressed(old_.tasks[task], now_.tasks[task]); });
  // In the order of events, so that a task answers only for what it lost itself.
  std::ranges::stable_sort(tasks, {}, [&](Index task) {
    const Progress& progress = now_.tasks[task].progress;
    return std::pair(progress.actual_finish.value_or(far_future), progress.actual_start.value_or(far_future));
  });
  for (const Index task : tasks) {
    const Progress& before = old_.tasks[task].progress;
    const Progress& after = now_.tasks[task].progress;
    std::vector<std::string> facts;
    if (before.actual_start != after.actual_start)
      facts.push_back(after.actual_start ? "started " + to_readable(*after.actual_start) : "is no longer started");
    if (before.actual_finish != after.actual_finish)
      facts.push_back(after.actual_finish ? "finished " + to_readable(*after.actual_finish) : "is no longer finished");
    if (after.status() == Status::in_progress)
      facts.push_back(fmt::format("has {} left", new_length(task, now_.tasks[task].remaining())));
    if (after.status() == Status::in_progress && after.resume && after.resume != before.resume)
      facts.push_back("resumes " + to_readable(*after.resume));
    if (now_.tasks[task].kind == TaskKind::milestone && after.actual_finish)
      facts = {"reached " + to_readable(*after.actual_finish)};
    add(row("progress", task, listed(facts)), [this, task](Project& state) {
      Progress& progress = state.tasks[task].progress = now_.tasks[task].progress;
      if (progress.status() != Status::in_progress) return;
      // What is left is what was left at the new data date, which has yet to be set.
      progress.remaining = now_.tasks[task].remaining();
      if (!now_.rules.work_before_data_date) progress.resume = std::max(progress.resume, now_.data_date);
    });
  }
  if (old_.data_date == now_.data_date) return;
  add({"data_date", {}, {}, from_to("The data date moves", date_or_none(old_.data_date), date_or_none(now_.data_date))},
      [this](Project& state) { state.data_date = now_.data_date; });
}

void StepFinder::find_durations() {
  for (const Index task : common_) {
    const Task& before = old_.tasks[task];
    const Task& after = now_.tasks[task];
    if (!before.is_activity() || !after.is_activity()) continue;
    const bool same_plan =
        before.duration == after.duration && (before.elapsed == after.elapsed || after.duration.is_zero());
    if (same_plan && (before.remaining() == after.remaining() || has_progressed(before, after))) continue;
    const WorkTime old = same_plan ? before.remaining() : before.duration;
    const WorkTime now = same_plan ? after.remaining() : after.duration;
    // Both in today's days, or a change of the working day would seem to change the duration too.
    const std::string old_text = before.elapsed == after.elapsed ? new_length(task, old) : old_length(task, old);
    add(row("duration", task, from_to(same_plan ? "remaining duration" : "duration", old_text, new_length(task, now))),
        [this, task](Project& state) {
          const Task& wanted = now_.tasks[task];
          state.tasks[task].duration = wanted.duration;
          state.tasks[task].elapsed = wanted.elapsed;
          state.tasks[task].kind = wanted.kind;
          state.tasks[task].progress = wanted.progress;
          for (const Index at : assignments_of_[task]) {
            if (follows_duration(at)) state.assignments[at] = now_.assignments[at];
          }
        });
  }
}

void StepFinder::find_task_calendars() {
  for (const Index task : common_) {
    const Task& before = old_.tasks[task];
    const Task& after = now_.tasks[task];
    const bool same_use = before.calendar_use == after.calendar_use || assignments_of_[task].empty();
    if (after.is_summary() || (same_hours(before.calendar, after.calendar) && same_use)) continue;
    const std::string text = same_hours(before.calendar, after.calendar)
                                 ? "its resources' calendars count in another way"
                                 : from_to("calendar", old_.calendars[before.calendar].rules.name,
                                           now_.calendars[after.calendar].rules.name);
    add(row("calendar", task, text), [this, task](Project& state) {
      state.tasks[task].calendar = now_.tasks[task].calendar;
      state.tasks[task].calendar_use = now_.tasks[task].calendar_use;
    });
  }
}

void StepFinder::find_constraints() {
  for (const Index task : common_) {
    const Task& before = old_.tasks[task];
    const Task& after = now_.tasks[task];
    const std::vector<std::string> lost = constraints_beyond(before, after);
    const std::vector<std::string> gained = constraints_beyond(after, before);
    std::vector<std::string> facts;
    if (!lost.empty() && !gained.empty()) facts.push_back(from_to("constraint", listed(lost), listed(gained)));
    if (lost.empty() != gained.empty())
      facts.push_back(lost.empty() ? "new constraint " + listed(gained) : "constraint " + listed(lost) + " removed");
    if (before.held != after.held) {
      facts.push_back(after.held ? from_to("fixed", to_readable(after.held->start), to_readable(after.held->finish))
                                 : "its dates are no longer fixed");
    }
    // An anchor at the project's start holds nothing.
    const auto anchor = [](const Project& project, const Task& one) {
      return one.anchor > project.start && !one.progress.actual_start ? one.anchor : std::nullopt;
    };
    if (anchor(old_, before) != anchor(now_, after) && !after.progress.actual_start &&
        !(start_moves_ && before.anchor && after.anchor)) {
      facts.push_back(
          from_to("start without predecessors", date_or_none(anchor(old_, before)), date_or_none(anchor(now_, after))));
    }
    if (facts.empty()) continue;
    add(row("constraint", task, listed(facts)), [this, task](Project& state) {
      state.tasks[task].constraints = now_.tasks[task].constraints;
      state.tasks[task].held = now_.tasks[task].held;
      state.tasks[task].anchor = now_.tasks[task].anchor;
    });
  }
}

/// One step, since a resource link means nothing without the others.
void StepFinder::find_levelling() {
  const auto take_levelling = [this](const Project& from, Project& state) {
    state.resource_links = from.resource_links;
    for (const Index task : common_) {
      state.tasks[task].levelled_start = from.tasks[task].levelled_start;
      state.tasks[task].levelling_delay = from.tasks[task].levelling_delay;
    }
  };
  if (!is_levelled(old_) && !is_levelled(now_)) return;
  // Links that progress has used up, or that a removed task has passed on, are no change.
  Project kept = now_;
  take_levelling(old_, kept);
  const std::size_t count = count_other_turns(kept, now_);
  if (count == 0) return;
  const std::string text = !is_levelled(old_)   ? "Levelling: the plan is levelled"
                           : !is_levelled(now_) ? "Levelling: the plan is no longer levelled"
                                                : "Levelling: another turn for " + counted(count, "task");
  add({"levelling", {}, {}, text}, [this, take_levelling](Project& state) { take_levelling(now_, state); });
}

void StepFinder::find_names() {
  for (const Index task : common_) {
    const Task& before = old_.tasks[task];
    const Task& after = now_.tasks[task];
    const bool is_row_number = after.id.find_first_not_of("0123456789.") == std::string::npos;
    if (before.name != after.name || (before.id != after.id && !before.id.empty() && !is_row_number))
      add(row("renamed", task, "was " + before.label()));
    if (before.priority != after.priority)
      add(row("priority", task, from_to("priority", std::to_string(before.priority), std::to_string(after.priority))));
  }
}

}  // namespace ifcplan::diff
