#include "engine/levelling/calendar_placer.hpp"

#include <algorithm>
#include <limits>

#include "engine/link_rule.hpp"

namespace ifcplan::levelling {
namespace {

std::int32_t minutes_between(Instant from, Instant to) {
  return static_cast<std::int32_t>(
      std::clamp<std::int64_t>((to - from).seconds / seconds_per_minute, 0, std::numeric_limits<std::int32_t>::max()));
}

}  // namespace

Bookings settled_bookings(const Problem& problem, Direction direction) {
  Bookings bookings(problem.demands, direction);
  for (const Node node : problem.settled) {
    if (problem.holds(problem.early, node)) bookings.book(node, problem.early.dates(node));
  }
  return bookings;
}

void begin_late_pass(const Problem& problem, BackwardPass& pass, Instant finish) {
  for (const Node node : problem.settled) {
    if (problem.network.kind(node) != NodeKind::activity) continue;
    const bool binds = problem.network.activity(node).status == Status::not_started;
    pass.offer(node, binds ? problem.early.dates(node) : Span{far_future, far_future});
  }
  for (auto node = problem.followers.rbegin(); node != problem.followers.rend(); ++node) pass.place(*node, finish);
}

CalendarPlacer::CalendarPlacer(const Problem& problem)
    : Placer(problem),
      forward_(problem.early),
      backward_(problem.network, problem.early),
      waits_(problem.releases.size()),
      settled_forward_(settled_bookings(problem, Direction::forward)),
      settled_backward_(settled_bookings(problem, Direction::backward)),
      bookings_(settled_forward_) {
  double minutes = 0;
  double users = 0;
  for (const Node node : problem.nodes) {
    if (!problem.holds(problem.early, node)) continue;
    minutes += minutes_between(problem.early.dates(node).start, problem.early.dates(node).finish);
    ++users;
  }
  if (users > 0) usual_length_ = minutes / users;
}

std::unique_ptr<Placer> CalendarPlacer::another() const { return std::make_unique<CalendarPlacer>(*problem_); }

double CalendarPlacer::cost(Instant /*finish*/) const {
  const Demands& demands = problem_->demands;
  const auto needs = static_cast<double>(demands.of.all().size());
  const double lanes = static_cast<double>(demands.lanes.size()) / std::max(count_of(demands.pools), Index{1});
  const double steps = needs / std::max(count_of(demands.pools), Index{1});
  return 150.0 * problem_->network.node_count() + needs * (100 + steps) * lanes;
}

// One order may run past the end of a calendar where another does not.
Score CalendarPlacer::place_early(const Order& order) {
  try {
    return place_forward(order);
  } catch (const TimeError&) {
    std::ranges::fill(ends_, 0);
    return no_score;
  }
}

void CalendarPlacer::place_late(const Order& order, Tick horizon) {
  try {
    place_backward(order, horizon == never ? problem_->unlevelled.finish : Instant{horizon});
  } catch (const TimeError&) {
    std::ranges::fill(ends_, 0);
  }
}

Score CalendarPlacer::place_forward(const Order& order) {
  Score score;
  bookings_ = settled_forward_;
  for (const Job job : order) {
    const Node node = problem_->nodes[job];
    forward_.place(node);
    if (problem_->holds(forward_, node) && !place_user(node)) ++score.faults;
    const bool is_activity = problem_->network.kind(node) == NodeKind::activity;
    ends_[job] = is_activity ? minutes_between(problem_->earliest, forward_.dates(node).finish) : 0;
  }
  for (const Node node : problem_->followers) forward_.place(node);
  score.lateness = problem_->lateness(forward_).seconds;
  score.finish = problem_->finish(forward_).seconds;
  return score;
}

bool CalendarPlacer::place_user(Index task) {
  const Tick wait = bookings_.wait(task, forward_.dates(task));
  const bool waits = wait != 0 && wait != never && problem_->can_wait[task];
  waits_[task] = WorkTime{waits ? wait : 0};
  if (waits) forward_.place(task, waits_[task]);
  bookings_.book(task, forward_.dates(task));
  return waits || wait == 0;
}

void CalendarPlacer::place_backward(const Order& order, Instant horizon) {
  bookings_ = settled_backward_;
  begin_late_pass(*problem_, backward_, horizon);
  for (const Job job : order) {
    const Node node = problem_->nodes[job];
    backward_.place(node, horizon);
    ends_[job] = 0;
    if (problem_->network.kind(node) != NodeKind::activity) continue;
    Span dates = backward_.dates(node);
    if (problem_->holds(problem_->early, node)) {
      const Tick wait = bookings_.wait(node, dates);
      bookings_.book(node, dates, wait);
      if (wait != 0) {
        const WorkCalendar& calendar = problem_->calendar(node);
        dates = dates_at(calendar, calendar.position(dates.start) - WorkTime{wait}, problem_->early.work(node));
        backward_.offer(node, dates);
      }
    }
    ends_[job] = minutes_between(dates.start, horizon);
  }
}

}  // namespace ifcplan::levelling
