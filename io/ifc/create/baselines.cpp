#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "io/ifc/cost/value_writer.hpp"
#include "io/ifc/create/amendment.hpp"
#include "io/ifc/layouts.hpp"
#include "io/ifc/read/process_tree.hpp"
#include "model/outline.hpp"

// A baseline is a copy of the tasks under a work schedule of its own, each paired with its original. In IFC2X3 the
// tasks themselves get a second set of times.
namespace ifcplan::ifc::create {
namespace {

std::string name_of_baseline(const Baseline& baseline) { return baseline.name.empty() ? "Baseline" : baseline.name; }

bool is_same_baseline(Baseline one, Baseline other) {
  for (Baseline* each : {&one, &other}) std::ranges::sort(each->tasks, {}, &BaselineTask::key);
  const auto facts = [](const BaselineTask& task) {
    return std::tie(task.key, task.start, task.finish, task.duration, task.cost);
  };
  return name_of_baseline(one) == name_of_baseline(other) &&
         std::ranges::equal(one.tasks, other.tasks, {}, facts, facts);
}

/// IFC2X3 has no copy to put a cost on, and an occurrence of a recurring task has no record to copy.
Baseline as_kept(const Amendment& amendment, Baseline baseline) {
  std::unordered_set<std::string_view> recorded;
  for (Index i = 0; i < amendment.project.tasks.size(); ++i) {
    if (amendment.tasks.records[i] != 0) recorded.insert(amendment.project.tasks[i].key);
  }
  std::erase_if(baseline.tasks, [&](const BaselineTask& task) { return !recorded.contains(task.key); });
  for (BaselineTask& task : baseline.tasks) {
    if (amendment.is_2x3) task.cost.reset();
  }
  return baseline;
}

void remove_baseline(Amendment& amendment, Id schedule) {
  amendment.ties.remove(schedule);
  for (const Member& member : ProcessTree(amendment.relations).members_of(schedule)) {
    if (amendment.source.task_of[member.record] != none) continue;
    amendment.ties.remove(member.record);
    for (const Edge& edge : amendment.relations[Rel::process].from(member.record)) {
      const bool is_copy = !amendment.relations[Rel::object].to(edge.related).empty() &&
                           amendment.relations[Rel::process].to(edge.related).size() == 1;
      if (is_copy && amendment.file.type_of(edge.related).ends_with("RESOURCE")) amendment.ties.remove(edge.related);
    }
  }
}

/// Removes the file's baselines of these names. Gives the date of creation that makes a new one the newest.
Instant make_room(Amendment& amendment, std::span<const Baseline> baselines) {
  Instant created = amendment.project.data_date.value_or(amendment.project.start);
  for (const step::Record& schedule : amendment.file.all("IFCWORKSCHEDULE")) {
    const auto old = std::ranges::find(amendment.old.baselines, schedule[root::global_id].text(), &Baseline::key);
    if (old == amendment.old.baselines.end()) continue;
    if (std::ranges::count(baselines, old->name, name_of_baseline) > 0) {
      remove_baseline(amendment, schedule.id());
    } else {
      created = std::max(created, try_instant(schedule[work_control::created]).value_or(created));
    }
  }
  return created;
}

class BaselineWriter {
 public:
  BaselineWriter(Amendment& amendment, const Baseline& baseline) : amendment_(amendment), baseline_(baseline) {
    std::unordered_map<std::string_view, const BaselineTask*> by_key;
    for (const BaselineTask& saved : baseline.tasks) by_key.emplace(saved.key, &saved);
    for (Index i = 0; i < tasks_.size(); ++i) {
      if (const auto found = by_key.find(tasks_[i].key); found != by_key.end()) saved_[i] = found->second;
    }
  }

  void write_tasks(Instant created) {
    Span whole{far_future, long_ago};
    for (const BaselineTask& saved : baseline_.tasks)
      whole = {std::min(whole.start, saved.start), std::max(whole.finish, saved.finish)};
    schedule_ = add_work_schedule(amendment_, "", name_of_baseline(baseline_), "BASELINE", created, whole.start);
    amendment_.patch.set(schedule_, work_control::finish, amendment_.instant(whole.finish));
    if (!amendment_.is_2x3) amendment_.ties.tie(Rel::object, amendment_.schedule, schedule_);

    // A summary is copied for the sake of what is under it, even if the baseline has no dates for it.
    const Outline outline(tasks_);
    std::vector<bool> is_needed(tasks_.size());
    for (auto at = outline.order().rbegin(); at != outline.order().rend(); ++at) {
      is_needed[*at] = is_needed[*at] || saved_[*at] != nullptr;
      if (is_needed[*at] && tasks_[*at].parent != none) is_needed[tasks_[*at].parent] = true;
    }
    for (const Index i : outline.order()) {
      if (!is_needed[i] || amendment_.tasks.records[i] == 0) continue;
      copies_[i] = amendment_.is_2x3 ? amendment_.tasks.records[i] : copy_task(i);
      if (saved_[i] != nullptr) write_times(i);
    }
  }

  void write_links_and_allocations() {
    const Project& project = amendment_.project;
    for (const Link& link : project.links) {
      if (copies_[link.predecessor] != 0 && copies_[link.successor] != 0)
        add_link(amendment_, link, copies_[link.predecessor], copies_[link.successor]);
    }
    for (Index i = 0; i < project.assignments.size(); ++i) {
      const Assignment& assignment = project.assignments[i];
      const BaselineTask* const saved = saved_[assignment.task];
      if (saved == nullptr || copies_[assignment.task] == 0) continue;
      const Id time = amendment_.patch.add(
          "IFCRESOURCETIME", {"$,$,$", assignment.work ? hours_literal(*assignment.work) : "$",
                              assignment.units > 0 ? step::real(assignment.units) : "$", instant_literal(saved->start),
                              instant_literal(saved->finish), "$,$,$,$,$,$,$,$,$,$,$"});
      const Id copy = add_resource(amendment_, "", project.resources[assignment.resource], "", time);
      amendment_.ties.tie(Rel::process, copies_[assignment.task], copy);
      amendment_.ties.tie(Rel::object, amendment_.assignments.records[i], copy);
    }
  }

 private:
  Id copy_task(Index i) {
    const Id copy = add_task(amendment_, "", tasks_[i]);
    const Index parent = tasks_[i].parent;
    amendment_.ties.tie(parent == none ? Rel::control : Rel::nests, parent == none ? schedule_ : copies_[parent], copy);
    amendment_.ties.tie(Rel::object, amendment_.tasks.records[i], copy);
    if (amendment_.task_calendars[i] != 0) amendment_.ties.tie(Rel::control, amendment_.task_calendars[i], copy);
    return copy;
  }

  void write_times(Index i) {
    const BaselineTask& saved = *saved_[i];
    const step::Record time = amendment_.patch.find(add_times(amendment_, copies_[i], schedule_));
    const TimeLayout& at = time_layout(time);
    step::Edit edit(time);
    edit.set(at.duration, amendment_.times.literal(saved.duration, amendment_.units_of(tasks_[i])));
    edit.set(at.start, amendment_.instant(saved.start)).set(at.finish, amendment_.instant(saved.finish));
    if (tasks_[i].elapsed && at.duration_type != 0) edit.set(at.duration_type, ".ELAPSEDTIME.");
    amendment_.patch.apply(edit);
    if (saved.cost) amendment_.put(copies_[i], task_set().name, own::baseline_cost, money_literal(*saved.cost));
  }

  Amendment& amendment_;
  const Baseline& baseline_;
  const std::vector<Task>& tasks_ = amendment_.project.tasks;
  std::vector<const BaselineTask*> saved_ = std::vector<const BaselineTask*>(tasks_.size());
  std::vector<Id> copies_ = std::vector<Id>(tasks_.size());
  Id schedule_ = 0;
};

}  // namespace

void import_baselines(Amendment& amendment) {
  std::vector<Baseline> baselines;
  for (const Baseline& baseline : amendment.project.baselines) baselines.push_back(as_kept(amendment, baseline));
  std::erase_if(baselines, [](const Baseline& baseline) { return baseline.tasks.empty(); });
  const auto is_there = [&](const Baseline& baseline) {
    return std::ranges::any_of(amendment.old.baselines,
                               [&](const Baseline& old) { return is_same_baseline(old, baseline); });
  };
  if (std::ranges::all_of(baselines, is_there)) return;
  const Instant created = make_room(amendment, baselines);
  // Of those made at one time, the last in the file is the one to measure against.
  for (auto baseline = baselines.rbegin(); baseline != baselines.rend(); ++baseline) {
    BaselineWriter(amendment, *baseline).write_tasks(created);
  }
}

void save_baseline(Amendment& amendment, const Baseline& plan) {
  const Baseline baseline = as_kept(amendment, plan);
  const std::vector<Baseline>& old = amendment.old.baselines;
  if (baseline.tasks.empty() || (!old.empty() && is_same_baseline(old.front(), baseline))) return;
  if (std::ranges::count(old, baseline.name, &Baseline::name) > 0) {
    amendment.warnings.warn("baseline_replaced", "the baseline replaces an older one of its name", baseline.name);
  }
  BaselineWriter writer(amendment, baseline);
  writer.write_tasks(make_room(amendment, {&baseline, 1}));
  if (!amendment.is_2x3) writer.write_links_and_allocations();
}

}  // namespace ifcplan::ifc::create
