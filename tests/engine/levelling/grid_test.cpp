#include <array>
#include <catch2/catch.hpp>

#include "engine/levelling/calendar_placer.hpp"
#include "engine/levelling/grid_placer.hpp"
#include "engine/levelling/level.hpp"
#include "engine/levelling/moves.hpp"
#include "engine/levelling/orders.hpp"
#include "tests/support/builder.hpp"
#include "tests/support/plan_checker.hpp"
#include "tests/support/random_site.hpp"

namespace ifcplan::test {
namespace {

using namespace levelling;

/// The engine and the grid side by side on one site.
struct BothPlacers {
  explicit BothPlacers(Project site)
      : project(std::move(site)),
        network(project),
        problem(network),
        engine(problem),
        order(order_by(problem, priority_rules(problem).front())),
        logic(problem, Instant{engine.place_early(order).finish} + ElapsedTime::of_hours(1000)),
        fast(grid_placer(logic)),
        portable(grid_placer(logic, Instructions::portable)) {}

  void shake(Random& random) {
    for (int move = 0; move < 10; ++move) Moves(problem).shift_at_random(Direction::forward, order, random);
  }

  /// The first task with resources that the two start at different times.
  std::string first_difference() const {
    for (const Job job : order) {
      if (logic.demands(job).empty() || fast->start(job) == engine.start(job)) continue;
      return project.tasks[problem.nodes[job]].name;
    }
    return "";
  }

  Project project;
  Network network;
  Problem problem;
  CalendarPlacer engine;
  Order order;
  Logic logic;
  std::unique_ptr<Placer> fast, portable;
};

bool keeps_links(const Problem& problem, const Order& order, Direction direction) {
  std::vector<bool> placed(problem.size());
  for (const Job job : order) {
    if (!std::ranges::all_of(problem.before(job, direction), [&](Job other) { return placed[other]; })) return false;
    placed[job] = true;
  }
  return std::ranges::count(placed, true) == problem.size();
}

SiteMix mix_for(std::uint32_t seed, bool odd_times) {
  return {.longest_hours = seed % 4 == 0 ? 8 : 50,
          .calendars = seed % 5 != 0,
          .odd_times = odd_times,
          .pieces = seed % 2 == 0,
          .awkward = seed % 3 != 0};
}

}  // namespace

TEST_CASE("in whole hours the grid gives every order the engine's dates, with any instructions") {
  for (std::uint32_t seed = 0; seed < 45; ++seed) {
    CAPTURE(seed);
    BothPlacers both(random_site(seed, mix_for(seed, false)));
    REQUIRE(both.fast != nullptr);
    Random random(seed);
    for (int round = 0; round < 6; ++round) {
      both.shake(random);
      const Score score = both.engine.place_early(both.order);
      const Score on_grid = both.fast->place_early(both.order);
      REQUIRE(both.first_difference() == "");
      CHECK(on_grid.faults == score.faults);
      CHECK(on_grid.lateness == score.lateness);
      CHECK(Instant{on_grid.finish} == Instant{score.finish});
      CHECK((both.portable->place_early(both.order) == on_grid));
    }
  }
}

TEST_CASE("late passes on the grid give orders that keep the links, with any instructions") {
  for (std::uint32_t seed = 0; seed < 15; ++seed) {
    CAPTURE(seed);
    BothPlacers both(random_site(seed, mix_for(seed, seed % 2 == 1)));
    std::vector<Order> turned;
    for (Placer* placer : {both.fast.get(), both.portable.get()}) {
      const Score score = placer->place_early(both.order);
      Order late;
      placer->turn(Direction::forward, both.order, late);
      CHECK(keeps_links(both.problem, late, Direction::backward));
      placer->place_late(late, score.finish);
      placer->turn(Direction::backward, late, turned.emplace_back());
      CHECK(keeps_links(both.problem, turned.back(), Direction::forward));
      // The late pass has left nothing behind.
      CHECK((placer->place_early(both.order) == score));
    }
    CHECK(turned[0] == turned[1]);
  }
}

TEST_CASE("where the grid rounds, the result is valid and no worse than the priority rules") {
  int better = 0;
  for (std::uint32_t seed = 0; seed < 24; ++seed) {
    CAPTURE(seed);
    Project project = random_site(seed, {.pieces = seed % 2 == 0});
    for (Assignment& assignment : project.assignments) assignment.units *= assignment.resource == 2 ? 0.98765 : 1;
    const Levelling result = level(project, {.threads = 1, .effort = 150});
    CHECK(logic_fault(project, result.schedule) + capacity_fault(project, result.schedule) == "");
    CHECK(result.schedule.finish <= result.priority_rule_finish.value());
    better += result.schedule.finish < result.priority_rule_finish.value() ? 1 : 0;
  }
  CHECK(better >= 12);
}

TEST_CASE("on the grid too, tasks that miss a crane stay where their links put them") {
  Builder site;
  const Index crane = site.resource("Crane", 1);
  site.project.resources[crane].capacity = {{at("2027-03-03 00:00"), 1}, {at("2027-03-13 00:00"), 0}};
  for (const double length : {3.0, 4.0, 2.0, 1.0, 20.0})
    site.assign(site.task(std::to_string(length), days(length)), crane);
  BothPlacers both(site.done());
  Random random(1);
  for (int round = 0; round < 10; ++round) {
    both.shake(random);
    const Score score = both.engine.place_early(both.order);
    CHECK(score.faults >= 2);
    CHECK((both.fast->place_early(both.order) == score));
    CHECK(both.first_difference() == "");
  }
}

TEST_CASE("shifts of other lengths share a crane on the grid as they do in the engine") {
  Builder site;
  const Index crane = site.resource("Crane", 1);
  const std::array calendars{Index{0}, site.calendar("Long days", {1, 2, 3, 4}, {shift(7.5, 17.5)}),
                             site.calendar("Nights", {1, 2, 3, 4, 5, 6}, {shift(22, 6)})};
  for (Index lift = 0; lift < 12; ++lift) {
    site[site.task(std::to_string(lift), hours(4 + 2 * lift))].calendar = calendars.at(lift % 3);
    site.assign(lift, crane);
    if (lift >= 5) site.link(lift - 5, lift);
  }
  BothPlacers both(site.done());
  Random random(1);
  for (int round = 0; round < 10; ++round) {
    both.shake(random);
    CHECK((both.fast->place_early(both.order) == both.engine.place_early(both.order)));
    CHECK(both.first_difference() == "");
  }
}

TEST_CASE("a task with an expected finish keeps its resource, and holds up what follows it") {
  for (std::uint32_t seed = 0; seed < 8; ++seed) {
    CAPTURE(seed);
    Project project = random_site(seed, {.progress = false, .odd_times = false});
    for (Index task = 5; task < project.tasks.size(); task += 10) {
      if (project.tasks[task].kind != TaskKind::task) continue;
      project.tasks[task].constraints = {{ConstraintKind::expected_finish, schedule(project).tasks[task].finish}};
    }
    const Levelling by_rules = level(project, {.threads = 1, .effort = 5});
    const Levelling result = level(project, {.threads = 1, .effort = 200});
    CHECK(by_rules.earliest_possible_finish <= result.schedule.finish);
    if (!by_rules.overloads.empty()) continue;
    CHECK(capacity_fault(project, result.schedule) == "");
    CHECK(result.schedule.finish <= by_rules.schedule.finish);
  }
}

TEST_CASE("a curing time that changes no date changes nothing in the search") {
  for (std::uint32_t seed = 0; seed < 5; ++seed) {
    CAPTURE(seed);
    Project project =
        random_site(seed, {.calendars = false, .summaries = false, .progress = false, .odd_times = false});
    for (Link& link : project.links) link = {link.predecessor, link.successor};
    const Link repeated = project.links.back();
    project.links.push_back(repeated);
    const Levelling plain = level(project, {.threads = 1, .effort = 300});
    // The lead is idle beside the link that it repeats.
    project.links.back().elapsed = true;
    project.links.back().lag = -hours(24);
    CHECK(level(project, {.threads = 1, .effort = 300}).schedule.finish == plain.schedule.finish);
  }
}

}  // namespace ifcplan::test
