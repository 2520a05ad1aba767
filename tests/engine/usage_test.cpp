#include "engine/usage.hpp"

#include <catch2/catch.hpp>

#include "tests/support/builder.hpp"

namespace ifcplan::test {

TEST_CASE("an overload runs on over a weekend, and names its worst moment") {
  Builder site;
  const Index gang = site.resource("Gang", 3);
  site.assign(site.task("A", days(7)), gang, 2);
  site.assign(site.task("B", days(5)), gang, 2);
  site.assign(site.task("C", days(1)), gang, 2.5);
  site.link(1, 2);
  const auto overloads = find_overloads(site.project, schedule(site.done()));
  REQUIRE(overloads.size() == 1);
  CHECK(overloads[0].span == Span{at("2027-03-01 08:00"), at("2027-03-08 17:00")});
  CHECK(overloads[0].units == 4.5);
  CHECK(overloads[0].excess == 1.5);
  CHECK(overloads[0].tasks == std::vector<Index>{0, 2});
}

TEST_CASE("tasks on different calendars overload only while both work") {
  Builder site;
  const Index crane = site.resource("Crane", 1);
  site.assign(site.task("Days", days(2)), crane);
  site.assign(site.task("Evenings", hours(12)), crane);
  site[1].calendar = site.calendar("Evenings", {1, 2, 3, 4, 5}, {shift(16, 20)});
  const Schedule dates = schedule(site.done());
  const auto overloads = find_overloads(site.project, dates);
  REQUIRE(overloads.size() == 1);
  CHECK(overloads[0].span == Span{at("2027-03-01 16:00"), at("2027-03-02 17:00")});
  CHECK(usage_totals(site.project, dates)[crane].squares == 2 * 4 + 14 + 10);
}

TEST_CASE("usage by week counts work that is done, and follows the capacity") {
  Builder site;
  const Index gang = site.resource("Gang", 4);
  site.project.resources[gang].capacity.push_back({at("2027-03-08 00:00"), 2});
  site.project.data_date = at("2027-03-03 08:00");
  site.assign(site.task("A", days(6)), gang, 3);
  site[0].progress = {.actual_start = at("2027-03-01 08:00"), .remaining = days(4)};
  site.assign(0, site.resource("Sand", 1, ResourceKind::material), 50);
  const auto usage = usage_by_period(site.project, schedule(site.done()), Period::week);
  REQUIRE(usage.size() == 2);
  CHECK(usage[0].work_hours == 120);
  CHECK(usage[0].capacity == 4);
  CHECK_FALSE(usage[0].overloaded);
  CHECK(usage[1].period == day("2027-03-08"));
  CHECK(usage[1].peak == 3);
  CHECK(usage[1].average == Approx(0.6));
  CHECK(usage[1].capacity == 2);
  CHECK(usage[1].overloaded);
}

}  // namespace ifcplan::test
