#include "engine/levelling/exact.hpp"

#include <algorithm>
#include <utility>

#include "engine/link_rule.hpp"
#include "engine/usage_sweep.hpp"

namespace ifcplan::levelling {
namespace {

constexpr Index most_waiting_tasks = 12;
constexpr Index most_nodes = 100;
constexpr int most_depth = 300;

/// A task, and its first start that puts a piece of it past a conflict.
struct Yielding {
  Index task = none;
  Instant release;
};

/// Pieces that together overload a pool. None can end sooner than it does, so one must start after the others' first
/// end.
struct Conflict {
  Instant from = far_future;
  std::vector<Yielding> ways_out;
};

class BranchAndBound {
 public:
  BranchAndBound(const Problem& problem, Score to_beat, Budget& budget, double share)
      : problem_(problem),
        budget_(budget),
        share_(share),
        pass_(problem.early),
        releases_(problem.releases),
        barred_from_(releases_.size(), far_future),
        uses_(problem.demands.pools.size()),
        result_{to_beat, {}, true} {}

  ExactResult run() {
    explore(0);
    return std::move(result_);
  }

 private:
  void explore(int depth) {
    if (depth > most_depth || budget_.left(share_) == 0) {
      result_.proven = false;
      return;
    }
    budget_.spend(1);
    const Score score = place();
    if (score >= result_.score) return;
    const Conflict conflict = first_conflict();
    if (conflict.ways_out.empty()) return keep(score);

    // Once a task's waiting has been explored, the other branches need not try it again.
    const std::vector<Instant> bars = barred_from_;
    for (const auto [task, release] : conflict.ways_out) {
      const Instant before = std::exchange(releases_[task], release);
      if (release < barred_from_[task]) explore(depth + 1);
      releases_[task] = before;
      barred_from_[task] = std::min(barred_from_[task], release);
    }
    barred_from_ = bars;
  }

  Score place() {
    try {
      pass_.run({.releases = releases_, .levelled = true});
    } catch (const TimeError&) {
      return no_score;
    }
    for (const Node node : problem_.nodes) {
      if (problem_.can_wait[node] && pass_.dates(node).start >= barred_from_[node]) return no_score;
    }
    return {0, problem_.lateness(pass_).seconds, pass_.finish().seconds};
  }

  void keep(Score score) {
    result_.score = score;
    result_.starts = releases_;
    for (const Index task : problem_.own_activities) result_.starts[task] = pass_.dates(task).start;
  }

  Conflict first_conflict() {
    const Demands& demands = problem_.demands;
    for (std::vector<ResourceUse>& uses : uses_) uses.clear();
    for (Index task = 0; task < releases_.size(); ++task) {
      if (!problem_.holds(pass_, task)) continue;
      for (const Demand& demand : demands.of[task]) {
        const Lane& lane = demands.lanes[demand.lane];
        const Stretch piece = demand.within(pass_.work(task));
        if (piece.is_empty()) continue;
        const WorkTime from = lane.calendar->position(pass_.dates(task).start) + piece.from;
        uses_[lane.pool].push_back(
            {task, dates_at(*lane.calendar, from, piece.to - piece.from), lane.calendar, demand.units});
      }
    }
    Conflict first;
    for (Index pool = 0; pool < uses_.size(); ++pool) find_earlier_conflict(pool, first);
    std::ranges::stable_sort(first.ways_out, std::greater{},
                             [&](const Yielding& way) { return problem_.unlevelled.tasks[way.task].late_start; });
    return first;
  }

  void find_earlier_conflict(Index pool, Conflict& first) const {
    UsageSweep sweep(problem_.network.project().resources[problem_.demands.pools[pool].resource], uses_[pool]);
    while (sweep.advance() && sweep.span().start < first.from) {
      if (sweep.total() <= sweep.capacity()) continue;
      // The last piece asks the most of the task that waits.
      const std::vector<UsagePiece>& pieces = sweep.pieces(sweep.span());
      for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
        if (piece->units <= sweep.capacity()) continue;
        std::vector<Yielding> ways = ways_out(pool, piece->span);
        if (ways.empty()) continue;
        first = {sweep.span().start, std::move(ways)};
        return;
      }
    }
  }

  [[nodiscard]] std::vector<Yielding> ways_out(Index pool, Span over) const {
    std::vector<Yielding> ways;
    for (const ResourceUse& use : uses_[pool]) {
      if (!problem_.can_wait[use.task] || use.span.start > over.start || use.span.finish <= over.start ||
          !use.calendar->works_at(over.start)) {
        continue;
      }
      const WorkTime offset = use.calendar->work_between(pass_.dates(use.task).start, use.span.start);
      ways.push_back({use.task, use.calendar->add(over.finish, -offset)});
    }
    return ways;
  }

  const Problem& problem_;
  Budget& budget_;
  double share_;
  ForwardPass pass_;
  std::vector<Instant> releases_;
  std::vector<Instant> barred_from_;  // by task: it starts before this
  std::vector<std::vector<ResourceUse>> uses_;
  ExactResult result_;
};

}  // namespace

bool is_tiny(const Problem& problem) {
  return problem.network.node_count() <= most_nodes && std::ranges::count(problem.can_wait, true) <= most_waiting_tasks;
}

ExactResult search_exactly(const Problem& problem, Score to_beat, Budget& budget, double share) {
  // With a task that finds no room there may be no schedule, and so no end to the branches.
  if (to_beat.faults > 0) return {to_beat};
  for (Job job = 0; job < problem.size(); ++job) {
    // Its conflicts could also be ended by delaying a predecessor, which no branch tries.
    if (problem.is_rigid(job)) return {to_beat};
  }
  return BranchAndBound(problem, to_beat, budget, share).run();
}

}  // namespace ifcplan::levelling
