#include "io/ifc/layouts.hpp"

#include "model/limits.hpp"

namespace ifcplan::ifc {
namespace {

constexpr TimeLayout layout_of_task{.duration_type = task_time::duration_type,
                                    .duration = task_time::duration,
                                    .start = task_time::start,
                                    .finish = task_time::finish,
                                    .early_start = task_time::early_start,
                                    .early_finish = task_time::early_finish,
                                    .late_start = task_time::late_start,
                                    .late_finish = task_time::late_finish,
                                    .free_float = task_time::free_float,
                                    .total_float = task_time::total_float,
                                    .is_critical = task_time::is_critical,
                                    .status_time = task_time::status_time,
                                    .actual_start = task_time::actual_start,
                                    .actual_finish = task_time::actual_finish,
                                    .remaining = task_time::remaining,
                                    .completion = task_time::completion};

constexpr TimeLayout layout_of_event{.start = event_time::scheduled,
                                     .early_start = event_time::early,
                                     .late_start = event_time::late,
                                     .actual_start = event_time::actual,
                                     .actual_finish = event_time::actual};

constexpr TimeLayout layout_of_2x3{.duration = 14,
                                   .start = 9,
                                   .finish = 13,
                                   .early_start = 7,
                                   .early_finish = 11,
                                   .late_start = 8,
                                   .late_finish = 12,
                                   .free_float = 17,
                                   .total_float = 18,
                                   .start_float = 21,
                                   .finish_float = 22,
                                   .is_critical = 19,
                                   .status_time = 20,
                                   .actual_start = 6,
                                   .actual_finish = 10,
                                   .remaining = 16,
                                   .completion = 23};

}  // namespace

const TimeLayout& time_layout(const step::Record& time) {
  if (!time || time.type().starts_with("IFCTASKTIME")) return layout_of_task;
  if (time.is("IFCEVENTTIME")) return layout_of_event;
  if (!time.is("IFCSCHEDULETIMECONTROL")) time.fail("a task takes its times from this record, which is no IfcTaskTime");
  return layout_of_2x3;
}

ControlLayout control_layout(const step::Record& control, bool is_2x3) {
  if (!is_2x3 && control.size() == work_control::type + 1) {
    return {0, work_control::start + 1, work_control::finish + 1, work_control::type + 1};
  }
  return {work_control::duration, work_control::start, work_control::finish, work_control::type};
}

int working_times_position(const step::Record& calendar) {
  const bool is_short =
      calendar.size() == work_calendar::type - 1 &&
      (calendar[root::identification].is_list() || calendar[work_calendar::exception_times].is_enumeration());
  return work_calendar::working_times - (is_short ? 1 : 0);
}

std::string tested_attribute(const step::Record& metric) {
  std::string attribute;
  step::Record reference = metric[metric::path].record();
  for (std::size_t depth = 0; reference && depth < limits::nesting; ++depth) {
    attribute = reference[reference::attribute].text();
    reference = reference[reference::inner].record();
  }
  return attribute.substr(attribute.rfind('.') + 1);
}

}  // namespace ifcplan::ifc
