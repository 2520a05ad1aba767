#include "engine/levelling/cell_size.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <set>

namespace ifcplan::levelling {
namespace {

/// Of a task of usual length.
constexpr Tick few_cells_of_a_task = 16;
constexpr Tick most_cells_of_a_task = 128;
constexpr Tick most_cells_of_a_lane = Tick{1} << 21;
/// The share that rounding up to whole cells may add to the work, and to the length of the project.
constexpr double slight_loss = 0.004;
constexpr std::array round_minutes{1440, 720, 600, 540, 480, 450, 360, 300, 240, 180, 120, 60, 30, 15, 5, 1};

/// The working times, on the calendars of the lanes, that had better be whole cells.
struct WholeTimes {
  std::vector<Tick> lengths;
  std::vector<Tick> positions;
  Tick alignment = 0;  // cells of this size are the same stretches of time on all calendars of a pool
  Tick work = 0;
  Tick tasks = 0;
};

/// Cells of two calendars coincide if they are in step wherever both work, and one's shifts never cut the other's
/// cells. Saturdays on one of them allow cells of a day. Eight hours beside ten allow only two hours.
Tick alignment_of(const Ruler& own, const Ruler& other, Span window) {
  const auto works_at = [&](Instant time) { return own.start_at(own.position(time)) == time; };
  Tick size = 0;
  for (const Span& shift : other.calendar().working_spans(window)) {
    if (works_at(shift.start)) {
      size = std::gcd(size, own.position(shift.start) - other.position(shift.start));
      if (works_at(shift.start - ElapsedTime{1})) size = std::gcd(size, own.position(shift.start));
    }
    if (shift.finish < window.finish && works_at(shift.finish)) size = std::gcd(size, own.position(shift.finish));
  }
  return size;
}

Tick alignment_of(const Logic& logic) {
  std::set<std::pair<Index, Index>> pairs;
  for (const Pool& pool : logic.problem.demands.pools) {
    const auto rulers = std::span(logic.lane_rulers).subspan(pool.first_lane, pool.lanes);
    for (const Index own : rulers) {
      for (const Index other : rulers) pairs.emplace(own, other);
    }
  }
  Tick size = 0;
  for (const auto& [own, other] : pairs) {
    if (own != other) size = std::gcd(size, alignment_of(logic.rulers[own], logic.rulers[other], logic.window));
  }
  return size;
}

WholeTimes whole_times(const Logic& logic, const Bookings& settled) {
  WholeTimes times{.alignment = alignment_of(logic)};
  for (Job job = 0; job < logic.problem.size(); ++job) {
    const Logic::Item& item = logic.items[job];
    if (logic.demands(job).empty()) continue;
    times.work += item.length;
    ++times.tasks;
    times.lengths.push_back(item.length);
    times.positions.push_back(item.head);
    for (const Demand& demand : logic.demands(job)) {
      const Stretch piece = demand.within(WorkTime{item.length});
      if (piece.is_empty() || demand.stretch == Stretch{}) continue;
      times.lengths.insert(times.lengths.end(), {piece.from.seconds, piece.to.seconds});
    }
    // A link that binds nothing by logic alone may do so once its predecessor has waited.
    for (const Logic::Arc& arc : logic.into[job]) {
      const Logic::Item& from = logic.items[arc.from];
      const Tick bound = logic.earliest(arc, from.head + (arc.from_start ? 0 : from.length));
      times.positions.push_back(std::max<Tick>(bound, 0));
    }
  }
  for (Index lane = 0; lane < logic.lane_rulers.size(); ++lane) {
    const Ruler& ruler = logic.rulers[logic.lane_rulers[lane]];
    for (const Profile::Step& step : settled.profile(lane).steps()) {
      const Tick position = step.from - ruler.zero();
      if (position > 0 && position < ruler.length()) times.positions.push_back(position);
    }
  }
  return times;
}

bool adds_little_work(const WholeTimes& times, Tick size) {
  Tick added = 0;
  for (const Tick length : times.lengths) added += divide_up(length, size) * size - length;
  return static_cast<double>(added) <= slight_loss * static_cast<double>(times.work);
}

/// An hour that is lost at each of a hundred links in a row would make that chain look longer than it is.
bool adds_little_to_chains(const Logic& logic, Tick size) {
  std::vector<Tick> starts(logic.items.size());
  std::vector<Tick> ends(logic.items.size());
  for (const Index index : logic.order) {
    const Logic::Item& item = logic.items[index];
    const bool is_rounded = !logic.demands(index).empty();
    Tick start = item.head;
    for (const Logic::Arc& arc : logic.into[index]) {
      if (item.kind == Logic::Kind::first_start) break;
      start = std::max(
          start, logic.earliest(arc, (arc.from_start ? starts : ends)[arc.from]) - (arc.to_start ? 0 : item.length));
    }
    starts[index] = is_rounded ? divide_up(start, size) * size : start;
    ends[index] = starts[index] + (is_rounded ? divide_up(item.length, size) * size : item.length);
    const auto added = static_cast<double>(starts[index] - item.head);
    if (is_rounded && added > slight_loss * static_cast<double>(logic.rulers[item.ruler].length())) return false;
  }
  return true;
}

Tick coarse_size(const Logic& logic, const WholeTimes& times) {
  Tick least = std::max<Tick>(1, times.work / std::max<Tick>(times.tasks, 1) / most_cells_of_a_task);
  for (const Index ruler : logic.lane_rulers)
    least = std::max(least, logic.rulers[ruler].length() / most_cells_of_a_lane);
  Tick exact = times.alignment;
  for (const Tick length : times.lengths) exact = std::gcd(exact, length);
  for (const Tick position : times.positions) exact = std::gcd(exact, position);
  if (exact >= least && times.work / exact <= few_cells_of_a_task * times.tasks) return exact;

  // One task with 2.4 hours left should not cut every day of the project into ten.
  least = std::max(least, exact);
  Tick size = divide_up(least, seconds_per_day) * seconds_per_day;
  for (const int minutes : round_minutes) {
    if (minutes * seconds_per_minute < least) break;
    size = minutes * seconds_per_minute;
    if (times.alignment % size == 0 && adds_little_work(times, size) && adds_little_to_chains(logic, size)) return size;
  }
  return least == exact ? exact : size;
}

Tick fine_size(const Logic& logic, Tick coarse) {
  Tick size = std::gcd(coarse, seconds_per_hour);
  const Tick least = std::min(coarse, 10 * seconds_per_minute);
  if (size < least) size = std::min(coarse, 15 * seconds_per_minute);
  const auto refine = [&](Tick time) {
    if (time % size != 0 && std::gcd(size, time) >= least) size = std::gcd(size, time);
  };
  for (const Logic::Item& item : logic.items) {
    refine(item.length);
    refine(item.head);
  }
  for (const Logic::Arc& arc : logic.into.all()) refine(arc.lag);
  const Span first_weeks{logic.window.start,
                         std::min(logic.window.finish, logic.window.start + ElapsedTime::of_hours(1000))};
  for (const Ruler& ruler : logic.rulers) {
    for (const Span& shift : ruler.calendar().working_spans(first_weeks)) {
      refine((shift.start - logic.window.start).seconds);
      refine((shift.finish - logic.window.start).seconds);
    }
  }
  return size;
}

}  // namespace

CellSizes cell_sizes(const Logic& logic, const Bookings& settled) {
  const Tick coarse = coarse_size(logic, whole_times(logic, settled));
  return {coarse, fine_size(logic, coarse)};
}

}  // namespace ifcplan::levelling
