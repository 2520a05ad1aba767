#include <catch2/catch.hpp>

#include "engine/levelling/level.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/builder.hpp"
#include "tests/support/plan_checker.hpp"
#include "tests/support/random_site.hpp"

namespace ifcplan::test {

TEST_CASE("a crane that is booked for two days of ten is free for the other eight") {
  Builder site;
  const Index crane = site.resource("Crane", 1, ResourceKind::equipment);
  const Index frame = site.task("Frame", days(10));
  site.assign(frame, crane).pieces = {{days(3), days(2)}};
  const Index panels = site.task("Panels", days(4));
  site.assign(panels, crane);

  SECTION("before it starts") {
    const Schedule dates = level(site.done(), {.threads = 1}).schedule;
    CHECK(dates.tasks[panels].start == at("2027-03-08 08:00"));
    CHECK(dates.finish == at("2027-03-12 17:00"));
  }
  SECTION("and when it is under way") {
    site.project.data_date = at("2027-03-03 08:00");
    site[frame].progress = {.actual_start = at("2027-03-01 08:00"), .remaining = days(6)};
    CHECK(level(site.done(), {.threads = 1}).schedule.tasks[panels].start == at("2027-03-04 08:00"));
  }
}

TEST_CASE("sites with pieces and a limiting pool pass the checker") {
  for (std::uint32_t seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    const Project project = random_site(seed, {.calendars = seed % 3 > 0, .odd_times = seed % 2 > 0, .pieces = true});
    const Levelling result = level(project, {.threads = 1, .effort = 60});
    CHECK(logic_fault(project, result.schedule) + capacity_fault(project, result.schedule) == "");
  }
}

TEST_CASE("on tiny sites with pieces nothing that brute force finds is earlier") {
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    const Project project = without_milestones(random_site(seed, {.tasks = 5,
                                                                  .longest_hours = 4,
                                                                  .calendars = seed % 2 == 0,
                                                                  .summaries = false,
                                                                  .progress = false,
                                                                  .odd_times = false,
                                                                  .pieces = true}));
    const Levelling result = level(project, {.threads = 1});
    CHECK(logic_fault(project, result.schedule) + capacity_fault(project, result.schedule) == "");
    CHECK_FALSE(can_finish_before(project, result.schedule.finish));
  }
}

}  // namespace ifcplan::test
