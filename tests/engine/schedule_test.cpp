#include "engine/schedule.hpp"

#include <catch2/catch.hpp>

#include "model/overrides.hpp"
#include "tests/support/builder.hpp"

using namespace ifcplan;
using namespace ifcplan::test;
using enum LinkType;

TEST_CASE("tasks in hours run through breaks and nights") {
  Builder plan;
  plan.project.calendar = plan.calendar("Long", {1, 2, 3, 4, 5}, {shift(7, 12), shift(13, 17)});
  for (const char* name : {"A", "B", "C"}) plan.task(name, hours(5));
  plan.link(0, 1);
  plan.link(1, 2);
  const Schedule result = schedule(plan.done());
  CHECK(result.tasks[0].finish == at("2027-03-01 12:00"));
  CHECK(result.tasks[1].start == at("2027-03-01 13:00"));
  CHECK(result.tasks[1].finish == at("2027-03-02 08:00"));
  CHECK(result.tasks[2].finish == at("2027-03-02 14:00"));
}

TEST_CASE("a lag runs on the calendar that the rules name") {
  Builder plan;
  const Index a = plan.task("A", days(5));
  plan[a].calendar = plan.calendar("Seven days", {1, 2, 3, 4, 5, 6, 7}, {shift(8, 12), shift(13, 17)});
  const Index b = plan.task("B", days(1));
  plan.link(a, b, finish_start, days(2));
  CHECK(schedule(plan.done()).tasks[b].start == at("2027-03-08 08:00"));
  plan.project.rules.lag_calendar = GENERATE(LagCalendar::successor, LagCalendar::project);
  CHECK(schedule(plan.done()).tasks[b].start == at("2027-03-10 08:00"));
}

TEST_CASE("a milestone takes no time, whatever duration it stores") {
  Builder plan;
  plan.task("A", days(5));
  plan[plan.milestone("M")].duration = days(2);
  plan.task("B", days(3));
  plan.link(0, 1);
  plan.link(1, 2);
  const Schedule result = schedule(plan.done());
  CHECK(result.finish == at("2027-03-10 17:00"));
  CHECK(result.tasks[1].start == at("2027-03-05 17:00"));
  CHECK(result.tasks[1].late_finish == at("2027-03-05 17:00"));
}

TEST_CASE("a lag does not break the critical path") {
  Builder plan;
  plan.task("A", days(2));
  plan.task("B", days(2));
  plan.link(0, 1, finish_start, days(3));
  const Schedule result = schedule(plan.done());
  CHECK(result.finish == at("2027-03-09 17:00"));
  for (const TaskDates& dates : result.tasks) CHECK((dates.critical && dates.on_longest_path));
  CHECK(result.tasks[1].driver.cause == Cause::link);
}

TEST_CASE("each link type, lead, ratio and elapsed lag gives its date") {
  Builder plan;
  const Index a = plan.task("A", days(4));
  plan[a].anchor = at("2027-03-08 08:00");  // to Thursday 11th
  const Index b = plan.task("B", days(2));
  const auto start_with = [&](Link link) {
    link.predecessor = a;
    link.successor = b;
    plan.project.links = {link};
    return schedule(plan.done()).tasks[b].start;
  };
  CHECK(start_with({.type = finish_start, .lag = days(-1)}) == at("2027-03-11 08:00"));
  CHECK(start_with({.type = start_start, .lag = hours(4)}) == at("2027-03-08 13:00"));
  CHECK(start_with({.type = finish_finish, .lag = days(1)}) == at("2027-03-11 08:00"));
  CHECK(start_with({.type = start_finish}) == at("2027-03-04 08:00"));
  CHECK(start_with({.type = start_start, .ratio = 0.5}) == at("2027-03-10 08:00"));
  CHECK(start_with({.type = finish_start, .elapsed = true, .lag = hours(72)}) == at("2027-03-15 08:00"));
  CHECK(start_with({.type = start_start, .lag = days(-30)}) == at("2027-03-01 08:00"));
}

TEST_CASE("curing runs through the weekend, and a work lag after it does not") {
  Builder plan;
  plan.task("Pour", days(4));
  plan[plan.task("Cure", hours(48))].elapsed = true;
  plan.task("Strike", days(1));
  plan.link(0, 1);
  plan.link(1, 2, finish_start, days(1));
  const Schedule result = schedule(plan.done());
  CHECK(result.tasks[1].finish == at("2027-03-06 17:00"));
  CHECK(result.tasks[2].start == at("2027-03-09 08:00"));
  CHECK(result.tasks[1].total_float == hours(39));
  CHECK(result.tasks[0].on_longest_path);
}

TEST_CASE("a task works only when its labour does") {
  Builder plan;
  const Index task = plan.task("A", days(1));
  const Index fitter = plan.resource("Fitter", 1);
  plan.project.resources[fitter].calendar = plan.calendar("Mornings", {2, 6, 4}, {shift(6, 12)});
  plan.assign(task, fitter);
  const Schedule result = schedule(plan.done());
  CHECK(result.tasks[task].start == at("2027-03-02 08:00"));
  CHECK(result.tasks[task].finish == at("2027-03-04 12:00"));
}

TEST_CASE("links on summaries bind all leaves and use rolled-up dates") {
  Builder plan;
  const Index before = plan.task("Before", days(2));
  const Index phase = plan.summary("Phase");
  const Index inner = plan.summary("Inner", phase);
  const Index brief = plan.task("Brief", days(1), inner);
  const Index lengthy = plan.task("Lengthy", days(3), phase);
  const Index after = plan.task("After", days(1));
  plan.link(before, phase);
  plan.link(phase, after);
  plan.link(phase, brief);
  const Schedule result = schedule(plan.done());
  CHECK(result.tasks[brief].start == at("2027-03-03 08:00"));
  CHECK(result.tasks[brief].driver.index == 0);
  CHECK(result.tasks[brief].free_float == days(2));
  CHECK(result.tasks[phase].finish == at("2027-03-05 17:00"));
  CHECK(result.tasks[phase].duration == days(3));
  CHECK(result.tasks[after].start == at("2027-03-08 08:00"));
  CHECK((result.tasks[before].on_longest_path && result.tasks[lengthy].on_longest_path));
  CHECK_FALSE(result.tasks[brief].on_longest_path);
  CHECK(result.warnings.has("link_to_ancestor"));
}

TEST_CASE("a loop is printed in full") {
  Builder plan;
  for (const char* name : {"FORM", "REBAR", "POUR", "OTHER"}) plan.task(name, days(1));
  plan.link(0, 1);
  plan.link(1, 2);
  plan.link(2, 0);
  plan.link(2, 3);
  CHECK_THROWS_WITH(schedule(plan.done()), "these links form a loop: FORM -> REBAR -> POUR -> FORM");
}

TEST_CASE("an as-late-as-possible milestone keeps its lag before its successor") {
  Builder plan;
  const Index order = plan.milestone("Order");
  plan[order].constraints = {{ConstraintKind::as_late_as_possible}};
  const Index first = plan.task("First", days(8));
  const Index fit = plan.task("Fit", days(1));
  plan.link(first, fit);
  plan.link(order, fit, finish_start, days(1));
  const Schedule result = schedule(plan.done());
  CHECK(result.tasks[fit].start == at("2027-03-11 08:00"));
  CHECK(result.tasks[order].start == at("2027-03-10 08:00"));
}

TEST_CASE("logic beats a constraint, which shows as negative float and a breach") {
  Builder plan;
  plan.task("A", days(5));
  plan[plan.task("B", days(2))].constraints = {{ConstraintKind::start_on, at("2027-03-04 08:00")}};
  plan.link(0, 1);
  Schedule result = schedule(plan.done());
  CHECK(result.tasks[1].start == at("2027-03-08 08:00"));
  CHECK(result.tasks[0].total_float == days(-2));
  REQUIRE(result.breaches.size() == 1);
  CHECK(result.breaches[0].by == days(2));
  CHECK(result.tasks[1].late_driver.cause == Cause::constraint);

  plan[1].constraints[0].advisory = true;
  result = schedule(plan.done());
  CHECK(result.tasks[0].total_float == days(0));
  CHECK(result.warnings.has("advisory_constraint_missed"));
}

TEST_CASE("float is measured against the required finish") {
  Builder plan;
  plan.task("A", days(5));
  plan.project.finish_by = at("2027-03-10");
  CHECK(schedule(plan.done()).tasks[0].total_float == days(2));
  CHECK_FALSE(schedule(plan.done()).misses_finish_by);
  plan.project.finish_by = at("2027-03-05");
  CHECK(schedule(plan.done()).misses_finish_by);
}

TEST_CASE("negative float reaches back before a calendar's first day") {
  Builder plan;
  plan.project.calendars[0].rules.working[0].first = day("2027-03-01");
  plan[plan.task("A", days(5))].constraints = {{ConstraintKind::deadline, at("2027-03-02 17:00")}};
  CHECK(schedule(plan.done()).tasks[0].late_start == at("2027-02-24 08:00"));
}

TEST_CASE("remaining work starts at the data date, and waits under retained logic only") {
  Builder plan;
  plan.project.data_date = at("2027-03-08 08:00");
  const Index done = plan.task("Done", days(9));
  plan[done].progress = {at("2027-03-01 08:00"), at("2027-03-02 17:00")};
  const Index late = plan.task("Late", days(2));
  const Index begun = plan.task("Begun", days(4));
  plan[begun].progress = {.actual_start = at("2027-03-04 08:00"), .completion = 0.25};
  plan.link(done, late);
  plan.link(late, begun);
  Schedule result = schedule(plan.done());
  CHECK(result.tasks[done].finish == at("2027-03-02 17:00"));
  CHECK_FALSE(result.tasks[done].total_float);
  CHECK(result.tasks[late].driver.cause == Cause::data_date);
  CHECK(result.tasks[begun].start == at("2027-03-04 08:00"));
  CHECK(result.tasks[begun].early_start == at("2027-03-10 08:00"));
  CHECK(result.finish == at("2027-03-12 17:00"));

  plan.project.rules.out_of_sequence = OutOfSequence::progress_override;
  result = schedule(plan.done());
  CHECK(result.finish == at("2027-03-10 17:00"));
  CHECK(result.tasks[late].total_float == days(1));
}

TEST_CASE("a levelling delay moves start and finish, and not the early dates") {
  Builder plan;
  plan[plan.task("A", days(2))].levelling_delay = days(4);
  plan.task("B", days(1));
  plan.link(0, 1);
  const Schedule result = schedule(plan.done());
  CHECK(result.tasks[1].start == at("2027-03-09 08:00"));
  CHECK(result.tasks[1].early_start == at("2027-03-03 08:00"));
  CHECK(result.finish == at("2027-03-09 17:00"));
}

TEST_CASE("a stored start is a result unless dates are kept, and anchors move with the start") {
  Builder plan;
  plan[plan.task("A", days(1))].anchor = at("2027-03-03 08:00");
  plan[plan.task("B", days(1))].stored.start = at("2027-03-18 08:00");
  plan.link(0, 1);
  CHECK(schedule(plan.done()).tasks[1].start == at("2027-03-04 08:00"));
  Project kept = plan.done();
  apply({.keep_dates = true}, kept);
  CHECK(schedule(kept).tasks[1].start == at("2027-03-18 08:00"));
  apply({.start = at("2027-03-11")}, plan.project);
  CHECK(schedule(plan.done()).tasks[0].start == at("2027-03-15 08:00"));
}

TEST_CASE("a long chain in a deep outline needs no deep stack") {
  constexpr Index count = 100'000;
  Builder plan;
  for (Index level = 0; level < count; ++level) plan.summary({}, level == 0 ? none : level - 1);
  for (Index step = 0; step < count; ++step) {
    const Index task = plan.task({}, WorkTime{1}, count - 1);
    if (step > 0) plan.link(task, task - 1);
  }
  plan.link(0, plan.milestone("End"));
  CHECK(schedule(plan.done()).finish == at("2027-03-04 11:46:40"));  // 27 h 46 min 40 s
}
