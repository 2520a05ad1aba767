#include "engine/own_delays.hpp"

#include <algorithm>

#include "engine/forward_pass.hpp"
#include "engine/order_from_dates.hpp"
#include "model/error.hpp"

namespace ifcplan {
namespace {

void shorten_by_time_passed(const Network& network, const std::vector<Instant>& planned,
                            std::vector<WorkTime>& delays) {
  ForwardPass pass(network);
  pass.begin({});
  for (const Node node : network.order()) {
    pass.place(node);
    if (network.kind(node) != NodeKind::activity || network.activity(node).status != Status::not_started) continue;
    WorkTime& delay = delays[node];
    if (delay <= WorkTime{}) continue;
    if (pass.driver(node).cause == Cause::data_date && planned[node] != far_future) {
      const WorkCalendar& calendar = *network.activity(node).calendar;
      const WorkTime wanted = std::max(calendar.position(planned[node]), pass.position_without_data_date(node) + delay);
      delay = std::clamp(wanted - calendar.position(pass.dates(node).start), WorkTime{}, delay);
    }
    pass.place(node, delay);
  }
}

}  // namespace

void turn_delays_into_order(Project& project, const std::vector<Instant>& planned) {
  std::vector<WorkTime> delays = levelled_order_of(project).delays;
  if (delays.empty()) return;
  try {
    const Network network(project);
    if (project.data_date && !planned.empty()) shorten_by_time_passed(network, planned, delays);
    keep_order(project, order_from_delays(network, schedule(network, LevelledOrder{}), delays));
  } catch (const InputError&) {
    return;
  } catch (const TimeError&) {
    return;
  }
}

Project with_order_as_delays(Project project, const Schedule& schedule) {
  clear_levelling(project);
  for (Index task = 0; task < project.tasks.size(); ++task) {
    const TaskDates& dates = schedule.tasks[task];
    if (dates.status == Status::not_started) project.tasks[task].levelling_delay = dates.levelling_delay;
  }
  return project;
}

}  // namespace ifcplan
