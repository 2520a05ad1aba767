#include "engine/levelling/bound_work.hpp"

#include <algorithm>
#include <queue>

#include "engine/levelling/calendar_placer.hpp"

namespace ifcplan::levelling {
namespace {

constexpr Units finest_split = 4;

/// The share of a resource that a claim is charged. With `parts`, it is rounded so that the shares of claims which fit
/// together still add up to at most 1 (Fekete and Schepers): with one part, a claim of over half takes the whole.
double share_of(Units units, Units capacity, Units parts) {
  if (parts == 0 || (parts + 1) * units % capacity == 0) {
    return static_cast<double>(units) / static_cast<double>(capacity);
  }
  const Units whole_parts = (parts + 1) * units / capacity;
  return static_cast<double>(whole_parts) / static_cast<double>(parts);
}

/// When any of the lanes works, in order.
std::vector<Span> shifts_of(const Logic& logic, Index first_lane, Index lanes) {
  std::vector<Span> joined;
  for (Index lane = first_lane; lane < first_lane + lanes; ++lane) {
    std::vector<Span> both;
    const std::vector<Span> own = logic.rulers[logic.lane_rulers[lane]].calendar().working_spans(logic.window);
    std::ranges::merge(joined, own, std::back_inserter(both), {}, &Span::start, &Span::start);
    joined.clear();
    for (const Span& span : both) {
      if (joined.empty() || joined.back().finish < span.start) joined.push_back(span);
      joined.back().finish = std::max(joined.back().finish, span.finish);
    }
  }
  return joined;
}

/// What the settled tasks leave of one lane.
std::vector<Supply> free_units(const Profile& settled, const Ruler& ruler) {
  std::vector<Supply> supply;
  for (const Profile::Step& step : settled.steps()) {
    if (step.from == never) break;
    const Instant from = step.from == -never ? long_ago : ruler.start_at(step.from - ruler.zero());
    supply.push_back({from, std::max<Units>(0, step.free)});
  }
  return supply;
}

}  // namespace

struct WorkTest::Scope {
  Index first_lane = 0;
  Index lanes = 0;
  Units parts = 0;
  double work = 0;
};

std::vector<WorkTest> WorkTest::all(const Logic& logic, const std::vector<std::vector<Claim>>& claims,
                                    double most_claims) {
  std::vector<Scope> scopes;
  for (const Pool& pool : logic.problem.demands.pools) {
    for (Units parts = 0; parts <= finest_split; ++parts) {
      Scope whole{pool.first_lane, pool.lanes, parts};
      for (Index lane = pool.first_lane; lane < pool.first_lane + pool.lanes; ++lane) {
        Scope& own = scopes.emplace_back(Scope{lane, 1, parts});
        for (const Claim& claim : claims[lane]) {
          own.work += share_of(claim.units, pool.peak, parts) * static_cast<double>(claim.length);
        }
        whole.work += own.work;
      }
      if (pool.lanes > 1) scopes.push_back(whole);
    }
  }
  std::ranges::stable_sort(scopes, std::greater{}, &Scope::work);
  const Bookings settled = settled_bookings(logic.problem, Direction::forward);
  std::vector<WorkTest> tests;
  for (const Scope& scope : scopes) {
    if (scope.work == 0 || most_claims <= 0) break;
    tests.push_back(WorkTest(logic, claims, scope, settled.profile(scope.first_lane)));
    // Eight offers cost about as much as one claim.
    most_claims -=
        static_cast<double>(tests.back().loads_.size()) + static_cast<double>(tests.back().offers_.size()) / 8;
  }
  return tests;
}

WorkTest::WorkTest(const Logic& logic, const std::vector<std::vector<Claim>>& claims, const Scope& scope,
                   const Profile& settled) {
  const Pool& pool = logic.problem.demands.pools[logic.problem.demands.lanes[scope.first_lane].pool];
  for (Index lane = scope.first_lane; lane < scope.first_lane + scope.lanes; ++lane) {
    for (const Claim& claim : claims[lane]) {
      const double work = share_of(claim.units, pool.peak, scope.parts) * static_cast<double>(claim.length);
      if (work > 0) loads_.push_back({&claim, &logic.rulers[logic.lane_rulers[lane]], work});
    }
  }
  const std::vector<Supply> supply =
      scope.lanes == 1 ? free_units(settled, logic.rulers[logic.lane_rulers[scope.first_lane]]) : pool.supply;
  auto step = supply.begin();
  double offered = 0;
  for (Span shift : shifts_of(logic, scope.first_lane, scope.lanes)) {
    while (shift.start < shift.finish) {
      while (step + 1 != supply.end() && step[1].from <= shift.start) ++step;
      const Instant end = step + 1 == supply.end() ? shift.finish : std::min(shift.finish, step[1].from);
      // What is missing of the peak is charged like one more claim.
      const double share = 1 - share_of(pool.peak - step->units, pool.peak, scope.parts);
      offers_.push_back({{shift.start, end}, share, offered});
      offered += share * static_cast<double>((end - shift.start).seconds);
      shift.start = end;
    }
  }
}

double WorkTest::offered_by(Instant time) const {
  const auto after = std::ranges::upper_bound(offers_, time, {}, [](const Offer& offer) { return offer.span.start; });
  if (after == offers_.begin()) return 0;
  const Offer& offer = *(after - 1);
  return offer.before +
         offer.share * static_cast<double>((std::min(time, offer.span.finish) - offer.span.start).seconds);
}

bool WorkTest::passes(const StartWindows& windows) const {
  struct Task {
    double ready = 0;
    double due = 0;
    double work = 0;
    bool operator<(const Task& other) const { return due > other.due; }
  };
  std::vector<Task> tasks;
  tasks.reserve(loads_.size());
  for (const auto& [claim, ruler, work] : loads_) {
    const StartWindows::Window window = windows.of[claim->item];
    tasks.push_back({offered_by(ruler->start_at(window.first + claim->offset)),
                     offered_by(ruler->finish_at(window.last + claim->offset + claim->length)), work});
  }
  std::ranges::sort(tasks, {}, &Task::ready);

  std::priority_queue<Task> open;
  double now = 0;
  for (auto next = tasks.begin(); next != tasks.end() || !open.empty();) {
    if (open.empty()) now = std::max(now, next->ready);
    for (; next != tasks.end() && next->ready <= now; ++next) open.push(*next);
    Task task = open.top();
    open.pop();
    // The margin is for rounding, which must never refute a date.
    if (now + task.work > task.due * (1 + 1e-9) + 1e-3) return false;
    if (next == tasks.end() || now + task.work <= next->ready) {
      now += task.work;
    } else {
      task.work -= next->ready - now;
      now = next->ready;
      open.push(task);
    }
  }
  return true;
}

}  // namespace ifcplan::levelling
