#include "calendar/day_rule.hpp"

#include <catch2/catch.hpp>

#include "calendar/time_text.hpp"
#include "tests/support/builder.hpp"

using namespace ifcplan;
using namespace ifcplan::test;
using enum RecurrenceType;

namespace {

std::string days_of(const char* first, Recurrence recurrence, const char* from = "2000-01-01") {
  std::string found;
  for_each_day({.first = day(first), .recurrence = std::move(recurrence)}, day(from), day("2040-01-01"),
               [&](Date one) { found += (found.empty() ? "" : " ") + to_iso(one); });
  return found;
}

}  // namespace

// The expected days are read off a printed calendar: 2027-03-01 is a Monday.
TEST_CASE("all eight recurrence types count from the rule's first day") {
  CHECK(days_of("2027-03-02", {.type = daily, .interval = 3, .occurrences = 3}) == "2027-03-02 2027-03-05 2027-03-08");
  CHECK(days_of("2027-03-02", {.type = by_day_count, .interval = 10, .occurrences = 2}) == "2027-03-02 2027-03-12");
  CHECK(days_of("2027-03-03", {.type = weekly, .weekdays = {1, 4}, .interval = 2, .occurrences = 3}) ==
        "2027-03-04 2027-03-15 2027-03-18");
  CHECK(days_of("2027-03-03", {.type = by_weekday_count, .weekdays = {1, 3, 5}, .interval = 2, .occurrences = 4}) ==
        "2027-03-03 2027-03-08 2027-03-12 2027-03-17");
  CHECK(days_of("2027-01-15", {.type = monthly_by_day, .days = {31}, .occurrences = 3}) ==
        "2027-01-31 2027-03-31 2027-05-31");
  CHECK(days_of("2027-03-01",
                {.type = monthly_by_position, .weekdays = {2}, .position = 3, .interval = 2, .occurrences = 2}) ==
        "2027-03-16 2027-05-18");
  CHECK(days_of("2027-01-01", {.type = yearly_by_day, .days = {29}, .months = {2}, .occurrences = 2}) ==
        "2028-02-29 2032-02-29");
  CHECK(days_of("2027-01-01", {.type = yearly_by_position,
                               .weekdays = {1},
                               .months = {5},
                               .position = -1,
                               .interval = 2,
                               .occurrences = 2}) == "2027-05-31 2029-05-28");
}

TEST_CASE("a position counts the listed weekdays together") {
  CHECK(days_of("2027-01-01",
                {.type = monthly_by_position, .weekdays = {1, 2, 3, 4, 5}, .position = -2, .occurrences = 2}) ==
        "2027-01-28 2027-02-25");
}

TEST_CASE("occurrences before the window are still counted") {
  CHECK(days_of("2027-03-01", {.occurrences = 4}, "2027-03-03") == "2027-03-03 2027-03-04");
  CHECK(last_day({.first = day("2027-03-01"), .recurrence = {.type = weekly, .occurrences = 3}}) == day("2027-03-15"));
}
