#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "calendar/time.hpp"

namespace ifcplan {

enum class LagCalendar : std::uint8_t { predecessor, successor, project, elapsed };

/// What happens to a task that started before its links allowed.
enum class OutOfSequence : std::uint8_t {
  retained_logic,    // its remaining work waits for its predecessors
  progress_override  // its remaining work goes on from the data date
};

enum class FloatType : std::uint8_t { finish, start, smallest };

enum class CriticalRule : std::uint8_t { total_float, longest_path };

/// Which tasks people are shown as critical.
struct ShownCritical {
  enum class Rule : std::uint8_t {
    driving_or_no_float,  // those that drive the finish, and whatever has no float
    as_its_tool,          // as `Rules` says, until the plan is levelled
    driving,              // these two are the user's choice, and set a task's `critical` too
    float_up_to
  };
  Rule rule = Rule::driving_or_no_float;
  double days = 0;  // of float, in each task's own days; `length` is added to them
  WorkTime length;
  bool operator==(const ShownCritical&) const = default;
};

/// The rules on which planning tools differ. The defaults are ours, for IFC; other readers state their tool's.
struct Rules {
  LagCalendar lag_calendar = LagCalendar::predecessor;
  OutOfSequence out_of_sequence = OutOfSequence::retained_logic;
  FloatType float_type = FloatType::finish;
  CriticalRule critical = CriticalRule::total_float;
  WorkTime critical_float;  // a total float up to this is critical

  /// Under retained logic, a task that was completed out of sequence hands its predecessors' dates on.
  bool logic_through_complete = false;
  /// What is left of a lag from an actual start runs from the start of the remaining work.
  bool lag_from_remaining_start = false;
  /// The data date only measures progress: unfinished work may stay before it.
  bool work_before_data_date = false;
  /// A constraint, a lead or a start-to-finish link may put a task before the project's start.
  bool work_before_start = false;
  /// Constraints with a latest date override links.
  bool constraints_beat_links = false;
  /// As late as possible uses up the total float, and so moves successors. Otherwise it uses the free float.
  bool late_by_total_float = false;
  /// The project starts as late as `finish_by` allows.
  bool from_finish = false;
  /// A task without successors has no float.
  bool open_ends_critical = false;
  /// Free float runs to the project's finish only for a task without successors, and is never negative.
  bool free_float_to_successors = false;
  /// Free float is never more than total float, so a deadline limits it too.
  bool free_float_within_total = false;
  /// The longest path also takes in the as-late-as-possible tasks and levels of effort that reach one of its tasks.
  bool wide_longest_path = false;
  /// An end that a link drives shows the link's time of day, such as a finish at 08:00.
  bool driven_ends_keep_clock = false;
  /// A late start that a start-to-finish link drives is shown at the close of work.
  bool late_start_at_close = false;

  /// Each tool with the options that it is installed with.
  static Rules primavera();
  static Rules ms_project();

  bool operator==(const Rules&) const = default;
};

inline Rules Rules::primavera() {
  Rules rules;
  rules.logic_through_complete = true;
  rules.lag_from_remaining_start = true;
  rules.free_float_to_successors = true;
  rules.wide_longest_path = true;
  rules.late_start_at_close = true;
  rules.driven_ends_keep_clock = true;
  return rules;
}

inline Rules Rules::ms_project() {
  Rules rules;
  rules.lag_calendar = LagCalendar::successor;
  rules.float_type = FloatType::smallest;
  rules.work_before_data_date = true;
  rules.work_before_start = true;
  rules.constraints_beat_links = true;
  rules.late_by_total_float = true;
  rules.free_float_within_total = true;
  rules.driven_ends_keep_clock = true;
  return rules;
}

struct RuleSwitch {
  std::string_view name;
  bool Rules::* value;
};

/// Every on-or-off rule, for formats that store them by name. All are off by default.
inline constexpr std::array<RuleSwitch, 13> rule_switches{{
    {"logic_through_complete", &Rules::logic_through_complete},
    {"lag_from_remaining_start", &Rules::lag_from_remaining_start},
    {"work_before_data_date", &Rules::work_before_data_date},
    {"work_before_start", &Rules::work_before_start},
    {"constraints_beat_links", &Rules::constraints_beat_links},
    {"late_by_total_float", &Rules::late_by_total_float},
    {"from_finish", &Rules::from_finish},
    {"open_ends_critical", &Rules::open_ends_critical},
    {"free_float_to_successors", &Rules::free_float_to_successors},
    {"free_float_within_total", &Rules::free_float_within_total},
    {"wide_longest_path", &Rules::wide_longest_path},
    {"late_start_at_close", &Rules::late_start_at_close},
    {"driven_ends_keep_clock", &Rules::driven_ends_keep_clock},
}};

}  // namespace ifcplan
