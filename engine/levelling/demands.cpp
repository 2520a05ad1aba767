#include "engine/levelling/demands.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

namespace ifcplan::levelling {
namespace {

struct Need {
  Index task;
  Demand demand;
};

void warn_of_spans(const Network& network, Diagnostics& warnings) {
  const Project& project = network.project();
  for (const Assignment& assignment : project.assignments) {
    const Resource& resource = project.resources[assignment.resource];
    if (network.kind(assignment.task) == NodeKind::activity || resource.is_consumed() ||
        network.activity(assignment.task).status == Status::complete) {
      continue;
    }
    if (resource.capacity.empty() && limiting_pool(project, assignment.resource) == none) continue;
    warnings.warn("span_not_levelled", "what summaries and levels of effort use does not count against capacities",
                  fmt::format("{} on {}", resource.name, project.tasks[assignment.task].label()));
  }
}

/// By resource, and there by task.
std::vector<std::vector<Need>> needs_of(const Network& network) {
  const Project& project = network.project();
  std::vector<std::vector<Need>> all(project.resources.size());
  const Lists<Holding> holdings = holdings_of(project);
  for (const Holding& holding : holdings.all()) {
    if (network.activity(holding.task).status == Status::complete) continue;
    // A pass may run with other durations, so the stretch is cut to the work only when it is booked.
    const Stretch left = remaining_part(holding.stretch, project.tasks[holding.task], Stretch::open_end);
    if (!left.is_empty()) all[holding.resource].push_back({holding.task, {none, holding.units, left}});
  }
  return all;
}

Pool pool_of(const Project& project, Index resource, Instant earliest) {
  const std::vector<CapacityStep>& steps = project.resources[resource].capacity;
  Pool pool{resource, {{long_ago, steps.empty() ? std::numeric_limits<Units>::max() : 0}}};
  for (const CapacityStep& step : steps) {
    if (step.from > earliest) pool.supply.push_back({step.from});
    pool.supply.back().units = available_units(step.units);
  }
  pool.peak = std::ranges::max(pool.supply, {}, &Supply::units).units;
  return pool;
}

bool is_ample(const Pool& pool, const std::vector<Need>& needs) {
  Units total = 0;
  for (const Need& need : needs) total += need.demand.units;
  return total <= std::ranges::min(pool.supply, {}, &Supply::units).units;
}

/// A task that needs more than there ever is takes all of it, so that the rest can still be levelled.
void cut_to_peak(const Network& network, const Pool& pool, std::vector<Need>& needs, Diagnostics& warnings) {
  const Project& project = network.project();
  Index named = none;
  for (Need& need : needs) {
    if (need.demand.units <= pool.peak) continue;
    if (!need.demand.within(network.activity(need.task).remaining).is_empty() &&
        std::exchange(named, need.task) != need.task) {
      warnings.warn("need_above_capacity", "a task needs more of a resource than there ever is",
                    fmt::format("{} needs {:g} of {}, which has {:g}", project.tasks[need.task].label(),
                                static_cast<double>(need.demand.units) / one_unit,
                                project.resources[pool.resource].name, static_cast<double>(pool.peak) / one_unit));
    }
    need.demand.units = pool.peak;
  }
  if (pool.peak == 0) needs.clear();
}

}  // namespace

const WorkCalendar* SameHours::operator()(const WorkCalendar* calendar) {
  const auto [entry, is_new] = known_.try_emplace(calendar, calendar);
  if (!is_new) return entry->second;
  for (const WorkCalendar* other : distinct_) {
    if (other->has_hours_of(*calendar)) return entry->second = other;
  }
  return distinct_.emplace_back(calendar);
}

Demands::Demands(const Network& network, Instant earliest, PoolsOf scope) {
  warn_of_spans(network, warnings);
  std::vector<std::vector<Need>> by_resource = needs_of(network);
  std::vector<Need> kept;
  SameHours same_hours;
  for (Index resource = 0; resource < by_resource.size(); ++resource) {
    std::vector<Need>& needs = by_resource[resource];
    Pool pool = pool_of(network.project(), resource, earliest);
    if (scope == PoolsOf::scarce_resources) {
      cut_to_peak(network, pool, needs, warnings);
      if (is_ample(pool, needs)) continue;
    }
    pool.first_lane = count_of(lanes);
    for (Need& need : needs) {
      const WorkCalendar* calendar = same_hours(network.activity(need.task).calendar);
      const auto lane = std::ranges::find(lanes.begin() + pool.first_lane, lanes.end(), calendar, &Lane::calendar);
      need.demand.lane = static_cast<Index>(lane - lanes.begin());
      if (lane == lanes.end()) lanes.push_back({count_of(pools), calendar});
      kept.push_back(need);
    }
    pool.lanes = count_of(lanes) - pool.first_lane;
    if (pool.lanes > 0) pools.push_back(std::move(pool));
  }

  const Lists<Need> by_node(kept, network.node_count(), [](const Need& need) { return need.task; });
  for (Node node = 0; node < network.node_count(); ++node) {
    kept.assign(by_node[node].begin(), by_node[node].end());
    std::ranges::sort(kept, {}, [](const Need& need) {
      return std::tuple(need.demand.stretch.from, need.demand.stretch.to, need.demand.lane);
    });
    for (const Need& need : kept) of.add(need.demand);
    of.close();
  }
}

}  // namespace ifcplan::levelling
