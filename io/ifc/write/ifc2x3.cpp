#include <fmt/format.h>

#include <algorithm>

#include "io/ifc/entities.hpp"
#include "io/ifc/write/steps.hpp"

// IFC2X3 keeps a task's times on its assignment to a schedule.
namespace ifcplan::ifc {
namespace {

Id add_schedule(Writer& writer, std::string_view history) {
  const std::string start = writer.date_records.literal(writer.schedule.start);
  writer.warnings.warn("schedule_added", "IFC2X3 keeps times in a work schedule, so one was added");
  return writer.patch.add(fmt::format("IFCWORKSCHEDULE({},{},'Schedule',$,$,'1',{},$,$,$,$,{},$,.PLANNED.,$)",
                                      writer.patch.new_global_id(writer.as_read.key), history, start, start));
}

}  // namespace

Id add_time_control(Writer& writer, Id task) {
  step::Patch& patch = writer.patch;
  const step::Record record = writer.file.get(task);
  const std::string_view key = record[root::global_id].source();
  const std::string_view history = record[root::owner_history].source();
  if (writer.schedule_record == 0) writer.schedule_record = add_schedule(writer, history);

  const Id time = patch.add(fmt::format("IFCSCHEDULETIMECONTROL({},{},$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$,$)",
                                        patch.new_global_id(key), history));
  for (const Edge& edge : writer.source.document.relations()[Rel::control].to(task)) {
    const step::Record assignment = writer.file.get(edge.relationship);
    if (edge.relating != writer.schedule_record || !assignment.is("IFCRELASSIGNSTASKS")) continue;
    if (assignment[assigns_tasks::tasks].refs().size() > 1) continue;
    patch.set(edge.relationship, assigns_tasks::time, step::ref(time));
    return time;
  }
  patch.add("IFCRELASSIGNSTASKS", {patch.new_global_id(key), history, step::null, step::null, step::refs({task}),
                                   step::null, step::ref(writer.schedule_record), step::ref(time)});
  return time;
}

}  // namespace ifcplan::ifc
