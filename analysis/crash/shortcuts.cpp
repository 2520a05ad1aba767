#include "analysis/crash/shortcuts.hpp"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "analysis/scenario/remaining.hpp"

namespace ifcplan::crashing {

std::vector<Shortcut> shortcuts_of(const Network& network, const std::vector<CrashOffer>& offers,
                                   Diagnostics& warnings) {
  const Project& project = network.project();
  std::vector<Shortcut> all(project.tasks.size());
  // A study can have an offer for every task, and a search for each would take longer than the curve.
  std::unordered_map<std::string_view, Index> by_id;
  for (Index task = 0; task < project.tasks.size(); ++task) {
    const auto [entry, is_new] = by_id.emplace(project.tasks[task].id, task);
    if (!is_new || !project.tasks[task].is_activity() || project.tasks[task].external) entry->second = none;
  }
  for (const CrashOffer& offer : offers) {
    const auto named = by_id.find(offer.task.pattern);
    const bool is_one =
        named != by_id.end() && named->second != none && !named->first.empty() && !offer.task.has_wildcard();
    const std::vector<Index> tasks = is_one ? std::vector<Index>{named->second} : select_leaves(project, offer.task);
    bool is_useful = false;
    for (const Index index : tasks) {
      const Task& task = project.tasks[index];
      const bool has_fixed_finish =
          std::ranges::count(task.constraints, ConstraintKind::expected_finish, &Constraint::kind) > 0;
      if (task.kind != TaskKind::task || task.held || has_fixed_finish) continue;
      const WorkTime most = task.remaining() - remaining_after(network, index, offer.shortest, offer.task);
      all[index] = {index, std::min(most, task.duration), day_length(project, network.calendars(), index),
                    offer.cost_per_day};
      is_useful = is_useful || most > WorkTime{};
    }
    if (is_useful) continue;
    warnings.warn("nothing_to_shorten",
                  "a [[crash]] shortens nothing, as its tasks are done, fixed or already that short",
                  offer.task.place + ": " + offer.task.pattern);
  }
  std::erase_if(all, [](const Shortcut& shortcut) { return shortcut.most <= WorkTime{} || shortcut.day.is_zero(); });
  std::ranges::stable_sort(all, std::greater{}, &Shortcut::cost_per_day);
  return all;
}

Rehearsal::Rehearsal(const Network& network, const Schedule& plan, const std::vector<Shortcut>& shortcuts, bool level)
    : network_(&network),
      shortcuts_(&shortcuts),
      forward_(network),
      levelled_(level || plan.is_levelled ? std::make_unique<FixedOrderPass>(network, plan, level) : nullptr) {
  for (const Task& task : network.project().tasks) remaining_.push_back(task.remaining());
}

Instant Rehearsal::run(const Savings& savings) {
  for (std::size_t at = 0; at < savings.size(); ++at) {
    const Index task = (*shortcuts_)[at].task;
    remaining_[task] = network_->activity(task).remaining - savings[at];
  }
  if (levelled_) return levelled_->run(remaining_);
  forward_.run({.remaining = remaining_});
  return forward_.finish();
}

Instant Rehearsal::give_back(Savings& savings) {
  Instant finish = run(savings);
  for (std::size_t at = 0; at < savings.size(); ++at) {
    const auto holds_with = [&](WorkTime fewer) {
      const WorkTime before = std::exchange(savings[at], fewer);
      const Instant found = run(savings);
      if (found > finish) savings[at] = before;
      return found <= std::exchange(finish, std::min(finish, found));
    };
    const std::int64_t day = (*shortcuts_)[at].day.seconds;
    std::int64_t enough = (savings[at].seconds + day - 1) / day;
    if (enough == 0 || !holds_with(WorkTime{--enough * day})) continue;
    for (std::int64_t too_few = -1; enough - too_few > 1;) {
      const std::int64_t tried = too_few < 0 ? 0 : (too_few + enough) / 2;
      (holds_with(WorkTime{tried * day}) ? enough : too_few) = tried;
    }
  }
  return finish;
}

Project Rehearsal::project_with(const Savings& savings) {
  Project project = network_->project();
  std::vector<WorkTime> saved(project.tasks.size());
  for (std::size_t at = 0; at < savings.size(); ++at) saved[(*shortcuts_)[at].task] = savings[at];
  for (Assignment& assignment : project.assignments) {
    if (saved[assignment.task].is_zero() || project.resources[assignment.resource].is_consumed()) continue;
    assignment.work = assignment.work_within(project.tasks[assignment.task].duration);
    assignment.fit_pieces(project.tasks[assignment.task].duration - saved[assignment.task]);
  }
  if (levelled_) run(savings);
  for (Index index = 0; index < saved.size(); ++index) {
    Task& task = project.tasks[index];
    if (levelled_ && levelled_->waited_for_room(index)) task.levelled_start = pass().dates(index).start;
    if (saved[index].is_zero()) continue;
    if (task.progress.remaining || task.progress.completion) task.progress.remaining = task.remaining() - saved[index];
    task.duration -= saved[index];
  }
  return project;
}

}  // namespace ifcplan::crashing
