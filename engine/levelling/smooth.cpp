#include <algorithm>
#include <cmath>
#include <limits>

#include "base/workers.hpp"
#include "engine/levelling/budget.hpp"
#include "engine/levelling/calendar_placer.hpp"
#include "engine/levelling/level.hpp"
#include "engine/levelling/usage_board.hpp"
#include "engine/order_from_dates.hpp"

namespace ifcplan {
namespace {

using namespace levelling;

constexpr std::int64_t least_smoothing_effort = 20;
constexpr Index chains_per_round = 2;
/// Past this many sweeps for each task, several short chains find more than one long one.
constexpr double sweeps_per_task = 20;
constexpr double first_noise = 10;

struct Smoothed {
  double squares = std::numeric_limits<double>::infinity();
  std::vector<Instant> starts;
  std::int64_t sweeps = 0;
};

/// What moving a usual task by one step can change in the squares.
double usual_gain(const Problem& problem, const Timeline& timeline) {
  double squares = 0;
  double tasks = 0;
  for (const Node node : problem.nodes) {
    if (!problem.holds(problem.early, node)) continue;
    for (const Demand& demand : problem.demands.of[node]) {
      const double units = static_cast<double>(demand.units) / one_unit;
      squares +=
          units * units *
          std::sqrt(static_cast<double>(problem.early.work(node).seconds) * static_cast<double>(timeline.step.seconds));
    }
    ++tasks;
  }
  return squares / std::max(tasks, 1.0);
}

/// Annealing: sweep after sweep, each task moves within the room that its neighbours leave, with less and less noise.
class Chain {
 public:
  Chain(const Problem& problem, const Timeline& timeline, const Schedule& from, Instant limit, Random random)
      : problem_(problem),
        limit_(limit),
        gain_(usual_gain(problem, timeline)),
        random_(random),
        board_(problem, timeline),
        forward_(problem.early),
        backward_(problem.network, problem.early),
        dates_(from.tasks.size()),
        latest_(from.tasks.size()) {
    for (Index task = 0; task < dates_.size(); ++task) {
      dates_[task] = {from.tasks[task].resume, from.tasks[task].finish};
      if (problem.holds(problem.early, task)) board_.book(task, position(task, dates_[task].start), 1);
    }
  }

  Smoothed run(std::int64_t sweeps, const Budget& budget, const std::function<void()>& after_sweep) {
    Smoothed best;
    for (; best.sweeps < sweeps && budget.time_share() < 1; ++best.sweeps) {
      const double left = std::min(1 - static_cast<double>(best.sweeps + 1) / static_cast<double>(sweeps),
                                   4 * (1 - budget.time_share()));
      find_latest_starts();
      move_tasks(first_noise * gain_ * left * left);
      after_sweep();
      if (board_.squares() >= best.squares || problem_.finish(forward_) > limit_) continue;
      best.squares = board_.squares();
      best.starts.clear();
      for (const Span& dates : dates_) best.starts.push_back(dates.start);
    }
    return best;
  }

 private:
  [[nodiscard]] Tick position(Index task, Instant time) const { return problem_.calendar(task).position(time).seconds; }

  /// Tasks that use resources stay where they are, and all others give way.
  void find_latest_starts() {
    begin_late_pass(problem_, backward_, limit_);
    for (auto node = problem_.nodes.rbegin(); node != problem_.nodes.rend(); ++node) {
      backward_.place(*node, limit_);
      if (!problem_.holds(problem_.early, *node)) continue;
      latest_[*node] = position(*node, backward_.dates(*node).start);
      backward_.offer(*node, dates_[*node]);
    }
  }

  void move_tasks(double noise) {
    for (const Node node : problem_.nodes) {
      forward_.place(node);
      if (problem_.holds(problem_.early, node)) move(node, noise);
    }
    for (const Node node : problem_.followers) forward_.place(node);
  }

  void move(Index task, double noise) {
    const Tick earliest = position(task, forward_.dates(task).start);
    const Tick old = position(task, dates_[task].start);
    Tick start = problem_.can_wait[task] ? std::max(old, earliest) : earliest;
    const Tick latest = problem_.can_wait[task] ? std::max(start, latest_[task]) : earliest;
    if (start != old || latest > earliest) {
      board_.book(task, old, -1);
      start = board_.best_start(task, start, {earliest, latest}, noise, random_);
      board_.book(task, start, 1);
    }
    if (start > earliest) forward_.place(task, WorkTime{start - earliest});
    dates_[task] = forward_.dates(task);
  }

  const Problem& problem_;
  Instant limit_;
  double gain_;
  Random random_;
  UsageBoard board_;
  ForwardPass forward_;
  BackwardPass backward_;
  std::vector<Span> dates_;
  std::vector<Tick> latest_;
};

std::vector<bool> overloaded_resources(const Project& project, const std::vector<Overload>& overloads) {
  std::vector<bool> overloaded(project.resources.size());
  for (const Overload& overload : overloads) overloaded[overload.resource] = true;
  return overloaded;
}

double total_squares(const Project& project, const Schedule& schedule) {
  double squares = 0;
  for (const UsageTotal& total : usage_totals(project, schedule)) squares += total.squares;
  return squares;
}

Smoothed anneal(const Problem& problem, const Levelling& from, Instant limit, const LevellingOptions& options,
                Budget& budget) {
  const Project& project = problem.network.project();
  const std::vector<bool> overloaded = overloaded_resources(project, from.overloads);
  std::vector<bool> guarded;
  for (const Pool& pool : problem.demands.pools) {
    guarded.push_back(!overloaded[pool.resource] && !project.resources[pool.resource].capacity.empty());
  }
  const Timeline timeline(problem, limit, guarded);
  Workers workers(options.threads);
  const auto needs = static_cast<double>(problem.demands.of.all().size());
  budget.plan(300.0 * problem.network.node_count() + 250 * needs,
              std::max<std::size_t>(problem.own_activities.size(), 60), workers.count(), least_smoothing_effort);

  const auto sweeps = static_cast<std::int64_t>(
      std::clamp(budget.expected() / chains_per_round, 1.0, sweeps_per_task * problem.size()));
  Smoothed best;
  for (std::uint64_t made = 0; budget.left() >= sweeps;) {
    constexpr std::int64_t most_chains = 16;
    std::vector<Smoothed> found(std::min(budget.left() / sweeps, most_chains));
    std::atomic<std::int64_t> pending = 0;
    workers.run(count_of(found), [&](Index item, Index worker) {
      const auto after_sweep = [&] {
        ++pending;
        if (worker == 0) budget.report(limit, pending);
      };
      found[item] = Chain(problem, timeline, from.schedule, limit, Random(options.seed, made + item))
                        .run(sweeps, budget, after_sweep);
    });
    made += found.size();
    for (Smoothed& one : found) {
      budget.spend(one.sweeps);
      if (one.squares < best.squares) best = std::move(one);
    }
  }
  return best;
}

/// The search works in whole cells, so the exact usage has the last word.
void keep_if_smoother(const Problem& problem, const std::vector<WorkTime>& delays, Levelling& result) {
  const Project& project = problem.network.project();
  LevelledOrder order = order_from_delays(problem.network, problem.unlevelled, delays);
  Schedule dates = schedule(problem.network, order);
  std::vector<Overload> overloads = find_overloads(project, dates);
  const std::vector<bool> overloaded = overloaded_resources(project, result.overloads);
  if (std::ranges::any_of(overloads, [&](const Overload& overload) { return !overloaded[overload.resource]; })) return;
  if (total_squares(project, dates) >= total_squares(project, result.schedule) * (1 - 1e-12)) return;
  result.order = std::move(order);
  result.schedule = std::move(dates);
  result.overloads = std::move(overloads);
}

}  // namespace

Levelling smooth(const Project& project, const LevellingOptions& options) {
  Budget budget(options);
  const Network network(project);
  const Problem problem(network, PoolsOf::all_resources);
  const Schedule stored = schedule(network);
  Levelling result{.finish_before = stored.finish,
                   .earliest_possible_finish = problem.unlevelled.finish,
                   .seed = options.seed,
                   .smoothed = true};
  const Instant limit = std::max(project.finish_by.value_or(stored.finish), problem.unlevelled.finish);
  result.schedule = stored.finish <= limit ? stored : problem.unlevelled;
  if (stored.finish <= limit) result.order = levelled_order_of(project);
  result.overloads = find_overloads(project, result.schedule);

  if (problem.size() > 0 && problem.earliest < limit) {
    const Smoothed best = anneal(problem, result, limit, options, budget);
    if (!best.starts.empty()) keep_if_smoother(problem, problem.delays_for(best.starts), result);
  }
  result.schedule.warnings.add(problem.demands.warnings);
  result.schedules = budget.spent();
  result.interrupted = budget.interrupted();
  return result;
}

}  // namespace ifcplan
