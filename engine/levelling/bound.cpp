#include "engine/levelling/bound.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "engine/levelling/bound_work.hpp"
#include "engine/levelling/calendar_placer.hpp"

namespace ifcplan::levelling {
namespace {

constexpr double nanoseconds_per_claim = 200;
constexpr double least_claims = 12'000;

/// Where every length, lag and date is a multiple of some step, so are all dates of some best schedule: rounding the
/// starts of any schedule down breaks no link and makes no overload. So only those finishes need refuting.
struct Lattice {
  const Ruler* ruler = nullptr;
  Tick step = 0;
};

/// The ruler of all work and lags, or that of the clock if they differ.
Index common_ruler(const Logic& logic) {
  const Index first = logic.lane_rulers.front();
  const bool items_agree = std::ranges::all_of(logic.items, [&](const Logic::Item& item) {
    return item.kind == Logic::Kind::instant || item.kind == Logic::Kind::first_start || item.calendar == first;
  });
  const auto lag_agrees = [&](const Logic::Arc& arc) { return arc.lag == 0 || arc.lag_ruler == first; };
  const bool lanes_agree = std::ranges::count(logic.lane_rulers, first) == std::ssize(logic.lane_rulers);
  return items_agree && lanes_agree && std::ranges::all_of(logic.into.all(), lag_agrees) ? first : Logic::clock;
}

Lattice lattice_of(const Logic& logic, const std::vector<std::vector<Claim>>& claims) {
  const Index common = common_ruler(logic);
  Lattice lattice{&logic.rulers[common]};
  const auto add = [&](Tick length) {
    if (lattice.step == 0 || length % lattice.step != 0) lattice.step = std::gcd(lattice.step, length);
  };
  const auto add_date = [&](Instant time) {
    if (logic.window.start < time && time < logic.window.finish) add(lattice.ruler->position(time));
  };
  for (const Logic::Item& item : logic.items) {
    add(item.length);
    add_date(logic.rulers[item.ruler].start_at(item.head));
    if (item.kind == Logic::Kind::first_start) add_date(logic.window.start + ElapsedTime{item.cap});
  }
  for (const Logic::Arc& arc : logic.into.all()) add(arc.lag_varies ? 1 : arc.lag);
  const Bookings settled = settled_bookings(logic.problem, Direction::forward);
  for (Index lane = 0; lane < claims.size(); ++lane) {
    const Ruler& ruler = logic.rulers[logic.lane_rulers[lane]];
    for (const Claim& claim : claims[lane]) add(std::gcd(claim.offset, claim.length));
    for (const Profile::Step& step : settled.profile(lane).steps()) add_date(ruler.start_at(step.from - ruler.zero()));
  }
  for (Index ruler = 0; ruler < logic.rulers.size() && common == Logic::clock; ++ruler) {
    for (const Span& shift : logic.rulers[ruler].calendar().working_spans(logic.window)) {
      add_date(shift.start);
      add_date(shift.finish);
    }
  }
  lattice.step = std::max<Tick>(lattice.step, 1);
  return lattice;
}

/// Tries to show that no schedule ends by a date.
class Refuter {
 public:
  Refuter(const Logic& logic, const std::vector<std::vector<Claim>>& claims, double effort)
      : claims_(claims),
        windows_(logic, claims),
        tests_(WorkTest::all(logic, claims, std::max(least_claims, effort / nanoseconds_per_claim))) {}

  bool refutes(Instant finish, double effort) {
    return !windows_.open(finish) || !work_fits() || !holds_up(effort) || !survives_halving(effort);
  }

 private:
  bool work_fits() {
    const auto failed = std::ranges::find_if(tests_, [&](const WorkTest& test) { return !test.passes(windows_); });
    if (failed == tests_.end()) return true;
    // It is the likeliest to refute the next date too.
    std::rotate(tests_.begin(), failed, failed + 1);
    return false;
  }

  bool holds_up(double& effort) { return !windows_.can_narrow(effort) || (windows_.narrow(effort) && work_fits()); }

  /// Supposes that a task starts in one half of its window. If that fails, it starts in the other.
  bool survives_halving(double& effort) {
    for (bool changed = true; changed;) {
      changed = false;
      if (!windows_.can_narrow(effort)) break;
      for (const Index item : tightest_first()) {
        for (const bool early : {true, false}) {
          if (!windows_.can_narrow(effort)) return true;
          const std::vector<StartWindows::Window> kept = windows_.of;
          const auto [first, last] = kept[item];
          if (first == last) break;
          const Tick middle = first + (last - first) / 2;
          windows_.of[item] = early ? StartWindows::Window{first, middle} : StartWindows::Window{middle + 1, last};
          const bool is_possible = windows_.narrow(effort);
          windows_.of = kept;
          if (is_possible) continue;
          windows_.of[item] = early ? StartWindows::Window{middle + 1, last} : StartWindows::Window{first, middle};
          if (!windows_.narrow(effort)) return false;
          changed = true;
        }
      }
      if (changed && !work_fits()) return false;
    }
    return true;
  }

  [[nodiscard]] std::vector<Index> tightest_first() const {
    std::vector<std::pair<Tick, Index>> floats;
    for (const std::vector<Claim>& claims : claims_) {
      for (const Claim& claim : claims) {
        floats.emplace_back(windows_.of[claim.item].last - windows_.of[claim.item].first, claim.item);
      }
    }
    std::ranges::sort(floats);
    std::vector<Index> items;
    for (const auto& [slack, item] : floats) {
      if (items.empty() || items.back() != item) items.push_back(item);
    }
    return items;
  }

  const std::vector<std::vector<Claim>>& claims_;
  StartWindows windows_;
  std::vector<WorkTest> tests_;
};

}  // namespace

Instant earliest_possible_finish(const Logic& logic, Instant reached, double effort) {
  const Instant by_logic = logic.problem.unlevelled.finish;
  if (reached <= by_logic || logic.lane_rulers.empty()) return by_logic;
  const std::vector<std::vector<Claim>> claims = claims_of(logic);
  const auto [ruler, step] = lattice_of(logic, claims);
  // All points before `low` are refuted, and `high` is not.
  Tick low = divide_down(ruler->position(by_logic), step);
  Tick high = divide_up(ruler->position(reached), step);
  const double for_each =
      effort / std::max(1, static_cast<int>(std::bit_width(static_cast<std::uint64_t>(high - low))));
  Refuter refuter(logic, claims, for_each);
  while (low < high) {
    const Tick middle = low + (high - low) / 2;
    // A milestone may show that point as the next morning.
    if (refuter.refutes(ruler->start_at(middle * step), for_each)) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  const Span shown{ruler->finish_at(low * step), ruler->start_at(low * step)};
  const bool is_morning = shown.start < std::min(shown.finish, reached) && refuter.refutes(shown.start, 0);
  return std::clamp(is_morning ? shown.finish : shown.start, by_logic, reached);
}

}  // namespace ifcplan::levelling
