#include "calendar/time_text.hpp"

#include <catch2/catch.hpp>

#include "calendar/period.hpp"
#include "tests/support/builder.hpp"

using namespace ifcplan;
using namespace ifcplan::test;

TEST_CASE("times are read as exporters write them") {
  const Instant eight{1'803'888'000};  // date -u -d '2027-03-01 08:00' +%s
  for (const char* text : {"2027-03-01T08:00:00", "2027-03-01 08:00", "2027-03-01T08:00:00Z", " 2027-3-1 8:00 ",
                           "2027-03-01T08:00:00.123456", "2027-03-01T08:00:00-05:00", "2027-03-01T08:00:00+0100"}) {
    CAPTURE(text);
    CHECK(parse_instant(text) == eight);
  }
  CHECK(parse_instant("2027-02-28", BareDate::day_end) == parse_instant("2027-03-01"));
  CHECK(parse_instant("2027-02-28T24:00:00") == parse_instant("2027-03-01"));
  CHECK(to_iso(eight) == "2027-03-01T08:00:00");
  CHECK(to_readable(eight) == "Mon 2027-03-01 08:00");
  CHECK(to_readable(at("1969-12-31 23:59:59")) == "Wed 1969-12-31 23:59:59");
}

TEST_CASE("what is no time is refused") {
  const char* text = GENERATE("", "2027", "2027-02-29", "0000-01-01", "2027-03-01T25:00", "2027-03-01T08:60",
                              "2027-03-01T08", "01/03/2027", "2027-03-01x", "2027-03-01T24:00:01");
  CAPTURE(text);
  CHECK_FALSE(parse_instant(text));
}

TEST_CASE("ISO durations keep their parts and signs") {
  CHECK(parse_iso_duration("P0Y0M1DT16H0M0S")->days == 1);
  CHECK(parse_iso_duration("P0Y0M1DT16H0M0S")->seconds == 16 * 3600);
  CHECK(parse_iso_duration("-P4D")->days == -4);
  CHECK(parse_iso_duration("P0Y0M-10D")->days == -10);
  CHECK(parse_iso_duration("P0Y0M0.75D")->days == 0.75);
  CHECK(parse_iso_duration("PT12.5H")->seconds == 45000);
  CHECK(parse_iso_duration("P2MT2M")->months == 2);
  CHECK(parse_iso_duration("P2MT2M")->seconds == 120);
  CHECK(parse_iso_duration("P2W")->weeks == 2);
  for (const char* text : {"", "P", "PT", "5D", "P5", "P5H", "PT5D", "PxD", "P1.2.3D", "five days"}) {
    CAPTURE(text);
    CHECK_FALSE(parse_iso_duration(text));
  }
}

TEST_CASE("typed durations use the working day and week, unless elapsed") {
  const auto length = [](const char* text) { return parse_typed_duration(text).value().length(hours(9), hours(45)); };
  CHECK(length("3d") == hours(27));
  CHECK(length("1,5 Days") == hours(13.5));
  CHECK(length("-2w") == hours(-90));
  CHECK(length("7ed") == hours(168));
  CHECK(length("90 min") == hours(1.5));
  CHECK(parse_typed_duration("+20%")->has_sign);
  CHECK_FALSE(parse_typed_duration("3 parsecs"));
  CHECK_THROWS_AS(length("99999999999d"), TimeError);
}

TEST_CASE("periods start on Monday and on the first") {
  CHECK(period_start(day("2027-03-07"), Period::week) == day("2027-03-01"));
  CHECK(next_period(day("2027-03-07"), Period::week) == day("2027-03-08"));
  CHECK(next_period(day("2027-01-31"), Period::month) == day("2027-02-01"));
  CHECK(next_period(day("2028-02-01"), Period::month) == day("2028-03-01"));
}
