#include "tests/support/builder.hpp"

#include "calendar/time_text.hpp"

namespace ifcplan {

std::ostream& operator<<(std::ostream& out, Instant time) { return out << to_readable(time); }
std::ostream& operator<<(std::ostream& out, Date day) { return out << to_iso(day); }
std::ostream& operator<<(std::ostream& out, WorkTime length) { return out << length.hours() << "h"; }
std::ostream& operator<<(std::ostream& out, Span span) { return out << span.start << " to " << span.finish; }
std::ostream& operator<<(std::ostream& out, const Decimal& number) { return out << number.text(); }

}  // namespace ifcplan

namespace ifcplan::test {

Instant at(std::string_view text) { return parse_instant(text).value(); }
Date day(std::string_view text) { return parse_date(text).value(); }
WorkTime hours(double count) { return WorkTime::of_hours(count); }
WorkTime days(double count) { return hours(count * 8); }
Decimal decimal(std::string_view text) { return Decimal::parse(text).value(); }

Shift shift(double from_hour, double to_hour) {
  return {static_cast<std::int32_t>(hours(from_hour).seconds), static_cast<std::int32_t>(hours(to_hour).seconds)};
}

Builder::Builder() {
  project.name = "Test";
  project.start = at("2027-03-01");
  calendar("Standard", {1, 2, 3, 4, 5}, {shift(8, 12), shift(13, 17)});
}

Index Builder::task(const std::string& name, WorkTime duration, Index parent) {
  project.tasks.push_back({.key = name, .id = name, .name = name, .parent = parent, .duration = duration});
  return count_of(project.tasks) - 1;
}

Index Builder::milestone(const std::string& name, Index parent) {
  const Index added = task(name, {}, parent);
  project.tasks[added].kind = TaskKind::milestone;
  return added;
}

Index Builder::summary(const std::string& name, Index parent) {
  const Index added = task(name, {}, parent);
  project.tasks[added].kind = TaskKind::summary;
  return added;
}

Link& Builder::link(Index predecessor, Index successor, LinkType type, WorkTime lag) {
  return project.links.emplace_back(Link{.predecessor = predecessor, .successor = successor, .type = type, .lag = lag});
}

Index Builder::calendar(const std::string& name, std::vector<int> weekdays, std::vector<Shift> shifts) {
  project.calendars.push_back(
      {.key = name, .rules = {name, {DayRule::weekly(std::move(weekdays), std::move(shifts))}}});
  return count_of(project.calendars) - 1;
}

Index Builder::resource(const std::string& name, double capacity, ResourceKind kind) {
  project.resources.push_back(
      {.key = name, .id = name, .name = name, .kind = kind, .capacity = {{long_ago, capacity}}});
  return count_of(project.resources) - 1;
}

Assignment& Builder::assign(Index task, Index resource, double units) {
  const std::string key = "assignment " + std::to_string(project.assignments.size());
  return project.assignments.emplace_back(Assignment{.key = key, .task = task, .resource = resource, .units = units});
}

const Project& Builder::done() {
  validate(project);
  return project;
}

}  // namespace ifcplan::test
