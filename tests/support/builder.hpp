#pragma once

#include <ostream>
#include <string>
#include <string_view>

#include "model/project.hpp"

namespace ifcplan {

// Catch prints values through these.
std::ostream& operator<<(std::ostream& out, Instant time);
std::ostream& operator<<(std::ostream& out, Date day);
std::ostream& operator<<(std::ostream& out, WorkTime length);
std::ostream& operator<<(std::ostream& out, Span span);
std::ostream& operator<<(std::ostream& out, const Decimal& number);

}  // namespace ifcplan

namespace ifcplan::test {

/// `at("2027-03-01 08:00")`
Instant at(std::string_view text);
Date day(std::string_view text);
WorkTime hours(double count);
/// Of eight hours.
WorkTime days(double count);
Shift shift(double from_hour, double to_hour);
Decimal decimal(std::string_view text);

/// A small project on Monday to Friday, 08-12 and 13-17, from Monday 2027-03-01. A task's name is its key and id too.
struct Builder {
  Builder();

  Index task(const std::string& name, WorkTime duration, Index parent = none);
  Index milestone(const std::string& name, Index parent = none);
  Index summary(const std::string& name, Index parent = none);
  Link& link(Index predecessor, Index successor, LinkType type = LinkType::finish_start, WorkTime lag = {});
  Index calendar(const std::string& name, std::vector<int> weekdays, std::vector<Shift> shifts);
  Index resource(const std::string& name, double capacity, ResourceKind kind = ResourceKind::labour);
  Assignment& assign(Index task, Index resource, double units = 1);

  Task& operator[](Index task) { return project.tasks[task]; }
  /// Validated.
  const Project& done();

  Project project;
};

}  // namespace ifcplan::test
