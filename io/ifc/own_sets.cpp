#include "io/ifc/own_sets.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/ascii.hpp"
#include "io/ifc/cost/unit_reader.hpp"
#include "io/ifc/cost/value_writer.hpp"
#include "io/ifc/entities.hpp"
#include "io/ifc/time_format.hpp"
#include "model/names.hpp"

namespace ifcplan::ifc {
namespace {

using step::Value;

/// Here zero is a value too.
std::string work_property(std::optional<WorkTime> work) {
  return work ? step::typed("IFCDURATION", hours_literal(*work)) : "";
}

// Each maker takes `part`, which leads from an item, constant or not, to one of its members.

/// `words` are in the order of the enumeration; the first is the default, and one that is empty is not written.
template <class Item, class Part>
Field<Item> choice_field(std::string_view name, Part part, const std::vector<std::string_view>& words) {
  return {std::string(name),
          [=](const Value& value, Item& item) {
            const auto found = std::ranges::find(words, value.text());
            if (found == words.end()) {
              value.fail(fmt::format("{} must be one of: {}", name, fmt::join(words, " ")));
            }
            part(item) = static_cast<std::remove_reference_t<decltype(part(item))>>(found - words.begin());
          },
          [=](const Item& item) {
            const auto place = static_cast<std::size_t>(part(item));
            return place == 0 ? std::string() : label_property(words.at(place));
          }};
}

template <class Item>
Field<Item> accrual_field() {
  return choice_field<Item>("Accrual", std::mem_fn(&Item::accrual), {"spread", "at_start", "at_finish"});
}

template <class Item, class Part>
Field<Item> flag_field(std::string_view name, Part part) {
  return {std::string(name), [=](const Value& value, Item& item) { part(item) = value.boolean().value_or(false); },
          [=](const Item& item) { return flag_property(part(item)); }};
}

Field<Task> constraint_field(std::string_view name, ConstraintKind kind, BareDate bare) {
  return {std::string(name),
          [=](const Value& value, Task& task) {
            if (const auto date = read_instant(value, bare)) task.constraints.push_back({kind, *date});
          },
          [=](const Task& task) {
            const auto found = std::ranges::find(task.constraints, kind, &Constraint::kind);
            return found == task.constraints.end() ? std::string() : instant_property(found->date);
          }};
}

Field<Task> held_field(std::string_view name, Instant Span::* end) {
  return {std::string(name),
          [=](const Value& value, Task& task) {
            const std::optional<Instant> date = read_instant(value);
            if (date && !task.held) task.held = Span{*date, *date};
            if (date) (*task.held).*end = *date;
          },
          [=](const Task& task) { return task.held ? instant_property((*task.held).*end) : std::string(); }};
}

std::optional<double> units_in(const std::string& number) {
  double units = -1;
  const char* const end = number.data() + number.size();
  const bool is_number = std::from_chars(number.data(), end, units).ptr == end && units >= 0 && std::isfinite(units);
  return is_number ? std::optional(units) : std::nullopt;
}

/// A number, or text such as `1; 2027-08-30=2`.
void read_capacity(const Value& value, Resource& resource) {
  resource.capacity.clear();
  const std::string text = value.is_number() ? fmt::format("{}", *value.number()) : value.text();
  if (text == "unlimited") return;
  for (const std::string& entry : split_list(text, ';')) {
    const std::vector<std::string> parts = split_list(entry, '=');
    const std::optional<Instant> from = parts.size() == 2 ? parse_instant(parts[0]) : long_ago;
    const std::optional<double> units = parts.empty() ? std::nullopt : units_in(parts.back());
    if (!from || !units || (!resource.capacity.empty() && *from <= resource.capacity.back().from)) {
      value.fail(fmt::format("cannot read the capacity '{}'; write steps in order, like '1; 2027-08-30=2'", entry));
    }
    resource.capacity.push_back({*from, *units});
  }
}

std::string capacity_property(const Resource& resource) {
  if (resource.capacity.empty()) return label_property("unlimited");
  if (resource.capacity.size() == 1 && resource.capacity[0].from == long_ago) {
    return step::typed("IFCREAL", step::real(resource.capacity[0].units));
  }
  std::vector<std::string> steps;
  steps.reserve(resource.capacity.size());
  for (const auto& [from, units] : resource.capacity) {
    steps.push_back(from == long_ago ? fmt::format("{}", units) : fmt::format("{}={}", to_iso(from), units));
  }
  return step::typed("IFCTEXT", fmt::format("'{}'", fmt::join(steps, "; ")));
}

/// `open_ends_critical` is stored as OpenEndsCritical.
OwnSet<Project> with_rule_switches(OwnSet<Project> set) {
  for (const RuleSwitch& rule : rule_switches) {
    std::string name;
    for (std::string& word : split_list(rule.name, '_')) name += word.replace(0, 1, 1, to_upper(word[0]));
    set.fields.push_back(flag_field<Project>(name, [rule](auto& p) -> auto& { return p.rules.*rule.value; }));
  }
  return set;
}

}  // namespace

WorkTime read_length(const Value& value) {
  const WorkTime length = TimeFormat().length(value).value_or(WorkTime{});
  if (length.seconds < 0) value.fail(fmt::format("the duration {} is negative", value.source()));
  return length;
}

/// Such as `PT0H+PT8H=2; PT64H+PT16H=1`: offset, length and units.
std::vector<WorkPiece> read_pieces(const Value& value) {
  std::vector<WorkPiece> pieces;
  for (const std::string& entry : split_list(value.text(), ';')) {
    const std::vector<std::string> sides = split_list(entry, '=');
    const std::vector<std::string> times = split_list(sides.empty() ? "" : sides[0], '+');
    const bool has_parts = sides.size() == 2 && times.size() == 2;
    const auto offset = has_parts ? parse_iso_duration(times[0]) : std::nullopt;
    const auto length = has_parts ? parse_iso_duration(times[1]) : std::nullopt;
    const auto units = has_parts ? units_in(sides[1]) : std::nullopt;
    const WorkTime free_from = pieces.empty() ? WorkTime{} : pieces.back().offset + pieces.back().length;
    if (!offset || !length || !units || length_of(*offset, {}) < free_from || length_of(*length, {}) <= WorkTime{}) {
      value.fail(
          fmt::format("cannot read the piece '{}'; write pieces in order, like 'PT0H+PT8H=2; PT64H+PT16H=1'", entry));
    }
    pieces.push_back({length_of(*offset, {}), length_of(*length, {}), *units});
  }
  return pieces;
}

std::string pieces_property(const std::vector<WorkPiece>& pieces) {
  std::vector<std::string> entries;
  for (const auto& [offset, length, units] : pieces) {
    entries.push_back(fmt::format("{}+{}={}", hours_text(offset), hours_text(length), units));
  }
  return pieces.empty() ? "" : step::typed("IFCTEXT", fmt::format("'{}'", fmt::join(entries, "; ")));
}

std::string hours_text(WorkTime length) {
  std::string text = hours_literal(length);
  std::erase(text, '\'');
  return text;
}

const OwnSet<Project>& schedule_set() {
  static const OwnSet<Project> set = with_rule_switches(
      {"Ifcplan_Schedule",
       {{"FinishBy", [](const Value& value, Project& p) { p.finish_by = read_instant(value, BareDate::day_end); },
         [](const Project& p) { return instant_property(p.finish_by); }},
        choice_field<Project>("LagCalendar", [](auto& p) -> auto& { return p.rules.lag_calendar; },
                              {"predecessor", "successor", "project", "elapsed"}),
        choice_field<Project>("OutOfSequence", [](auto& p) -> auto& { return p.rules.out_of_sequence; },
                              {"retained_logic", "progress_override"}),
        choice_field<Project>("FloatType", [](auto& p) -> auto& { return p.rules.float_type; },
                              {"finish", "start", "smallest"}),
        choice_field<Project>("Critical", [](auto& p) -> auto& { return p.rules.critical; },
                              {"total_float", "longest_path"}),
        {"CriticalFloat",
         [](const Value& value, Project& p) {
           p.rules.critical_float = TimeFormat().length(value).value_or(WorkTime{});
         },
         [](const Project& p) { return length_property(p.rules.critical_float); }}},
       {own::version, own::calendar, own::day_part, own::floats, own::keep_dates, own::data_date,
        own::replaced_data_date, own::original_start, own::written_start, own::source_key, own::baseline_day,
        own::currency}});
  return set;
}

const OwnSet<Task>& task_set() {
  static const OwnSet<Task> set{
      "Ifcplan_Task",
      {choice_field<Task>("Kind", std::mem_fn(&Task::kind),
                          {"task", "milestone", "summary", "level_of_effort", "wbs_summary"}),
       choice_field<Task>("MilestoneKind", std::mem_fn(&Task::milestone), {"either", "start", "finish"}),
       choice_field<Task>("CalendarUse", std::mem_fn(&Task::calendar_use),
                          {"own_and_resources", "own", "resources", "any_resource"}),
       constraint_field("Deadline", ConstraintKind::deadline, BareDate::day_end),
       constraint_field("MandatoryStart", ConstraintKind::mandatory_start, BareDate::day_start),
       constraint_field("MandatoryFinish", ConstraintKind::mandatory_finish, BareDate::day_end),
       constraint_field("ExpectedFinish", ConstraintKind::expected_finish, BareDate::day_end),
       held_field("HeldStart", &Span::start),
       held_field("HeldFinish", &Span::finish),
       {"Resume", [](const Value& value, Task& task) { task.progress.resume = read_instant(value); },
        [](const Task& task) { return instant_property(task.progress.resume); }},
       {"RemainingBeforeStart", [](const Value& value, Task& task) { task.progress.remaining = read_length(value); },
        [](const Task& task) {
          const bool differs =
              !task.progress.actual_start && task.progress.remaining.value_or(task.duration) != task.duration;
          return work_property(differs ? task.progress.remaining : std::nullopt);
        }},
       flag_field<Task>("External", std::mem_fn(&Task::external))},
      {own::original_start, own::written_start, own::written_finish, own::span_start, own::span_finish,
       own::occurrence_starts, own::levelling_delay, own::occurrence_delays, own::unfinished, own::source_key,
       own::task_calendar, own::baseline_cost}};
  return set;
}

const OwnSet<Resource>& resource_set() {
  static const OwnSet<Resource> set{
      "Ifcplan_Resource",
      {{std::string(own::capacity), read_capacity, capacity_property},
       accrual_field<Resource>(),
       {"LimitsPoolsBelow",
        [](const Value& value, Resource& pool) { pool.limits_pools_below = value.boolean().value_or(false); },
        [](const Resource& pool) { return fmt::format("IFCBOOLEAN({})", step::boolean(pool.limits_pools_below)); }},
       {"Unit", [](const Value& value, Resource& resource) { resource.unit = value.text(); },
        [](const Resource& resource) { return label_property(resource.unit); }}},
      {own::source_key}};
  return set;
}

const OwnSet<Calendar>& calendar_set() {
  static const OwnSet<Calendar> set{
      "Ifcplan_Calendar",
      {{"DayLength",
        [](const Value& value, Calendar& calendar) {
          calendar.day_length = read_length(value);
          if (calendar.day_length->seconds <= 0) value.fail("DayLength must be more than zero");
        },
        [](const Calendar& calendar) { return length_property(calendar.day_length.value_or(WorkTime{})); }}},
      {own::exact_ends}};
  return set;
}

const OwnSet<Assignment>& assignment_set() {
  const auto work = [](const char* name, std::optional<WorkTime> Assignment::* part) -> Field<Assignment> {
    return {name, [=](const Value& value, Assignment& each) { each.*part = read_length(value); },
            [=](const Assignment& each) { return work_property(each.*part); }};
  };
  static const OwnSet<Assignment> set{
      "Ifcplan_Assignment",
      {{"Units",
        [](const Value& value, Assignment& each) {
          each.units = value.number().value_or(1);
          if (each.units < 0) value.fail("Units is negative");
        },
        [](const Assignment& each) { return each.units == 1 ? "" : step::typed("IFCREAL", step::real(each.units)); }},
       work("Work", &Assignment::work),
       work("ActualWork", &Assignment::actual_work),
       flag_field<Assignment>("FixedWork", std::mem_fn(&Assignment::fixed_work))},
      {own::pieces}};
  return set;
}

const OwnSet<Expense>& expense_set() {
  static const OwnSet<Expense> set{
      "Ifcplan_Expense",
      {accrual_field<Expense>(),
       {"ActualCost", [](const Value& value, Expense& expense) { expense.actual = decimal_of(value); },
        [](const Expense& expense) { return expense.actual ? money_literal(*expense.actual) : ""; }}}};
  return set;
}

const OwnSet<Task>& constraint_set() {
  using Kind = ConstraintKind;
  static const OwnSet<Task> set{
      "Ifcplan_Constraints",
      {constraint_field("StartOn", Kind::start_on, BareDate::day_start),
       constraint_field("StartNoEarlier", Kind::start_no_earlier, BareDate::day_start),
       constraint_field("StartNoLater", Kind::start_no_later, BareDate::day_start),
       constraint_field("FinishOn", Kind::finish_on, BareDate::day_end),
       constraint_field("FinishNoEarlier", Kind::finish_no_earlier, BareDate::day_end),
       constraint_field("FinishNoLater", Kind::finish_no_later, BareDate::day_end),
       {"AsLateAsPossible",
        [](const Value& value, Task& task) {
          if (value.boolean().value_or(false)) task.constraints.push_back({.kind = Kind::as_late_as_possible});
        },
        [](const Task& task) {
          return flag_property(std::ranges::count(task.constraints, Kind::as_late_as_possible, &Constraint::kind) > 0);
        }}}};
  return set;
}

void warn_of_unknown(const step::Record& property, std::string_view set, const std::vector<std::string_view>& known,
                     Diagnostics& warnings) {
  const std::string name = property[single_value::name].text();
  const bool is_first = !warnings.has("unknown_property");
  warnings.warn("unknown_property", "an Ifcplan property that is misspelt, or from a newer ifcplan, has no effect",
                is_first ? fmt::format("{} in {}; the nearest is {}", name, set, nearest(name, known)) : "");
}

bool holds_expenses(const step::Record& schedule) {
  const Value type = schedule[root::object_type];
  return type.is_string() && type.raw_text() == own::expense_schedule;
}

std::string instant_property(std::optional<Instant> time) {
  return time ? step::typed("IFCDATETIME", instant_literal(*time)) : std::string();
}

std::string length_property(WorkTime length) {
  return length.is_zero() ? std::string() : step::typed("IFCDURATION", hours_literal(length));
}

std::string label_property(std::string_view text) {
  return text.empty() ? std::string() : step::typed("IFCLABEL", step::quote(text));
}

std::string flag_property(bool is_set) { return is_set ? "IFCBOOLEAN(.T.)" : ""; }

std::string version_property(int version) { return fmt::format("IFCINTEGER({})", version); }

std::vector<std::string> split_list(std::string_view text, char separator) {
  std::vector<std::string> parts;
  while (!text.empty()) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(text.size(), part.size() + 1));
    const std::size_t first = part.find_first_not_of(' ');
    if (first != std::string_view::npos) parts.emplace_back(part.substr(first, part.find_last_not_of(' ') + 1 - first));
  }
  return parts;
}

}  // namespace ifcplan::ifc
