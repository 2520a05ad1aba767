#pragma once

#include <algorithm>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "io/ifc/property_sets.hpp"
#include "model/diagnostics.hpp"
#include "model/project.hpp"

// The Ifcplan_* property sets, which hold what IFC has no place for. docs/ifcplan-properties.md describes the format.
namespace ifcplan::ifc {

/// Raised when an older reader would get other dates or totals. A file states the lowest that holds what is in it.
/// tests/cli/format_1 holds every later one to the first.
inline constexpr int format_version = 2;

/// One property, and the part of the model that it carries.
template <class Item>
struct Field {
  std::string name;
  std::function<void(const step::Value&, Item&)> read;
  /// Typed STEP text; empty where the item has the default.
  std::function<std::string(const Item&)> write;
};

void warn_of_unknown(const step::Record& property, std::string_view set, const std::vector<std::string_view>& known,
                     Diagnostics& warnings);

template <class Item>
struct OwnSet {
  std::string_view name;
  std::vector<Field<Item>> fields;
  /// The properties that the reader's steps look up themselves.
  std::vector<std::string_view> others = {};

  /// Applies the properties that `set` has to `item`, and names those that are not of this format.
  void read(const PropertySet& set, Item& item, Diagnostics& warnings) const {
    for (const step::Value& member : set.members()) {
      const step::Record property = member.record();
      const std::string_view word = property[single_value::name].raw_text();
      if (const auto field = std::ranges::find(fields, word, &Field<Item>::name); field != fields.end()) {
        if (property[single_value::value]) field->read(property[single_value::value], item);
      } else if (std::ranges::find(others, word) == others.end()) {
        std::vector<std::string_view> known = others;
        for (const Field<Item>& each : fields) known.emplace_back(each.name);
        warn_of_unknown(property, name, known, warnings);
      }
    }
  }

  /// The properties to put, so that an item that reads `as_read` today reads as `wanted`.
  [[nodiscard]] std::vector<Property> changes(const Item& as_read, const Item& wanted) const {
    std::vector<Property> properties;
    for (const Field<Item>& field : fields) {
      std::string value = field.write(wanted);
      if (value != field.write(as_read)) properties.push_back({field.name, std::move(value)});
    }
    return properties;
  }
};

const OwnSet<Project>& schedule_set();
const OwnSet<Task>& task_set();
const OwnSet<Resource>& resource_set();
const OwnSet<Calendar>& calendar_set();
const OwnSet<Assignment>& assignment_set();
const OwnSet<Expense>& expense_set();
/// The date constraints of IFC2X3, whose metrics cannot name an attribute.
const OwnSet<Task>& constraint_set();

/// The properties that are looked up by name. Most record what write-back did, and belong to no part of the model.
namespace own {
inline constexpr std::string_view version = "FormatVersion";
inline constexpr std::string_view calendar = "DefaultCalendar";
inline constexpr std::string_view day_part = "DayPart";
inline constexpr std::string_view floats = "Floats";
inline constexpr std::string_view keep_dates = "KeepDates";
inline constexpr std::string_view data_date = "DataDate";
inline constexpr std::string_view replaced_data_date = "ReplacedDataDate";
inline constexpr std::string_view original_start = "OriginalStart";
inline constexpr std::string_view written_start = "WrittenStart";
inline constexpr std::string_view written_finish = "WrittenFinish";
inline constexpr std::string_view span_start = "SpanStart";
inline constexpr std::string_view span_finish = "SpanFinish";
inline constexpr std::string_view occurrence_starts = "OccurrenceStarts";
inline constexpr std::string_view baseline_cost = "BaselineCost";
/// These two are read, but only format 1 wrote them.
inline constexpr std::string_view levelling_delay = "LevellingDelay";
inline constexpr std::string_view occurrence_delays = "OccurrenceDelays";
/// The set of a levelled plan. Its other properties are named after pools.
inline constexpr std::string_view levelling = "Ifcplan_Levelling";
inline constexpr std::string_view levelled_starts = "LevelledStarts";
inline constexpr std::string_view imported_delays = "ImportedDelays";
inline constexpr std::string_view pieces = "Pieces";
inline constexpr std::string_view capacity = "Capacity";
inline constexpr std::string_view source_key = "SourceKey";
inline constexpr std::string_view currency = "Currency";
inline constexpr std::string_view unfinished = "Unfinished";
inline constexpr std::string_view exact_ends = "ExactEnds";
inline constexpr std::string_view baseline_day = "BaselineDayLength";
/// The set that holds IFC2X3's calendars, and the property by which a task names one.
inline constexpr std::string_view calendars = "Ifcplan_Calendars";
inline constexpr std::string_view task_calendar = "Calendar";
/// The ObjectType of the cost schedule that holds expenses.
inline constexpr std::string_view expense_schedule = "Ifcplan_Expenses";
/// The UserDefinedDataOrigin of an exception that stands for idle days of a working week.
inline constexpr std::string_view working_week = "Ifcplan_WorkingWeek";
}  // namespace own

/// Property values; each is empty, which removes the property, for no date, no length or no text.
std::string instant_property(std::optional<Instant> time);
std::string length_property(WorkTime length);
std::string label_property(std::string_view text);
std::string flag_property(bool is_set);
std::string version_property(int version);
std::string pieces_property(const std::vector<WorkPiece>& pieces);
/// `PT16H`, for a list.
std::string hours_text(WorkTime length);

/// Throws InputError for a negative one.
WorkTime read_length(const step::Value& value);
std::vector<WorkPiece> read_pieces(const step::Value& value);

/// Whether an IfcCostSchedule holds the tasks' expenses, and so is no bill.
bool holds_expenses(const step::Record& schedule);

/// The parts of a text property that holds a list, without the blanks around them.
std::vector<std::string> split_list(std::string_view text, char separator);

}  // namespace ifcplan::ifc
