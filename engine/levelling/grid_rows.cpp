#include "engine/levelling/grid_rows.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>

namespace ifcplan::levelling {
namespace {

/// What all needs of each pool are multiples of. If that makes too many portions, then something that thirds, tenths
/// and the like still are.
std::vector<Units> portions_of(const Logic& logic) {
  const Demands& demands = logic.problem.demands;
  std::vector<Units> portions(demands.pools.size());
  for (Job job = 0; job < logic.problem.size(); ++job) {
    for (const Demand& demand : logic.demands(job)) {
      Units& portion = portions[demands.lanes[demand.lane].pool];
      portion = std::gcd(portion, demand.units);
    }
  }
  for (Index pool = 0; pool < portions.size(); ++pool) {
    Units& portion = portions[pool];
    const Units least = divide_up(demands.pools[pool].peak, std::numeric_limits<Portions>::max());
    if (portion == 0) portion = demands.pools[pool].peak;
    if (portion >= least) continue;
    portion = least > one_unit ? divide_up(least, one_unit) * one_unit : least;
    while (portion < one_unit && one_unit % portion != 0) ++portion;
  }
  return portions;
}

/// Calls `visit` with each step of a lane's profile and the cells that it touches.
template <class Visit>
void for_each_step(const Profile& profile, const Scale& scale, Visit visit) {
  const std::vector<Profile::Step>& steps = profile.steps();
  for (std::size_t at = 0; at + 1 < steps.size(); ++at) {
    const Cell first = std::max(scale.lead_in, scale.edge_before(steps[at].from - scale.ruler->zero()));
    const Cell end = std::min(scale.cells, scale.edge_after(steps[at + 1].from - scale.ruler->zero()));
    if (first < end) visit(steps[at], first, end);
  }
}

}  // namespace

GridRows::Overlap overlap_of(const Scale& own, const Scale& other) {
  GridRows::Overlap overlap;
  for (Cell edge = 0; edge <= own.cells; ++edge) {
    overlap.firsts.push_back(std::clamp(other.edge_before(other.ruler->position(own.start_at(edge))), 0, other.cells));
    overlap.ends.push_back(std::clamp(other.edge_after(other.ruler->position(own.finish_at(edge))), 0, other.cells));
  }
  for (Cell cell = 0; cell < other.cells; ++cell) {
    // Both may pause within the cell, and one may work only in the other's pauses.
    Instant time = other.start_at(cell);
    const Instant end = other.finish_at(cell + 1);
    for (Instant before = long_ago; time < end && time != before;) {
      before = time;
      time = other.ruler->start_at(other.ruler->position(own.ruler->start_at(own.ruler->position(time))));
    }
    overlap.worked.push_back(time < end);
  }
  return overlap;
}

GridRows::GridRows(const Grid& cells, const Bookings& settled) : grid(&cells), portions(portions_of(*cells.logic)) {
  const Demands& demands = grid->logic->problem.demands;
  std::map<std::pair<Index, Index>, Overlap> overlaps;
  for (Index lane = 0; lane < demands.lanes.size(); ++lane) {
    const Pool& pool = demands.pools[demands.lanes[lane].pool];
    const Scale& scale = grid->scales[grid->lane_scales[lane]];
    // A late pass only suggests an order, and finds the peak capacity before the project.
    std::vector<Units> left(scale.cells, pool.peak);
    for_each_step(settled.profile(lane), scale, [&](const Profile::Step& step, Cell first, Cell end) {
      for (Cell cell = first; cell < end; ++cell) left[cell] = std::min(left[cell], step.free);
    });
    for (Index other = pool.first_lane; other < pool.first_lane + pool.lanes; ++other) {
      const Scale& theirs = grid->scales[grid->lane_scales[other]];
      for_each_step(settled.profile(other), theirs, [&](const Profile::Step& step, Cell first, Cell end) {
        if (other == lane || step.load == 0) return;
        Overlap& overlap = overlaps[{grid->lane_scales[other], grid->lane_scales[lane]}];
        if (overlap.firsts.empty()) overlap = overlap_of(theirs, scale);
        for (Cell cell = overlap.firsts[first]; cell < overlap.ends[end]; ++cell) {
          left[cell] -= overlap.worked[cell] ? step.load : 0;
        }
      });
    }
    const Units portion = portions[demands.lanes[lane].pool];
    std::vector<Portions>& row = free.emplace_back();
    for (const Units units : left) row.push_back(static_cast<Portions>(std::max<Units>(0, units) / portion));
    most = std::max(most, static_cast<Portions>(pool.peak / portion));
  }
}

std::size_t GridRows::rows_at_once() const {
  Index users = 0;
  Index with_more = 0;
  for (Job job = 0; job < grid->logic->problem.size(); ++job) {
    users += grid->logic->demands(job).empty() ? 0 : 1;
    with_more += grid->logic->demands(job).size() > 2 ? 1 : 0;
  }
  return with_more * 10 <= users ? 2 : 4;
}

GridRows::Piece GridRows::piece(Index item, const Demand& demand) const {
  const Logic& logic = *grid->logic;
  const Stretch stretch = demand.within(WorkTime{logic.items[item].length});
  if (stretch.is_empty()) return {};
  const Scale& scale = grid->scale(item);
  const Index pool = logic.problem.demands.lanes[demand.lane].pool;
  const Units peak = logic.problem.demands.pools[pool].peak / portions[pool];
  return {static_cast<Cell>(stretch.from.seconds / scale.size), scale.cells_for(stretch.to.seconds),
          static_cast<Portions>(std::min(divide_up(demand.units, portions[pool]), peak))};
}

}  // namespace ifcplan::levelling
