#include <catch2/catch.hpp>

#include "engine/levelling/fixed_order.hpp"
#include "engine/levelling/level.hpp"
#include "tests/support/brute_force.hpp"
#include "tests/support/builder.hpp"
#include "tests/support/plan_checker.hpp"
#include "tests/support/random_site.hpp"

namespace ifcplan::test {
namespace {

constexpr SiteMix one_calendar{.calendars = false, .odd_times = false};

double squares_of(const Project& project, const Schedule& dates) {
  double squares = 0;
  for (const UsageTotal& total : usage_totals(project, dates)) squares += total.squares;
  return squares;
}

}  // namespace

TEST_CASE("levelled random sites pass the checker and keep their dates when scheduled again") {
  int overloaded = 0;
  for (std::uint32_t seed = 0; seed < 60; ++seed) {
    CAPTURE(seed);
    Project project = random_site(seed, seed % 3 == 0 ? one_calendar : SiteMix{});
    const Schedule before = schedule(project);
    overloaded += capacity_fault(project, before).empty() ? 0 : 1;
    CHECK(capacity_fault(project, before).empty() == find_overloads(project, before).empty());

    const Levelling result = level(project, {.threads = 1, .effort = 60});
    CHECK(logic_fault(project, result.schedule) + capacity_fault(project, result.schedule) == "");
    CHECK(result.overloads.empty());
    CHECK(result.finish_before <= result.earliest_possible_finish);
    keep_order(project, result.order);
    CHECK(starts_of(schedule(project)) == starts_of(result.schedule));
  }
  CHECK(overloaded == 60);
}

TEST_CASE("on tiny sites nothing that brute force finds is earlier") {
  int delayed = 0;
  for (std::uint32_t seed = 0; seed < 150; ++seed) {
    CAPTURE(seed);
    const Project project = without_milestones(random_site(seed, {.tasks = 5,
                                                                  .longest_hours = 4,
                                                                  .calendars = seed % 2 == 0,
                                                                  .summaries = false,
                                                                  .progress = false,
                                                                  .odd_times = false}));
    const Levelling result = level(project, {.threads = 1});
    const Instant finish = result.schedule.finish;
    delayed += finish > result.finish_before ? 1 : 0;
    CHECK(logic_fault(project, result.schedule) + capacity_fault(project, result.schedule) == "");
    CHECK(result.earliest_possible_finish == finish);
    CHECK_FALSE(can_finish_before(project, finish));
    CHECK(can_finish_before(project, finish + ElapsedTime{1}));
  }
  CHECK(delayed > 75);
}

TEST_CASE("threads do not change a levelled or a smoothed schedule") {
  for (const SiteMix& mix : {one_calendar, SiteMix{}}) {
    const Project project = random_site(7, mix);
    for (const auto search : {level, smooth}) {
      const Levelling alone = search(project, {.threads = 1, .effort = 400});
      const Levelling together = search(project, {.threads = 5, .effort = 400});
      CHECK(alone.order == together.order);
      CHECK(alone.schedules == together.schedules);
      CHECK(alone.schedules <= 400);
    }
  }
}

TEST_CASE("smoothing a levelled site keeps its finish, its logic and its capacities") {
  int smoother = 0;
  for (std::uint32_t seed = 0; seed < 20; ++seed) {
    CAPTURE(seed);
    Project project = random_site(seed, seed % 2 == 0 ? one_calendar : SiteMix{});
    const Levelling levelled = level(project, {.threads = 1, .effort = 10});
    keep_order(project, levelled.order);
    const Levelling result = smooth(project, {.threads = 1, .effort = 60});
    CHECK(result.schedule.finish <= levelled.schedule.finish);
    CHECK(logic_fault(project, result.schedule) + capacity_fault(project, result.schedule) == "");
    CHECK(squares_of(project, result.schedule) <= squares_of(project, levelled.schedule));
    smoother += squares_of(project, result.schedule) < squares_of(project, levelled.schedule) ? 1 : 0;
  }
  CHECK(smoother >= 15);
}

TEST_CASE("a fixed order keeps within capacities whatever the durations") {
  for (std::uint32_t seed = 0; seed < 10; ++seed) {
    CAPTURE(seed);
    Project project = random_site(seed, {});
    const Levelling levelled = level(project, {.threads = 1, .effort = 20});
    keep_order(project, levelled.order);
    const Network network(project);
    FixedOrderPass pass(network, levelled.schedule, true);
    Project slower = project;
    std::vector<WorkTime> remaining;
    for (Task& task : slower.tasks) {
      task.duration = task.duration.times(1 + 0.3 * static_cast<double>(remaining.size() % 4));
      remaining.push_back(task.remaining());
    }
    const Instant finish = pass.run(remaining);
    for (Index task = 0; task < slower.tasks.size(); ++task) {
      if (pass.waited_for_room(task)) slower.tasks[task].levelled_start = pass.levelled().pass().dates(task).start;
    }
    const Schedule dates = schedule(slower);
    CHECK(dates.finish == finish);
    CHECK(logic_fault(slower, dates) + capacity_fault(slower, dates) == "");
  }
}

TEST_CASE("the checker objects to a task that is moved") {
  Builder site;
  const Index first = site.task("A", days(2));
  const Index second = site.task("B", days(1));
  site.link(first, second);
  site.assign(first, site.resource("Crane", 1));
  site.assign(second, 0);
  Schedule dates = schedule(site.done());
  CHECK(logic_fault(site.project, dates) + capacity_fault(site.project, dates) == "");
  dates.tasks[second].resume = at("2027-03-02 08:00");
  CHECK(logic_fault(site.project, dates) == "B: its duration changed");
  dates.tasks[second].finish = at("2027-03-02 17:00");
  CHECK(logic_fault(site.project, dates) == "broken link A -> B");
  CHECK(capacity_fault(site.project, dates) == "Crane is overloaded at 2027-03-02T08:00:00");
}

}  // namespace ifcplan::test
