#include "analysis/scenario/plans.hpp"

#include <algorithm>

#include "analysis/scenario/apply.hpp"
#include "base/parallel.hpp"
#include "cost/changes.hpp"
#include "engine/network.hpp"
#include "model/error.hpp"

namespace ifcplan {
namespace {

/// How often the scenarios are searched again because one of them showed the base a shorter schedule.
constexpr int most_restarts = 4;

/// In order.
std::vector<Index> resources_of(const std::vector<Overload>& overloads) {
  std::vector<Index> resources;
  for (const Overload& overload : overloads) resources.push_back(overload.resource);
  resources.erase(std::ranges::unique(resources).begin(), resources.end());
  return resources;
}

/// Of a plan that keeps the order of its file. One that was never levelled makes no claim to fit.
std::vector<Index> overloaded_in_stored_order(const Plan& plan) {
  return plan.schedule.is_levelled ? resources_of(find_overloads(plan.project, plan.schedule)) : std::vector<Index>{};
}

}  // namespace

Plans::Plans(const Study& study, Project project, LevellingOptions options, Index only)
    : study_(&study),
      project_(std::move(project)),
      options_(std::move(options)),
      base_{project_, schedule(project_)},
      orders_(study.scenarios.size()) {
  for (Index task = 0; task < project_.tasks.size(); ++task) by_key_.emplace(project_.tasks[task].key, task);
  base_.overloaded = overloaded_in_stored_order(base_);
  const auto& scenarios = study.scenarios;
  const bool levels =
      only == none ? std::ranges::any_of(scenarios, &Scenario::level) : scenarios[only].level || scenarios[0].level;
  if (!levels) return;
  // A change that cannot apply is refused before the searches, which take long.
  const auto try_changes = [&](std::size_t scenario) {
    Diagnostics unused;
    changed_project(project_, base_.schedule, scenarios[scenario], unused);
  };
  for_each_in_parallel(scenarios.size(), try_changes, threads());
  level_all();
}

Index Plans::in_base(const Project& project, Index task) const {
  const std::string& key = project.tasks[task].key;
  if (task < project_.tasks.size() && project_.tasks[task].key == key) return task;
  const auto found = by_key_.find(key);
  return found == by_key_.end() ? none : found->second;
}

bool Plans::has_base_dates(Index scenario) const {
  const Scenario& facts = study_->scenarios[scenario];
  return facts.level == study_->scenarios[0].level && changes_only_prices(facts);
}

std::variant<Plan, Unschedulable> Plans::of(Index scenario, Project spare) const {
  const Scenario& facts = study_->scenarios[scenario];
  Plan plan;
  plan.project = changed_project(project_, base_.schedule, facts, plan.notes, std::move(spare));
  const bool as_base = has_base_dates(scenario);
  const std::optional<Order>& order = orders_[as_base ? 0 : scenario];
  if (order) keep_order(plan.project, order->levelled);
  try {
    plan.schedule = as_base ? base_.schedule : schedule(Network(plan.project, base_.schedule.calendars.get()));
    if (facts.level && !order) (void)level(plan.project, options_);  // it failed before, and now says why
    if (changes_calendars(facts)) book_added_hours(plan.project, plan.schedule, base_.project, base_.schedule);
  } catch (const InputError& error) {
    return Unschedulable{error.what()};
  } catch (const TimeError& error) {
    return Unschedulable{error.what()};
  }
  plan.overloaded = order ? order->overloaded : overloaded_in_stored_order(plan);
  if (!order) return plan;
  for (const Warning& warning : order->warnings.all()) {
    if (!plan.schedule.warnings.has(warning.code))
      plan.notes.warn(warning.code, warning.what, warning.example, warning.count);
  }
  return plan;
}

void Plans::level_all() {
  const std::vector<Scenario>& scenarios = study_->scenarios;
  const bool levels_base = scenarios[0].level;
  std::vector<Index> searched;
  for (Index scenario = 1; scenario < scenarios.size(); ++scenario) {
    if (scenarios[scenario].level && !has_base_dates(scenario)) searched.push_back(scenario);
  }
  if (levels_base) {
    orders_[0] = order_of(project_, level(project_, options_));
    adopt_base();
  }
  for (int restarts = 0; !searched.empty(); ++restarts) {
    search(searched);
    exchange(searched);
    if (!levels_base || restarts == most_restarts) return;
    std::optional<Order> tried = levelled(0, searched, false, threads());
    if (!tried || tried->finish >= orders_[0]->finish) return;
    orders_[0] = std::move(tried);
    adopt_base();
  }
}

void Plans::adopt_base() {
  keep_order(base_.project, orders_[0]->levelled);
  base_.schedule = schedule(base_.project);
  base_.overloaded = orders_[0]->overloaded;
}

void Plans::search(const std::vector<Index>& scenarios) {
  // Each writes and reads only its own order and the base's, so the threads cannot matter.
  const auto search_one = [&](std::size_t at) {
    const Index scenario = scenarios[at];
    std::optional<Order> kept = levelled(scenario, {0}, false, 1);
    std::optional<Order> found = levelled(scenario, {0, scenario}, true, scenarios.size() == 1 ? threads() : 1);
    // Of equally short schedules the base's is the one in which only the change shows.
    orders_[scenario] = kept && found && kept->finish <= found->finish ? std::move(kept) : std::move(found);
  };
  for_each_in_parallel(scenarios.size(), search_one, threads());
}

void Plans::exchange(const std::vector<Index>& scenarios) {
  std::vector<std::vector<Index>> relatives(orders_.size());
  for (const Index scenario : scenarios) {
    for (const Index other : study_->scenarios[scenario].relatives) {
      if (other == 0) continue;
      relatives[scenario].push_back(other);
      relatives[other].push_back(scenario);
    }
  }
  for (std::vector<bool> is_new(orders_.size(), true); std::ranges::count(is_new, true) > 0;) {
    Orders tried(scenarios.size());
    const auto try_relatives = [&](std::size_t at) {
      std::vector<Index> candidates = relatives[scenarios[at]];
      std::erase_if(candidates, [&](Index other) { return !is_new[other]; });
      if (!candidates.empty()) tried[at] = levelled(scenarios[at], candidates, false, 1);
    };
    for_each_in_parallel(scenarios.size(), try_relatives, threads());
    is_new.assign(is_new.size(), false);
    for (std::size_t at = 0; at < scenarios.size(); ++at) {
      std::optional<Order>& order = orders_[scenarios[at]];
      if (!tried[at] || !order || tried[at]->finish >= order->finish) continue;
      order = std::move(tried[at]);
      is_new[scenarios[at]] = true;
    }
  }
}

std::optional<Plans::Order> Plans::levelled(Index scenario, const std::vector<Index>& candidates, bool searches,
                                            unsigned threads) const {
  Diagnostics unused;
  const Project project = changed_project(project_, base_.schedule, study_->scenarios[scenario], unused);
  LevellingOptions options = options_;
  options.threads = threads;
  options.progress = {};
  for (const Index other : candidates) {
    if (orders_[other]) options.candidates.push_back(starts_by(*orders_[other], project));
  }
  if (!searches) {
    options.effort = std::max<std::int64_t>(1, std::ssize(options.candidates));
    options.time_limit.reset();
  }
  try {
    return order_of(project, level(project, options));
  } catch (const InputError&) {
    return {};
  } catch (const TimeError&) {
    return {};
  }
}

Plans::Order Plans::order_of(const Project& project, Levelling levelling) const {
  Order order{levelling.schedule.finish, std::move(levelling.order), {}, {}, levelling.schedule.warnings};
  order.overloaded = resources_of(levelling.overloads);
  order.starts = starts_of(base_.schedule);
  for (Index task = 0; task < project.tasks.size(); ++task) {
    const Index place = in_base(project, task);
    (place == none ? order.added[project.tasks[task].key] : order.starts[place]) =
        levelling.schedule.tasks[task].resume;
  }
  return order;
}

std::vector<Instant> Plans::starts_by(const Order& order, const Project& project) const {
  std::vector<Instant> starts;
  starts.reserve(project.tasks.size());
  for (Index task = 0; task < project.tasks.size(); ++task) {
    const Index place = in_base(project, task);
    const auto added = place == none ? order.added.find(project.tasks[task].key) : order.added.end();
    starts.push_back(place != none ? order.starts[place] : added != order.added.end() ? added->second : project.start);
  }
  return starts;
}

}  // namespace ifcplan
