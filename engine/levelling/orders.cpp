#include "engine/levelling/orders.hpp"

#include <algorithm>
#include <limits>
#include <queue>

namespace ifcplan::levelling {
namespace {

/// Working time where all resources work the same hours, so that weekends do not sway an order. Else the clock.
double seconds_of(const Problem& problem, Instant time) {
  return static_cast<double>(problem.common_calendar != nullptr ? problem.common_calendar->position(time).seconds
                                                                : time.seconds);
}

double length_of(const Problem& problem, Job job) {
  if (!problem.uses_resources(job)) return 0;
  const Span dates = problem.early.dates(problem.nodes[job]);
  return seconds_of(problem, dates.finish) - seconds_of(problem, dates.start);
}

/// For each job, the time for which it would fill its resources alone; the busiest resources count the most.
std::vector<double> resource_weights(const Problem& problem) {
  const Demands& demands = problem.demands;
  const auto filled = [&](Job job, const Demand& demand) {
    const Units peak = demands.pools[demands.lanes[demand.lane].pool].peak;
    const WorkTime work = problem.early.work(problem.nodes[job]);
    const Stretch piece = demand.within(work);
    if (piece.is_empty()) return 0.0;
    const double part = static_cast<double>((piece.to - piece.from).seconds) / static_cast<double>(work.seconds);
    return part * length_of(problem, job) * static_cast<double>(demand.units) / static_cast<double>(peak);
  };
  std::vector<double> busy(demands.pools.size());
  double busiest = 1;
  for (Job job = 0; job < problem.size(); ++job) {
    for (const Demand& demand : demands.of[problem.nodes[job]]) {
      busiest = std::max(busiest, busy[demands.lanes[demand.lane].pool] += filled(job, demand));
    }
  }
  std::vector<double> weights(problem.size());
  for (Job job = 0; job < problem.size(); ++job) {
    for (const Demand& demand : demands.of[problem.nodes[job]]) {
      const double share = busy[demands.lanes[demand.lane].pool] / busiest;
      weights[job] += filled(job, demand) * share * share;
    }
  }
  return weights;
}

/// The heaviest chain of resource work from each job on, negated.
Keys heaviest_chains(const Problem& problem) {
  Keys keys = resource_weights(problem);
  for (Job job = problem.size(); job-- > 0;) {
    double after = 0;
    for (const Job next : problem.successors[job]) after = std::min(after, keys[next]);
    keys[job] = after - keys[job];
  }
  return keys;
}

void inherit_ranks(const Problem& problem, std::vector<Index>& ranks) {
  for (Job job = problem.size(); job-- > 0;) {
    for (const Job next : problem.successors[job]) ranks[job] = std::min(ranks[job], ranks[next]);
  }
}

}  // namespace

Order order_by(const Problem& problem, const Keys& keys) {
  using Entry = std::pair<double, Job>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> ready;
  const auto offer = [&](Job job) {
    ready.emplace(problem.uses_resources(job) ? keys[job] : std::numeric_limits<double>::lowest(), job);
  };
  std::vector<Index> waiting(problem.size());
  for (Job job = 0; job < problem.size(); ++job) {
    waiting[job] = count_of(problem.predecessors[job]);
    if (waiting[job] == 0) offer(job);
  }
  Order order;
  order.reserve(problem.size());
  while (!ready.empty()) {
    order.push_back(ready.top().second);
    ready.pop();
    for (const Job next : problem.successors[order.back()]) {
      if (--waiting[next] == 0) offer(next);
    }
  }
  return order;
}

Order order_of_starts(const Problem& problem, const std::vector<Instant>& starts) {
  Keys keys(problem.size());
  for (Job job = problem.size(); job-- > 0;) {
    const Node node = problem.nodes[job];
    keys[job] =
        static_cast<double>((problem.uses_resources(job) && node < starts.size() ? starts[node] : far_future).seconds);
    // With a lead a successor can start first, and it must not fall behind the tasks that start in between.
    for (const Job next : problem.successors[job]) keys[job] = std::min(keys[job], keys[next]);
  }
  return order_by(problem, keys);
}

std::vector<Keys> priority_rules(const Problem& problem) {
  std::vector<Keys> rules(4, Keys(problem.size()));
  const double origin = seconds_of(problem, problem.earliest);
  for (Job job = 0; job < problem.size(); ++job) {
    if (!problem.uses_resources(job)) continue;
    const TaskDates& dates = problem.unlevelled.tasks[problem.nodes[job]];
    const double early = seconds_of(problem, dates.early_start) - origin;
    const double late = seconds_of(problem, dates.late_start) - origin;
    rules[0][job] = late;
    rules[1][job] = late + length_of(problem, job);
    rules[2][job] = (early + late) / 2;
    rules[3][job] = late - early;
  }
  rules.push_back(heaviest_chains(problem));
  return rules;
}

Keys shaken(const Problem& problem, Keys keys, Random& random) {
  constexpr double most_durations = 10;
  double total = 0;
  for (Job job = 0; job < problem.size(); ++job) total += length_of(problem, job);
  const double noise = random.share() * most_durations * total / problem.size();
  for (double& key : keys) key += noise * random.share();
  return keys;
}

std::vector<Index> priority_ranks(const Problem& problem, bool inherit) {
  const auto priority = [&](Job job) { return problem.network.project().tasks[problem.nodes[job]].priority; };
  std::vector<int> levels;
  for (Job job = 0; job < problem.size(); ++job) {
    if (problem.uses_resources(job)) levels.push_back(priority(job));
  }
  std::ranges::sort(levels, std::greater{});
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  std::vector<Index> ranks(problem.size(), std::max(count_of(levels), Index{1}) - 1);
  for (Job job = 0; job < problem.size(); ++job) {
    if (!problem.uses_resources(job)) continue;
    ranks[job] = static_cast<Index>(std::ranges::lower_bound(levels, priority(job), std::greater{}) - levels.begin());
  }
  if (inherit) inherit_ranks(problem, ranks);
  return ranks;
}

void sort_by_rank(Order& order, const std::vector<Index>& ranks) {
  std::ranges::stable_sort(order, {}, [&](Job job) { return ranks[job]; });
}

void put_rigid_jobs_first(const Problem& problem, Order& order) {
  std::vector<Index> ranks(problem.size());
  for (Job job = 0; job < problem.size(); ++job) ranks[job] = problem.is_rigid(job) ? 0 : 1;
  if (std::ranges::find(ranks, 0) == ranks.end()) return;
  inherit_ranks(problem, ranks);
  sort_by_rank(order, ranks);
}

}  // namespace ifcplan::levelling
