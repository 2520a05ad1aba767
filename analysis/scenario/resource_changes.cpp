#include <fmt/core.h>

#include "analysis/scenario/apply.hpp"
#include "analysis/scenario/draft.hpp"
#include "model/bill.hpp"
#include "model/error.hpp"
#include "model/names.hpp"

namespace ifcplan::scenario {
namespace {

double changed_units(const AmountChange& change, double old, const Resource& resource) {
  constexpr double most_units = 1e9;
  const double units = change.applied_to(Decimal::from_double(old)).to_double();
  if (units < 0 || units > most_units) {
    throw InputError(
        fmt::format("this would give {} units of \"{}\", which is not from 0 to {}", units, resource.name, most_units));
  }
  return units;
}

/// Makes sure that a step starts at `time`.
void split_at(std::vector<CapacityStep>& steps, Instant time) {
  const auto next = std::ranges::upper_bound(steps, time, {}, &CapacityStep::from);
  if (next == steps.begin()) {
    steps.insert(next, {time, 0});
  } else if (std::prev(next)->from != time) {
    steps.insert(next, {time, std::prev(next)->units});
  }
}

void change_capacity(Resource& resource, const AmountChange& change, Span during) {
  std::vector<CapacityStep>& steps = resource.capacity;
  const bool sets = change.kind == AmountChange::Kind::set;
  if (steps.empty() && (!sets || during != Span{long_ago, far_future})) {
    throw InputError(
        fmt::format("\"{}\" has no capacity to change; first set one for the whole project", resource.name));
  }
  if (sets || during.start != long_ago) split_at(steps, during.start);
  if (during.finish != far_future) split_at(steps, during.finish);
  for (CapacityStep& step : steps) {
    if (step.from >= during.start && step.from < during.finish)
      step.units = changed_units(change, step.units, resource);
  }
  steps.erase(std::ranges::unique(steps, {}, &CapacityStep::units).begin(), steps.end());
}

/// Fixed work is done sooner by more units: the task takes as long as the slowest of its resources with fixed work.
void fit_duration_to_work(Project& project, Index task, Index changed, double factor) {
  const WorkTime old = project.tasks[task].duration;
  const WorkTime left = project.tasks[task].remaining();
  double slowest = 0;
  for (Index at = 0; at < project.assignments.size(); ++at) {
    const Assignment& other = project.assignments[at];
    if (other.task != task || !other.fixed_work || !other.pieces.empty() || other.units <= 0 || old.is_zero()) continue;
    const double share = other.work ? other.work->hours() / other.units / old.hours() : 1;
    slowest = std::max(slowest, at == changed && !other.work ? 1 / factor : share);
  }
  std::vector<std::pair<Index, double>> units;
  for (Index at = 0; at < project.assignments.size(); ++at) {
    if (project.assignments[at].task == task) units.emplace_back(at, project.assignments[at].units);
  }
  change_durations(project, {{task, old - left + left.times(slowest)}});
  for (const auto& [at, kept] : units) project.assignments[at].units = kept;
}

/// Gives whether any units are left.
bool change_assignment(Project& project, Index index, const AmountChange& change) {
  Assignment& assignment = project.assignments[index];
  const Resource& resource = project.resources[assignment.resource];
  assignment.stored_cost.reset();
  if (resource.is_consumed()) {
    assignment.quantity = change.applied_to(assignment.quantity.value_or(Decimal::from_double(assignment.units)));
    if (*assignment.quantity < Decimal{})
      throw InputError("this would give a negative quantity of \"" + resource.name + "\"");
    return !assignment.quantity->is_zero();
  }
  const double old = assignment.units;
  assignment.units = changed_units(change, old, resource);
  if (assignment.units == 0) return false;
  for (WorkPiece& piece : assignment.pieces)
    piece.units = old > 0 ? piece.units * assignment.units / old : assignment.units;
  if (old <= 0) {
    assignment.work.reset();
  } else if (assignment.fixed_work && assignment.pieces.empty()) {
    fit_duration_to_work(project, assignment.task, index, assignment.units / old);
  } else {
    scale_work(assignment, assignment.units / old);
  }
  return true;
}

void assign(Project& project, const std::vector<Index>& tasks, Index resource) {
  for (const Index task : tasks) {
    if (tasks.size() > 1 &&
        (project.tasks[task].kind == TaskKind::milestone || project.tasks[task].progress.actual_finish))
      continue;
    const std::string key = "added:" + project.tasks[task].key + ":" + project.resources[resource].key;
    project.assignments.push_back({.key = key, .task = task, .resource = resource, .units = 0});
  }
}

[[noreturn]] void refuse_value(const Project& project, const Selector& value) {
  std::vector<std::string_view> known;
  for (std::size_t at = 0; project.bill && at < project.bill->values.size(); ++at) {
    known.insert(known.end(), {project.bill->values[at].name, project.bill->values[at].category});
  }
  const std::string other = nearest(value.pattern, known);
  value.refuse(fmt::format("there is no price with the name or category \"{}\" here{}", value.pattern,
                           other.empty() || other == value.pattern ? "" : "; the nearest is \"" + other + "\""));
}

}  // namespace

void apply(const AssignmentChange& change, Draft& draft) {
  Project& project = draft.project;
  const std::vector<Index> tasks = select_leaves(project, change.task);
  const std::vector<Index> resources = select_resources(project, change.resource);
  const auto is_chosen = [&](const Assignment& assignment) {
    return std::ranges::binary_search(tasks, assignment.task) &&
           std::ranges::binary_search(resources, assignment.resource) &&
           (tasks.size() == 1 || !project.tasks[assignment.task].progress.actual_finish);
  };
  if (std::ranges::none_of(project.assignments, is_chosen)) {
    if (change.units.kind == AmountChange::Kind::percent || change.units.number <= Decimal{}) {
      throw InputError(fmt::format("\"{}\" does not use \"{}\"", change.task.pattern, change.resource.pattern));
    }
    assign(project, tasks, only_one(resources, change.resource));
  }
  std::vector<bool> goes(project.assignments.size());
  for (Index at = 0; at < goes.size(); ++at) {
    if (is_chosen(project.assignments[at])) goes[at] = !change_assignment(project, at, change.units);
  }
  if (std::ranges::find(goes, true) != goes.end()) remove_assignments(project, goes);
}

void apply(const ResourceChange& change, Draft& draft) {
  const std::vector<Index> resources = select_resources(draft.project, change.resource);
  if (change.rate) change_resource_rates(draft.project, resources, *change.rate);
  if (!change.capacity) return;
  for (const Index resource : resources) {
    if (!draft.project.resources[resource].is_consumed()) {
      change_capacity(draft.project.resources[resource], *change.capacity, change.during);
    } else if (!change.resource.has_wildcard()) {
      change.resource.refuse("\"" + change.resource.pattern + "\" is a material, which has no capacity");
    }
  }
}

void apply(const PriceChange& change, Draft& draft) {
  const std::vector<Index> items = change.item ? select_items(draft.project, *change.item) : std::vector<Index>{};
  if (change.value) {
    if (change_value(draft.project, change.value->pattern, *change.rate, items) == 0)
      refuse_value(draft.project, *change.value);
    return;
  }
  if (change.rate) change_item_rate(draft.project, items, *change.rate);
  if (change.quantity) change_item_quantity(draft.project, items, *change.quantity);
}

}  // namespace ifcplan::scenario
