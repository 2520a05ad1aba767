#include "engine/levelling/level.hpp"

#include <catch2/catch.hpp>

#include "base/parallel.hpp"
#include "tests/support/builder.hpp"
#include "tests/support/random_site.hpp"

namespace ifcplan::test {
namespace {

struct CraneSite : Builder {
  Index lift(const std::string& name, double length, double units = 1) {
    const Index index = task(name, days(length));
    assign(index, crane, units);
    return index;
  }
  Levelling levelled(LevellingOptions options = {.effort = 500}) {
    options.threads = 1;
    Levelling result = level(done(), options);
    keep_order(project, result.order);
    return result;
  }

  Index crane = resource("Crane", 1, ResourceKind::equipment);
};

Instant start_of(const Levelling& result, Index task) { return result.schedule.tasks[task].start; }

}  // namespace

TEST_CASE("of two tasks on the only crane, the higher priority goes first") {
  const Index urgent = GENERATE(0U, 1U);
  CraneSite site;
  site.lift("Short", 1);
  site.lift("Long", 4);
  site[urgent].priority = 5;
  const Levelling result = site.levelled();
  CHECK(start_of(result, urgent) == at("2027-03-01 08:00"));
  CHECK(result.schedule.finish == at("2027-03-05 17:00"));
  CHECK(result.finish_before == at("2027-03-04 17:00"));
  CHECK(result.earliest_possible_finish == result.schedule.finish);
  REQUIRE(result.order.links.size() == 1);
  CHECK(result.order.links[0] == ResourceLink{urgent, 1 - urgent, site.crane});
  CHECK(result.schedule.tasks[1 - urgent].delay_driver.cause == Cause::resource_link);
}

TEST_CASE("the finish beats priority, unless priority comes first") {
  CraneSite site;
  const Index urgent = site.lift("Urgent", 2);
  const Index driver = site.lift("Driver", 1);
  site.link(driver, site.task("Cure", days(4)));
  site[urgent].priority = 1;
  CHECK(site.levelled().schedule.finish == at("2027-03-05 17:00"));
  const Levelling result = site.levelled({.effort = 100, .priority_first = true});
  CHECK(start_of(result, urgent) == at("2027-03-01 08:00"));
  CHECK(result.schedule.finish == at("2027-03-09 17:00"));
}

TEST_CASE("a lead lets a task take the crane ahead of its predecessor") {
  CraneSite site;
  const Index first = site.lift("First", 3);
  const Index second = site.lift("Second", 1);
  site.link(first, second, LinkType::start_start, days(-1));
  site.link(second, site.task("Cure", days(4)));
  const Levelling result = site.levelled();
  CHECK(start_of(result, second) == at("2027-03-01 08:00"));
  CHECK(result.schedule.finish == at("2027-03-05 17:00"));
}

TEST_CASE("day and night shifts share a crane") {
  CraneSite site;
  site.lift("Days", 3);
  site[site.lift("Nights", 3)].calendar = site.calendar("Nights", {1, 2, 3, 4, 5}, {shift(17, 23)});
  CHECK(site.levelled().order.is_empty());
}

TEST_CASE("three thirds fit into one, however they were rounded") {
  CraneSite site;
  site.lift("A", 1, GENERATE(1.0 / 3, 0.333333));
  site.lift("B", 1, GENERATE(2.0 / 3, 0.666667));
  CHECK(site.levelled().schedule.finish == at("2027-03-01 17:00"));
  site.lift("C", 1, 0.001);
  CHECK(site.levelled().schedule.finish == at("2027-03-02 17:00"));
}

TEST_CASE("a task that needs more than there is gets all of it, and is named") {
  CraneSite site;
  const Index heavy = site.lift("Heavy", 2, 3);
  site.lift("A", 1);
  site.lift("B", 1);
  const Levelling result = site.levelled();
  CHECK(result.schedule.finish == at("2027-03-04 17:00"));
  REQUIRE(result.overloads.size() == 1);
  CHECK(result.overloads[0].tasks == std::vector{heavy});
  CHECK_THAT(result.schedule.warnings.all().back().message(), Catch::Contains("Heavy needs 3 of Crane, which has 1"));
}

TEST_CASE("tasks wait for a crane to arrive, and those that miss it are left overloaded") {
  CraneSite site;
  site.project.resources[site.crane].capacity = {{at("2027-03-03 00:00"), 1}, {at("2027-03-06 00:00"), 0}};
  const Index first = site.lift("A", 3);
  Levelling result = site.levelled();
  CHECK(start_of(result, first) == at("2027-03-03 08:00"));
  CHECK(result.overloads.empty());
  CHECK(site[first].levelled_start == at("2027-03-03 00:00"));
  site.lift("B", 1);
  CHECK(site.levelled().overloads.size() == 1);
}

TEST_CASE("work under way and mandatory dates keep the crane") {
  CraneSite site;
  site.project.data_date = at("2027-03-02 08:00");
  site[site.lift("Begun", 3)].progress = {.actual_start = at("2027-03-01 08:00"), .remaining = days(2)};
  site[site.lift("Booked", 1)].constraints = {{ConstraintKind::mandatory_start, at("2027-03-05 08:00")}};
  const Index next = site.lift("Next", 2);
  site[next].priority = 9;
  CHECK(start_of(site.levelled(), next) == at("2027-03-08 08:00"));
}

TEST_CASE("a latest date is kept at the cost of the finish, but yields to capacity") {
  CraneSite site;
  site.project.rules = GENERATE(Rules{}, Rules::ms_project());
  const Index driver = site.lift("Driver", 1);
  site.link(driver, site.task("Cure", days(4)));
  const Index dated = site.lift("Dated", 2);
  const Index handover = site.task("Handover", days(1));
  site.link(dated, handover);
  site[handover].constraints = {{ConstraintKind::finish_no_later, at("2027-03-03 17:00")}};
  Levelling result = site.levelled();
  CHECK(result.schedule.finish == at("2027-03-09 17:00"));
  CHECK(result.schedule.breaches.empty());

  site.project.resources[site.crane].capacity = {{at("2027-03-02 00:00"), 1}};
  result = site.levelled();
  CHECK(result.overloads.empty());
  CHECK(start_of(result, handover) == at("2027-03-04 08:00"));
  REQUIRE(result.schedule.breaches.size() == 1);
  CHECK(result.schedule.breaches[0].by == days(1));
}

TEST_CASE("levelled float keeps the order on the crane") {
  CraneSite site;
  const Index first = site.lift("First", 1);
  const Index second = site.lift("Second", 2);
  const Index longest = site.task("Longest", days(5));
  site[first].priority = 1;
  const Levelling result = site.levelled();
  CHECK(result.schedule.tasks[first].total_float == days(4));
  CHECK(result.schedule.tasks[first].shown_float == days(2));
  CHECK(result.schedule.tasks[second].shown_float == days(2));
  CHECK(result.schedule.tasks[longest].shown_float == days(0));
}

TEST_CASE("a search that is stopped still gives a schedule without overloads") {
  const std::atomic<bool> stop = true;
  const Levelling result = level(random_site(1, {}), {.threads = 2, .stop = &stop});
  CHECK(result.interrupted);
  CHECK(result.schedules == 1);
  CHECK(result.overloads.empty());
}

TEST_CASE("a candidate or the stored order are never made worse") {
  Project project = random_site(3, {.calendars = false, .odd_times = false});
  for (Link& link : project.links) link = {link.predecessor, link.successor};
  const Levelling good = level(project, {.threads = 1, .effort = 1500});
  REQUIRE(level(project, {.effort = 1}).schedule.finish > good.schedule.finish);
  CHECK(level(project, {.effort = 1, .candidates = {starts_of(good.schedule)}}).schedule.finish <=
        good.schedule.finish);
  keep_order(project, good.order);
  CHECK(level(project, {.effort = 1}).schedule.finish <= good.schedule.finish);
}

TEST_CASE("a project that is large enough to be shared between threads keeps each resource's results apart") {
  constexpr Index cranes = 128;
  constexpr Index lifts = shortest_shared_sweep / cranes;
  Builder site;
  for (Index crane = 0; crane < cranes; ++crane) site.resource("Crane " + std::to_string(crane), crane + 1);
  for (Index lift = 0; lift < lifts; ++lift) {
    const Index task = site.task("Lift " + std::to_string(lift), days(1));
    for (Index crane = 0; crane < cranes; ++crane) site.assign(task, crane, crane + 1);
  }
  const std::vector<Overload> overloads = find_overloads(site.project, schedule(site.done()));
  REQUIRE(overloads.size() == cranes);
  for (Index crane = 0; crane < cranes; ++crane) CHECK(overloads[crane].units == (crane + 1) * lifts);

  const Levelling result = level(site.project, {.effort = 1});
  CHECK(result.overloads.empty());
  CHECK(result.order.links.size() == std::size_t{cranes} * (lifts - 1));
  // 256 working days are 51 weeks and a day.
  CHECK(result.schedule.finish == at("2028-02-21 17:00"));
}

TEST_CASE("smoothing spreads work over its float, or up to a later finish") {
  Builder site;
  const Index gang = site.resource("Gang", 0);
  site.project.resources[gang].capacity.clear();
  site.task("Frame", days(4));
  for (const char* name : {"A", "B", "C"}) site.assign(site.task(name, days(2)), gang, 2);
  Levelling result = smooth(site.done(), {.threads = 1, .effort = 300});
  CHECK(result.schedule.finish == at("2027-03-04 17:00"));
  CHECK(usage_totals(site.project, result.schedule)[gang].squares == (2 * 16 + 2 * 4) * 8);

  site.project.finish_by = at("2027-03-09 00:00");
  result = smooth(site.project, {.threads = 1, .effort = 300});
  CHECK(result.schedule.finish == at("2027-03-08 17:00"));
  CHECK(usage_totals(site.project, result.schedule)[gang].peak == 2);
}

}  // namespace ifcplan::test
