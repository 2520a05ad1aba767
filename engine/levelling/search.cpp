#include "engine/levelling/search.hpp"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

namespace ifcplan::levelling {
namespace {

constexpr std::int64_t passes_per_child = 3;  // at most
constexpr Index children_per_member = 2;
constexpr int shifts_per_child = 2;
/// Members must differ by this share of what the first plans do. The share falls to nothing as the budget is spent.
constexpr double first_spacing = 0.8;

/// A larger population finds more, but only if there are the generations for it to settle. It shrinks as it does.
Index population_size(double schedules, Index jobs, double progress) {
  const double usual = std::min(std::sqrt(schedules / jobs), 120.0);
  return static_cast<Index>(std::max(2.0, usual * (1.6 - progress)));
}

/// The ends of the jobs, added up by rank.
void sum_ends(const Problem& problem, const Placer& placer, const std::vector<Index>& ranks, std::vector<Tick>& sums) {
  std::ranges::fill(sums, 0);
  for (Job job = 0; job < problem.size(); ++job) {
    if (problem.uses_resources(job)) sums[ranks[job]] += placer.end(job);
  }
}

}  // namespace

Search::Search(const Problem& problem, std::unique_ptr<Placer> placer, const LevellingOptions& options, Budget& budget,
               Workers& workers, std::vector<Keys> rules)
    : problem_(problem), seed_(options.seed), budget_(budget), workers_(workers), rules_(std::move(rules)) {
  states_.push_back({std::move(placer), Moves(problem)});
  while (states_.size() < workers_.count()) states_.push_back({states_.front().placer->another(), Moves(problem)});
  if (options.priority_first) forced_ranks_ = priority_ranks(problem, true);
}

void Search::make_batch(Index count, double share, const Maker& make) {
  batch_.resize(count);
  workers_.run(count, [&](Index turn, Index worker) {
    const Index item = count - 1 - turn;  // workers count down
    batch_[item].early.clear();
    if (budget_.time_share() >= share) return;
    Random random(seed_, made_ + item);
    make(states_[worker], item, random, batch_[item]);
  });
  made_ += count;
  for (WorkerState& state : states_) budget_.spend(std::exchange(state.passes, 0));
  for (const Plan& plan : batch_) {
    if (!plan.early.empty() && (plan.score < best_.score || best_.early.empty())) best_ = plan;
  }
  if (best_.score != no_score) budget_.report(Instant{best_.score.finish});
}

void Search::place(WorkerState& state, Plan& plan) const {
  if (!forced_ranks_.empty()) sort_by_rank(plan.early, forced_ranks_);
  plan.score = state.placer->place_early(plan.early);
  state.placer->turn(Direction::forward, plan.early, plan.late);
  ++state.passes;
}

void Search::justify(WorkerState& state, Plan& plan, Tick horizon) const {
  state.placer->place_late(plan.late, horizon);
  state.placer->turn(Direction::backward, plan.late, plan.early);
  ++state.passes;
  place(state, plan);
  state.placer->sketch(plan.sketch);
}

void Search::place_and_justify(WorkerState& state, Plan& plan) const {
  place(state, plan);
  const Score before = plan.score;
  std::swap(state.spare, plan.early);
  justify(state, plan, before.finish);
  // Calendars, leads and dates can make the round trip worse.
  if (plan.score <= before) return;
  std::swap(state.spare, plan.early);
  place(state, plan);
  --state.passes;
  state.placer->sketch(plan.sketch);
}

void Search::breed(WorkerState& state, Random& random, Plan& child) const {
  const auto [father, mother] = population_.parents(random);
  const Direction direction = random.coin() ? Direction::forward : Direction::backward;
  Order& order = direction == Direction::forward ? child.early : child.late;
  state.moves.cross(father->order(direction), mother->order(direction), random, order);
  for (int shift = 0; shift < shifts_per_child; ++shift) state.moves.shift_at_random(direction, order, random);
  if (direction == Direction::forward) {
    place_and_justify(state, child);
  } else {
    justify(state, child, father->score.finish);
  }
}

void Search::start_from(std::vector<Order> orders, const Order& best) {
  first_orders_ = std::move(orders);
  best_.early = best;
  best_.score = states_.front().placer->place_early(best);
}

std::vector<Order> Search::best_orders() {
  Placer& placer = *states_.front().placer;
  if (placer.place_early(best_.early) == no_score) return {best_.early};
  std::vector<Instant> starts(problem_.releases.size());
  for (Job job = 0; job < problem_.size(); ++job) {
    if (problem_.uses_resources(job)) starts[problem_.nodes[job]] = placer.start(job);
  }
  Order by_start = order_of_starts(problem_, starts);
  if (!forced_ranks_.empty()) sort_by_rank(by_start, forced_ranks_);
  return {best_.early, std::move(by_start)};
}

double Search::found_population(Index size, double share) {
  const auto count = static_cast<Index>(std::min<std::int64_t>(children_per_member * size + first_orders_.size(),
                                                               budget_.left(share) / passes_per_child));
  make_batch(count, share, [&](WorkerState& state, Index item, Random& random, Plan& plan) {
    if (item < first_orders_.size()) {
      plan.early = first_orders_[item];
    } else {
      plan.early = order_by(problem_, shaken(problem_, rules_[random.below(count_of(rules_))], random));
      if (random.coin()) put_rigid_jobs_first(problem_, plan.early);
    }
    place_and_justify(state, plan);
  });
  std::erase_if(batch_, [](const Plan& plan) { return plan.early.empty(); });
  double total = 0;
  for (std::size_t item = 1; item < batch_.size(); ++item) {
    total += static_cast<double>(distance(batch_[item - 1].sketch, batch_[item].sketch));
  }
  return batch_.size() < 2 ? 0 : total / static_cast<double>(batch_.size() - 1);
}

void Search::evolve(double share, Score goal) {
  if (best_.score <= goal) return;
  const double begin = budget_.share();
  const double schedules = budget_.expected() * (share - begin);
  if (schedules <= 0) return;
  const double spread = found_population(population_size(schedules, problem_.size(), 0), share);
  while (best_.score > goal) {
    const double progress = std::min(1.0, (budget_.share() - begin) / (share - begin));
    const Index size = population_size(schedules, problem_.size(), progress);
    population_.admit(batch_, size, 1 + std::llround(first_spacing * spread * (1 - progress)));
    const auto count = std::min<std::int64_t>(children_per_member * size, budget_.left(share) / passes_per_child);
    if (count == 0 || population_.empty()) return;
    make_batch(static_cast<Index>(count), share,
               [&](WorkerState& state, Index /*item*/, Random& random, Plan& child) { breed(state, random, child); });
  }
}

void Search::favour_priorities() {
  constexpr std::int64_t tries_per_job = 100;
  const std::vector<Index> ranks = priority_ranks(problem_, false);
  const Index lowest = std::ranges::max(ranks);
  if (lowest == 0 || best_.score == no_score) return;
  WorkerState& state = states_.front();
  std::vector<Tick> best_sums(lowest + 1, never);
  std::vector<Tick> sums(lowest + 1);
  Random random(seed_, made_++);
  for (std::int64_t tries = 0; tries < tries_per_job * problem_.size() && budget_.left() > 0; ++tries) {
    Order& order = state.spare = best_.early;
    if (tries == 1) sort_by_rank(order, priority_ranks(problem_, true));
    for (Index shifts = tries < 2 ? 0 : 1 + random.below(2); shifts > 0; --shifts) {
      const Index at = random.below(problem_.size());
      const std::int64_t steps = 1 + random.below(1 + random.below(problem_.size()));
      const bool gives_way = random.below(lowest) < ranks[order[at]];
      state.moves.shift(Direction::forward, order, at, gives_way ? steps : -steps, Moves::Drag::all_jobs);
    }
    if (!forced_ranks_.empty()) sort_by_rank(order, forced_ranks_);
    const Score score = state.placer->place_early(order);
    budget_.spend(1);
    sum_ends(problem_, *state.placer, ranks, sums);
    if (std::tie(score, sums) > std::tie(best_.score, best_sums)) continue;
    best_.score = score;
    best_.early = order;
    best_sums = sums;
  }
}

}  // namespace ifcplan::levelling
