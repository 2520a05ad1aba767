#include "engine/levelling/exact.hpp"

#include <algorithm>
#include <utility>

#include "engine/usage_sweep.hpp"

namespace ifcplan::levelling {
namespace {

constexpr Index most_waiting_tasks = 12;
constexpr Index most_nodes = 100;
constexpr int most_depth = 300;

/// One of these tasks must start at `over.finish` or later, as none can finish sooner than it does.
struct Conflict {
  Span over{far_future, far_future};
  std::vector<Index> tasks;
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
    if (conflict.tasks.empty()) return keep(score);

    // Once a task's waiting has been explored, the other branches need not try it again.
    const std::vector<Instant> bars = barred_from_;
    for (const Index task : conflict.tasks) {
      const Instant release = std::exchange(releases_[task], conflict.over.finish);
      if (conflict.over.finish < barred_from_[task]) explore(depth + 1);
      releases_[task] = release;
      barred_from_[task] = std::min(barred_from_[task], conflict.over.finish);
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
        uses_[lane.pool].push_back({task, pass_.dates(task), lane.calendar, demand.units});
      }
    }
    Conflict first;
    for (Index pool = 0; pool < uses_.size(); ++pool) find_earlier_conflict(pool, first);
    std::ranges::stable_sort(first.tasks, std::greater{},
                             [&](Index task) { return problem_.unlevelled.tasks[task].late_start; });
    return first;
  }

  void find_earlier_conflict(Index pool, Conflict& first) const {
    UsageSweep sweep(problem_.network.project().resources[problem_.demands.pools[pool].resource], uses_[pool]);
    while (sweep.advance() && sweep.span().start < first.over.start) {
      if (sweep.total() <= sweep.capacity()) continue;
      // The last piece asks the most of the task that waits.
      const std::vector<UsagePiece>& pieces = sweep.pieces(sweep.span());
      for (auto piece = pieces.rbegin(); piece != pieces.rend(); ++piece) {
        if (piece->units <= sweep.capacity()) continue;
        std::vector<Index> tasks = sweep.tasks_at(piece->span.start, most_nodes);
        std::erase_if(tasks, [&](Index task) { return !problem_.can_wait[task]; });
        if (tasks.empty()) continue;
        first = {{sweep.span().start, piece->span.finish}, std::move(tasks)};
        return;
      }
    }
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
