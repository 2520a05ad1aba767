#pragma once

#include "io/ifc/entities.hpp"
#include "io/step/record.hpp"

// Where records of one purpose keep their attributes, for the cases in which that varies. Zero marks one that is
// absent.
namespace ifcplan::ifc {

/// IfcTaskTime, IfcEventTime, or IFC2X3's IfcScheduleTimeControl.
struct TimeLayout {
  int duration_type = 0, duration = 0, start = 0, finish = 0;
  int early_start = 0, early_finish = 0, late_start = 0, late_finish = 0;
  int free_float = 0, total_float = 0, start_float = 0, finish_float = 0, is_critical = 0;
  int status_time = 0, actual_start = 0, actual_finish = 0, remaining = 0, completion = 0;
};
/// Throws InputError for a record of another entity.
const TimeLayout& time_layout(const step::Record& time);

/// IfcWorkSchedule or IfcWorkPlan. Open Planner Studio writes one attribute too many, and so no duration that we can
/// find.
struct ControlLayout {
  int duration, start, finish, type;
};
ControlLayout control_layout(const step::Record& control, bool is_2x3);

/// Of an IfcWorkCalendar; its exceptions follow. Open Planner Studio leaves out Identification.
int working_times_position(const step::Record& calendar);

/// Where an IFC4 task or event refers to its times.
inline int time_position(std::string_view type) { return type == "IFCEVENT" ? int{event::time} : int{task::time}; }

/// The last step of an IfcMetric's path, such as `ScheduleStart`.
std::string tested_attribute(const step::Record& metric);

}  // namespace ifcplan::ifc
