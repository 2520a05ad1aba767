#include <algorithm>
#include <catch2/catch.hpp>

#include "engine/schedule.hpp"
#include "tests/support/builder.hpp"
#include "tests/support/slow_calendar.hpp"

using namespace ifcplan;
using namespace ifcplan::test;

namespace {

constexpr ElapsedTime one_hour{3600};

/// The rules of the manual, done the slow way: no graph and no order. A task steps on by an hour for as long as any
/// link or constraint is broken, until nothing moves; late dates step back in the same way.
class NaiveScheduler {
 public:
  explicit NaiveScheduler(const Project& project) : project_(project), clock_(slow(CalendarRules::round_the_clock())) {
    for (const Calendar& calendar : project.calendars) calendars_.push_back(slow(calendar.rules));
    for (Index task = 0; task < project.tasks.size(); ++task) {
      if (!project.tasks[task].is_summary()) leaves_.push_back(task);
    }
    early.resize(project.tasks.size());
    for (const Index task : leaves_) early[task] = from_start(task, project.start);
    settle([&](Index task) {
      if (!is_too_early(task)) return false;
      early[task] = from_start(task, early[task].start + one_hour);
      return true;
    });
    for (const Index task : leaves_) finish = std::max(finish, early[task].finish);
    late = early;
    for (const Index task : leaves_) late[task] = from_finish(task, finish);
    settle([&](Index task) {
      if (!is_too_late(task, late[task], late, true)) return false;
      late[task] = from_finish(task, late[task].finish - one_hour);
      return true;
    });
  }

  [[nodiscard]] WorkTime total_float(Index task) const {
    return of(task).work_between(early[task].finish, late[task].finish);
  }

  [[nodiscard]] WorkTime free_float(Index task) const {
    for (Span dates = early[task];;) {
      const Span next = from_start(task, dates.start + one_hour);
      if (next.finish > finish || is_too_late(task, next, early, false)) {
        return of(task).work_between(early[task].start, dates.start);
      }
      dates = next;
    }
  }

  std::vector<Span> early, late;
  Instant finish = long_ago;

 private:
  [[nodiscard]] SlowCalendar slow(const CalendarRules& rules) const {
    return {rules, project_.start.date() - 250, 550, 3600};
  }
  [[nodiscard]] const SlowCalendar& of(Index task) const { return calendars_[project_.tasks[task].calendar]; }
  [[nodiscard]] Span from_start(Index task, Instant start) const {
    return {of(task).next_start(start), of(task).add(start, project_.tasks[task].duration)};
  }
  [[nodiscard]] Span from_finish(Index task, Instant end) const {
    return {of(task).add(end, -project_.tasks[task].duration), of(task).previous_finish(end)};
  }
  [[nodiscard]] bool within(Index task, Index other) const {
    return task == other || project_.tasks[task].parent == other;
  }

  template <class Step>
  void settle(Step step) {
    for (bool moved = true; moved;) {
      moved = false;
      for (const Index task : leaves_) {
        while (step(task)) moved = true;
      }
    }
  }

  /// Whether an end of `task` is before `bound` in its own working time.
  [[nodiscard]] bool is_before(Index task, Instant end, Instant bound) const {
    return of(task).next_start(end) < bound;
  }

  [[nodiscard]] bool is_broken(const Link& link, Span predecessor, Index task, Span dates) const {
    const SlowCalendar& lag_calendar = link.elapsed ? clock_ : of(link.predecessor);
    const WorkTime lag = link.ratio ? project_.tasks[link.predecessor].duration.times(*link.ratio) : link.lag;
    const Instant from = ifcplan::from_start(link.type) ? predecessor.start : predecessor.finish;
    return is_before(task, to_start(link.type) ? dates.start : dates.finish, lag_calendar.add(from, lag));
  }

  [[nodiscard]] bool is_too_early(Index task) const {
    for (const Constraint& constraint : project_.tasks[task].constraints) {
      const bool on_start = constraint.kind == ConstraintKind::start_no_earlier;
      if (!on_start && constraint.kind != ConstraintKind::finish_no_earlier) continue;
      if (is_before(task, on_start ? early[task].start : early[task].finish, constraint.date)) return true;
    }
    for (const Link& link : project_.links) {
      if (!within(task, link.successor)) continue;
      for (const Index before : leaves_) {
        if (within(before, link.predecessor) && is_broken(link, early[before], task, early[task])) return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool is_too_late(Index task, Span dates, const std::vector<Span>& others, bool with_deadlines) const {
    for (const Constraint& constraint : project_.tasks[task].constraints) {
      if (with_deadlines && constraint.kind == ConstraintKind::deadline && dates.finish > constraint.date) return true;
    }
    for (const Link& link : project_.links) {
      if (!within(task, link.predecessor)) continue;
      // Late dates are latest working instants: a start at Monday 08:00 is also one at Friday 17:00.
      const Span earliest_form{of(task).previous_finish(dates.start), dates.finish};
      for (const Index after : leaves_) {
        if (within(after, link.successor) && is_broken_back(link, earliest_form, after, others[after])) return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool is_broken_back(const Link& link, Span predecessor, Index task, Span dates) const {
    const SlowCalendar& lag_calendar = link.elapsed ? clock_ : of(link.predecessor);
    const WorkTime lag = link.ratio ? project_.tasks[link.predecessor].duration.times(*link.ratio) : link.lag;
    const Instant end = of(task).next_start(to_start(link.type) ? dates.start : dates.finish);
    const Instant limit = lag.is_zero() ? end : lag_calendar.next_start(lag_calendar.add(end, -lag));
    return (ifcplan::from_start(link.type) ? predecessor.start : predecessor.finish) > limit;
  }

  const Project& project_;
  SlowCalendar clock_;
  std::vector<SlowCalendar> calendars_;
  std::vector<Index> leaves_;
};

Project random_project(std::mt19937& random, int calendar_count) {
  Builder plan;
  plan.project.calendars.clear();
  for (int count = 0; count < calendar_count; ++count) {
    plan.project.calendars.push_back({.rules = random_rules(random, plan.project.start.date(), 3600)});
  }
  Index phase = none;
  for (int count = 0; count < 12; ++count) {
    const int kind = draw(random, 0, 5);
    if (kind == 0) phase = none;
    if (kind == 1) phase = plan.summary("Phase");
    const Index task = plan.task("Task", hours(2 * draw(random, 1, 8)), phase);
    const Instant date = plan.project.start + ElapsedTime::of_hours(draw(random, 0, 400));
    const std::array kinds{ConstraintKind::start_no_earlier, ConstraintKind::finish_no_earlier,
                           ConstraintKind::deadline};
    if (draw(random, 0, 5) == 0) plan[task].constraints = {{kinds.at(random() % 3), date}};
  }
  for (Task& task : plan.project.tasks) task.calendar = static_cast<Index>(draw(random, 0, calendar_count - 1));
  for (int count = 0; count < 20; ++count) {
    const Index size = count_of(plan.project.tasks);
    const Index from = static_cast<Index>(random() % size);
    const Index to = static_cast<Index>(random() % size);
    if (from >= to || plan[to].parent == from) continue;
    Link& link = plan.link(from, to, static_cast<LinkType>(draw(random, 0, 3)));
    if (plan[from].is_summary() && ifcplan::from_start(link.type)) link.type = LinkType::finish_start;
    const int lag = draw(random, 0, 4);
    if (lag >= 2) link.lag = hours(draw(random, -8, 12));
    link.elapsed = lag == 4;
    if (lag == 1 && !plan[from].is_summary()) link.ratio = 0.5 * draw(random, -1, 2);
  }
  return plan.done();
}

}  // namespace

TEST_CASE("both passes equal a naive scheduler") {
  for (unsigned seed = 0; seed < 150; ++seed) {
    std::mt19937 random(seed);
    const Project project = random_project(random, 1 + static_cast<int>(seed % 3));
    const Schedule result = schedule(project);
    const NaiveScheduler naive(project);
    CAPTURE(seed);
    REQUIRE(result.finish == naive.finish);
    for (Index task = 0; task < project.tasks.size(); ++task) {
      if (project.tasks[task].is_summary()) continue;
      CAPTURE(task);
      const TaskDates& dates = result.tasks[task];
      REQUIRE(Span{dates.early_start, dates.early_finish} == naive.early[task]);
      REQUIRE(Span{dates.late_start, dates.late_finish} == naive.late[task]);
      REQUIRE(dates.total_float == naive.total_float(task));
      REQUIRE(dates.free_float == naive.free_float(task));
    }
  }
}
