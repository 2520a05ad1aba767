#include "engine/levelling/usage_board.hpp"

#include <algorithm>
#include <limits>
#include <numeric>

namespace ifcplan::levelling {
namespace {

constexpr Tick most_board_cells = 20'000;
constexpr Tick most_cells_per_task = 16;
/// A task looks this many cells to either side; it gets further in the next sweep.
constexpr Index sight = 96;
constexpr double per_unit_squared = 1.0 / one_unit / one_unit;

/// What all durations and early starts are multiples of, unless that is too fine to be of use.
WorkTime common_step(const Problem& problem, Instant finish) {
  Tick step = 0;
  Tick work = 0;
  Tick tasks = 0;
  Tick longest = 0;
  for (Index task = 0; task < problem.releases.size(); ++task) {
    if (!problem.holds(problem.early, task)) continue;
    const WorkCalendar& calendar = problem.calendar(task);
    step = std::gcd(std::gcd(step, problem.early.work(task).seconds),
                    calendar.work_between(problem.earliest, problem.releases[task]).seconds);
    for (const Demand& demand : problem.demands.of[task]) {
      const Stretch piece = demand.within(problem.early.work(task));
      step = std::gcd(step, std::gcd(piece.from.seconds, piece.to.seconds));
    }
    longest = std::max(longest, calendar.work_between(problem.earliest, finish).seconds);
    work += problem.early.work(task).seconds;
    ++tasks;
  }
  const Tick least =
      std::max({Tick{1}, longest / most_board_cells, work / std::max(tasks, Tick{1}) / most_cells_per_task});
  if (step >= least || (step >= seconds_per_hour && longest / step <= most_board_cells)) return WorkTime{step};
  Tick round = seconds_per_hour / 4;
  while (round < least) round *= 2;
  return WorkTime{round};
}

std::vector<Units> limits_of(const Pool& pool, const std::vector<Instant>& cuts) {
  std::vector<Units> limits;
  for (const Instant cut : cuts)
    limits.push_back((std::ranges::upper_bound(pool.supply, cut, {}, &Supply::from) - 1)->units);
  return limits;
}

}  // namespace

Index Timeline::Track::index_at(Tick position) const {
  Index first = 0;
  for (Index count = count_of(cells); count > 1; count -= count / 2) {
    first += starts[first + count / 2] <= position ? count / 2 : 0;
  }
  return first;
}

Timeline::Timeline(const Problem& problem, Instant finish, const std::vector<bool>& guarded)
    : step(common_step(problem, finish)), cuts{problem.earliest, finish} {
  const Demands& demands = problem.demands;
  for (const Lane& lane : demands.lanes) {
    track_of.push_back(static_cast<Index>(std::ranges::find(tracks, lane.calendar, &Track::calendar) - tracks.begin()));
    if (track_of.back() == tracks.size()) tracks.push_back({lane.calendar});
  }
  for (const Track& track : tracks) {
    const WorkCalendar& calendar = *track.calendar;
    for (WorkTime at = calendar.position(problem.earliest); at < calendar.position(finish); at += step) {
      cuts.push_back(calendar.start_at(at));
    }
    if (tracks.size() == 1) continue;
    for (const Span& span : calendar.working_spans({problem.earliest, finish}))
      cuts.insert(cuts.end(), {span.start, span.finish});
  }
  for (const Pool& pool : demands.pools) {
    for (const Supply& supply : pool.supply) cuts.push_back(std::clamp(supply.from, problem.earliest, finish));
  }
  std::ranges::sort(cuts);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  for (Track& track : tracks) {
    track.starts.push_back(track.calendar->position(cuts.front()).seconds);
    for (Index cell = 0; cell + 1 < cuts.size(); ++cell) {
      const Tick end = track.calendar->position(cuts[cell + 1]).seconds;
      if (end == track.starts.back()) continue;
      track.cells.push_back(cell);
      track.starts.push_back(end);
    }
  }
  for (Index pool = 0; pool < demands.pools.size(); ++pool) {
    limits.push_back(guarded[pool] ? limits_of(demands.pools[pool], cuts) : std::vector<Units>{});
  }
}

UsageBoard::UsageBoard(const Problem& problem, const Timeline& timeline)
    : problem_(&problem),
      timeline_(&timeline),
      loads_(timeline.limits.size(), std::vector<Units>(timeline.cuts.size())) {}

const Timeline::Track& UsageBoard::track(Index task) const {
  return timeline_->tracks[timeline_->track_of[problem_->demands.of[task].front().lane]];
}

void UsageBoard::book(Index task, Tick position, int sign) {
  const Timeline::Track& own = track(task);
  for (const Demand& demand : problem_->demands.of[task]) {
    const Stretch piece = demand.within(problem_->early.work(task));
    if (piece.is_empty()) continue;
    const Tick finish = std::min(position + piece.to.seconds, own.starts.back());
    Units* const loads = loads_[problem_->demands.lanes[demand.lane].pool].data();
    const Units units = sign * demand.units;
    double rise = 0;
    for (Index at = own.index_at(position + piece.from.seconds); own.starts[at] < finish; ++at) {
      Units& load = loads[own.cells[at]];
      rise += static_cast<double>(2 * load + units) * static_cast<double>(own.starts[at + 1] - own.starts[at]);
      load += units;
    }
    squares_ += rise * static_cast<double>(units) * per_unit_squared;
  }
}

void UsageBoard::price_cells(const Timeline::Track& own, std::span<const Demand> demands, Index first, Index end) {
  prices_.assign(end - first + 1, 0);
  full_.assign(end - first + 1, 0);
  for (const Demand& demand : demands) {
    const Index pool = problem_->demands.lanes[demand.lane].pool;
    const std::vector<Units>& loads = loads_[pool];
    const std::vector<Units>& limits = timeline_->limits[pool];
    const double weight = 2 * static_cast<double>(demand.units) * per_unit_squared;
    for (Index at = first; at < end; ++at) prices_[at - first] += weight * static_cast<double>(loads[own.cells[at]]);
    for (Index at = first; at < end && !limits.empty(); ++at) {
      full_[at - first + 1] += loads[own.cells[at]] + demand.units > limits[own.cells[at]] ? 1 : 0;
    }
  }
  costs_.assign(end - first + 1, 0);
  for (Index at = 0; at < end - first; ++at) {
    costs_[at + 1] =
        costs_[at] + prices_[at] * static_cast<double>(own.starts[first + at + 1] - own.starts[first + at]);
    full_[at + 1] += full_[at];
  }
}

void UsageBoard::price_starts(const Timeline::Track& own, std::span<const Demand> demands, Stretch piece) {
  const Index first = own.index_at(starts_.front().position + piece.from.seconds);
  price_cells(own, demands, first, own.index_at(starts_.back().position + piece.to.seconds - 1) + 1);
  const auto cost_before = [&](Tick position, Index at) {
    return costs_[at - first] + prices_[at - first] * static_cast<double>(position - own.starts[at]);
  };
  Index begins_in = first;
  Index ends_in = first;
  for (Start& start : starts_) {
    const Tick from = start.position + piece.from.seconds;
    const Tick to = start.position + piece.to.seconds;
    while (own.starts[begins_in + 1] <= from) ++begins_in;
    while (own.starts[ends_in + 1] < to) ++ends_in;
    start.has_room = start.has_room && full_[ends_in + 1 - first] == full_[begins_in - first];
    start.cost += cost_before(to, ends_in) - cost_before(from, begins_in);
  }
}

Tick UsageBoard::best_start(Index task, Tick current, Window window, double noise, Random& random) {
  const Timeline::Track& own = track(task);
  const Tick work = problem_->early.work(task).seconds;
  if (window.last + work > own.starts.back()) return current;
  const Index now = own.index_at(current);
  const Index first = std::max(own.index_at(window.first), now - std::min(now, sight));
  const Index last = std::min(own.index_at(window.last), now + sight);
  starts_.clear();
  for (Index at = first; at <= last; ++at) {
    starts_.push_back({std::max(own.starts[at], window.first)});
    if (at == now && current != starts_.back().position) starts_.push_back({current});
  }
  const auto demands = problem_->demands.of[task];
  for (auto from = demands.begin(), to = from; from != demands.end(); from = to) {
    while (to != demands.end() && to->stretch == from->stretch) ++to;
    const Stretch piece = from->within(WorkTime{work});
    if (!piece.is_empty()) price_starts(own, {from, to}, piece);
  }

  Tick best = current;
  double least = std::numeric_limits<double>::infinity();
  for (const Start& start : starts_) {
    if (!start.has_room && start.position != current) continue;
    const double cost = start.cost + noise * random.share();
    best = cost < least ? start.position : best;
    least = std::min(least, cost);
  }
  return best;
}

}  // namespace ifcplan::levelling
