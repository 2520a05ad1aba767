#include "engine/levelling/bound.hpp"

#include <catch2/catch.hpp>

#include "engine/levelling/level.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/builder.hpp"
#include "tests/support/random_site.hpp"

namespace ifcplan::test {
namespace {

constexpr double ample_effort = 3e6;

/// It is told of no schedule that is any good, so that nothing but its own reasoning holds it down.
Instant bound_of(const Project& project, Instant reached, double effort = ample_effort) {
  const Network network(project);
  const levelling::Problem problem(network);
  reached = reached + ElapsedTime::of_hours(200);
  return levelling::earliest_possible_finish(levelling::Logic(problem, reached), reached, effort);
}

}  // namespace

TEST_CASE("the bound counts a crane's work over the hours of both its calendars, and the curing after it") {
  Builder site;
  const Index crane = site.resource("Crane", 1);
  const Index six_days = site.calendar("Six days", {1, 2, 3, 4, 5, 6}, {shift(8, 12), shift(13, 17)});
  const Index cure = site.task("Cure", hours(48));
  site[cure].elapsed = true;
  for (const Index calendar : {Index{0}, Index{0}, six_days, six_days}) {
    const Index lift = site.task("Lift " + std::to_string(site.project.tasks.size()), days(2));
    site[lift].calendar = calendar;
    site.assign(lift, crane);
    site.link(lift, cure);
  }
  CHECK(bound_of(site.done(), at("2027-03-12 17:00"), 0) == at("2027-03-11 17:00"));
  site.project.resources[crane].capacity = {{at("2027-03-02 00:00"), 1}};
  CHECK(bound_of(site.done(), at("2027-03-12 17:00"), 0) == at("2027-03-12 17:00"));
}

TEST_CASE("brute force never beats the bound, and mostly only meets it") {
  int met = 0;
  for (std::uint32_t seed = 0; seed < 48; ++seed) {
    CAPTURE(seed);
    const Project project = without_milestones(random_site(seed, {.tasks = 5,
                                                                  .longest_hours = 4,
                                                                  .calendars = seed % 4 != 0,
                                                                  .summaries = false,
                                                                  .progress = false,
                                                                  .odd_times = false,
                                                                  .pieces = seed % 3 == 0}));
    const Instant bound = bound_of(project, schedule(project).finish);
    CHECK_FALSE(can_finish_before(project, bound));
    met += can_finish_before(project, bound + ElapsedTime{1}) ? 1 : 0;
  }
  CHECK(met >= 36);
}

TEST_CASE("no search beats the bound on sites with summaries, progress and odd times") {
  int raised = 0;
  for (std::uint32_t seed = 0; seed < 100; ++seed) {
    CAPTURE(seed);
    const Project project = random_site(seed, {.tasks = seed % 4 == 0 ? 16U : 9U,
                                               .longest_hours = 12,
                                               .calendars = seed % 5 != 0,
                                               .odd_times = seed % 2 == 0,
                                               .pieces = seed % 3 == 0,
                                               .awkward = seed % 7 < 4});
    const Levelling result = level(project, {.threads = 1, .effort = 300});
    if (!result.overloads.empty()) continue;
    const Instant bound = bound_of(project, result.schedule.finish);
    CHECK(bound <= result.schedule.finish);
    raised += bound > result.finish_before ? 1 : 0;
  }
  CHECK(raised >= 30);
}

}  // namespace ifcplan::test
