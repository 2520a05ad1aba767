#include <algorithm>
#include <map>

#include "engine/forward_pass.hpp"
#include "engine/own_delays.hpp"
#include "io/msproject/reading.hpp"

namespace ifcplan::msproject {
namespace {

/// Other programs leave out durations and resume dates, which MS Project then takes from the dates.
void fill_in_from_dates(Reading& reading, const Calendars& calendars) {
  for (Index place = 0; place < count_of(reading.project.tasks); ++place) {
    Task& task = reading.project.tasks[place];
    if (task.kind != TaskKind::task) continue;
    const WorkCalendar& calendar = calendars.of_task(place);
    auto& progress = task.progress;
    if (reading.task_elements[place].text("Duration").empty()) {
      const bool is_dated = task.stored.start && task.stored.finish > task.stored.start;
      if (is_dated) task.duration = calendar.work_between(*task.stored.start, *task.stored.finish);
      if (progress.remaining && progress.remaining->is_zero()) progress.remaining.reset();
      reading.warnings.warn("no_duration", "a task without a duration takes the span of its dates, if it has any",
                            task.label());
    }
    if (progress.status() == Status::in_progress && !progress.resume) {
      progress.resume = calendar.add(*progress.actual_start, std::max(task.duration - task.remaining(), WorkTime{}));
    }
  }
}

/// The working time of the stretches in which an assignment has no remaining work, between two in which it has.
WorkTime pauses_of(xml::Element assignment, const WorkCalendar& calendar, WorkTime day) {
  WorkTime pauses;
  std::optional<Instant> worked_until;
  for (const auto& element : assignment.children("TimephasedData")) {
    const ElementRecord part(element);
    if (part.text("Type") != remaining_work || read_duration(part, "Value", day).value_or(WorkTime{}).is_zero())
      continue;
    const auto start = part.time("Start");
    if (worked_until && start > worked_until) pauses += calendar.work_between(*worked_until, *start);
    worked_until = part.time("Finish");
  }
  return pauses;
}

/// We never split a task. Its pauses count as part of it, so that it and its successors keep their dates.
void read_contours(Reading& reading, const Calendars& calendars) {
  std::map<Index, WorkTime> shortest_pauses;
  for (const auto& element : reading.root.child("Assignments").children("Assignment")) {
    const ElementRecord row(element);
    const Index place = reading.tasks[row.text("TaskUID")];
    if (place == none || reading.project.tasks[place].kind != TaskKind::task) continue;
    const int contour = row.integer("WorkContour").value_or(0);
    const WorkTime pauses = row.text("WorkContour") == edited_contour
                                ? pauses_of(element, calendars.of_task(place), reading.day)
                                : WorkTime{};
    auto& shortest = shortest_pauses.emplace(place, pauses).first->second;
    shortest = std::min(shortest, pauses);
    const bool is_delayed = row.number("Delay").value_or(0) != 0 || row.number("LevelingDelay").value_or(0) != 0;
    if (is_delayed || (contour != 0 && pauses.is_zero())) {
      reading.warnings.warn("contour", "an assignment with a delay or a contour is spread evenly over its task",
                            reading.project.tasks[place].label());
    }
  }
  for (const auto& [place, pauses] : shortest_pauses) {
    if (pauses.is_zero()) continue;
    Task& task = reading.project.tasks[place];
    task.duration += pauses;
    if (task.progress.remaining) *task.progress.remaining += pauses;
    reading.warnings.warn("split_task", "a split task is held in one piece, and its pauses count in its duration",
                          task.label());
  }
}

/// MS Project counts a levelling delay on the clock, from the start that the predecessors allow; we count working time.
void read_levelling_delays(Reading& reading) {
  auto& tasks = reading.project.tasks;
  std::vector<WorkTime> delays;
  for (const auto& element : reading.task_elements) {
    delays.push_back(ElementRecord(element).length("LevelingDelay", tenth_seconds).value_or(WorkTime{}));
  }
  if (std::ranges::all_of(delays, &WorkTime::is_zero)) return;
  // MS Project's early and late dates include the delays. Ours are those of the logic, so the two do not
  // compare, and an early start ahead of a delayed start shows that ifcplan levelled the file.
  bool is_ours = false;
  for (Index task = 0; task < delays.size(); ++task) {
    const StoredDates& stored = tasks[task].stored;
    is_ours = is_ours || (delays[task] > WorkTime{} && stored.early_start && stored.early_start < stored.start);
  }
  for (auto& task : tasks) task.stored = {task.stored.start, task.stored.finish};
  const Network network(reading.project);
  ForwardPass pass(network);
  pass.begin({});
  for (const Node node : network.order()) {
    pass.place(node);
    if (network.kind(node) != NodeKind::activity || delays[node] <= WorkTime{} || tasks[node].progress.actual_start)
      continue;
    const Instant allowed = pass.dates(node).start;
    tasks[node].levelling_delay =
        network.calendars().of_task(node).work_between(allowed, allowed + ElapsedTime{delays[node].seconds});
    pass.place(node, tasks[node].levelling_delay);
  }
  if (is_ours) turn_delays_into_order(reading.project);
}

}  // namespace

void read_timing(Reading& reading) {
  const Calendars calendars(reading.project);
  fill_in_from_dates(reading, calendars);
  read_contours(reading, calendars);
  read_levelling_delays(reading);
}

}  // namespace ifcplan::msproject
