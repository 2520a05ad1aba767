#include "engine/usage_sweep.hpp"

#include <algorithm>
#include <limits>

#include "engine/holdings.hpp"

namespace ifcplan {

namespace {

/// The work that is done may have taken more or less time than planned, and its pieces in proportion.
Span done_span(const Task& task, Span whole, const WorkCalendar& calendar, Stretch stretch) {
  if (stretch == Stretch{}) return whole;
  const WorkTime done = task.duration - task.remaining();
  if (done <= WorkTime{}) return stretch.from.is_zero() ? whole : Span{};
  const WorkTime taken = calendar.work_between(whole.start, whole.finish);
  const auto scaled = [&](WorkTime time) { return std::min(time, done).times(taken.hours() / done.hours()); };
  return part_of({scaled(stretch.from), scaled(stretch.to)}, calendar, whole);
}

}  // namespace

std::vector<std::vector<ResourceUse>> resource_uses(const Project& project, const Schedule& schedule, UseOf scope) {
  std::vector<std::vector<ResourceUse>> uses(project.resources.size());
  const auto add = [&](Index resource, Index task, Span span, Units units) {
    if (span.finish <= span.start || units == 0) return;
    uses[resource].push_back({task, span, &schedule.calendars->of_task(task), units});
  };
  const auto is_limited = [](const Resource& resource) { return !resource.capacity.empty(); };
  if (scope == UseOf::limited_resources && std::ranges::none_of(project.resources, is_limited)) return uses;

  const Lists<Holding> holdings = holdings_of(project);
  for (const auto& [task, resource, stretch, units] : holdings.all()) {
    if (scope == UseOf::limited_resources && !is_limited(project.resources[resource])) continue;
    const TaskDates& dates = schedule.tasks[task];
    const WorkCalendar& calendar = schedule.calendars->of_task(task);
    const bool is_complete = dates.status == Status::complete;
    if (scope == UseOf::whole_project && dates.status != Status::not_started) {
      const Instant end = is_complete ? dates.finish : std::min(dates.resume, project.data_date.value_or(dates.resume));
      if (end > dates.start)
        add(resource, task, done_span(project.tasks[task], {dates.start, end}, calendar, stretch), units);
    }
    if (is_complete) continue;
    const Span whole{dates.resume, dates.finish};
    add(resource, task, stretch == Stretch{} ? whole : remaining_span(stretch, project.tasks[task], calendar, whole),
        units);
  }
  if (scope != UseOf::whole_project) return uses;
  for (const Assignment& assignment : project.assignments) {
    const TaskDates& dates = schedule.tasks[assignment.task];
    if (holds_resource(project, assignment) || project.resources[assignment.resource].is_consumed() || !dates.dated)
      continue;
    add(assignment.resource, assignment.task, {dates.start, dates.finish}, needed_units(assignment.units));
  }
  return uses;
}

UsageSweep::UsageSweep(const Resource& resource, const std::vector<ResourceUse>& uses)
    : resource_(&resource), uses_(&uses), capacity_(resource.capacity.empty() ? std::numeric_limits<Units>::max() : 0) {
  events_.reserve(2 * uses.size());
  for (Index use = 0; use < uses.size(); ++use) {
    const auto calendar = static_cast<Index>(std::ranges::find(calendars_, uses[use].calendar) - calendars_.begin());
    if (calendar == calendars_.size()) calendars_.push_back(uses[use].calendar);
    events_.push_back({uses[use].span.start, use, calendar, true});
    events_.push_back({uses[use].span.finish, use, calendar, false});
  }
  std::ranges::sort(events_, {}, &Event::time);
  loads_.resize(calendars_.size());
}

void UsageSweep::apply(const Event& event) {
  const Units change = (*uses_)[event.use].units * (event.takes ? 1 : -1);
  loads_[event.calendar] += change;
  total_ += change;
}

bool UsageSweep::advance() {
  const std::vector<CapacityStep>& steps = resource_->capacity;
  for (span_.start = span_.finish;; span_.start = events_[next_event_].time) {
    while (next_event_ < events_.size() && events_[next_event_].time <= span_.start) apply(events_[next_event_++]);
    if (next_event_ == events_.size()) return false;
    if (total_ > 0) break;
  }
  while (next_step_ < steps.size() && steps[next_step_].from <= span_.start) {
    capacity_ = available_units(steps[next_step_++].units);
  }
  span_.finish = std::min(events_[next_event_].time, next_step_ < steps.size() ? steps[next_step_].from : far_future);
  return true;
}

const std::vector<UsagePiece>& UsageSweep::pieces(Span part) {
  pieces_.clear();
  if (part.finish <= part.start) return pieces_;
  const auto only = std::ranges::find(loads_, total_);
  if (only == loads_.end()) {
    add_mixed_pieces(part);
    return pieces_;
  }
  const WorkCalendar& calendar = *calendars_[only - loads_.begin()];
  const WorkTime work = calendar.work_between(part.start, part.finish);
  if (!work.is_zero()) {
    pieces_.push_back({{calendar.next_start(part.start), calendar.previous_finish(part.finish)}, work, total_});
  }
  return pieces_;
}

void UsageSweep::add_mixed_pieces(Span part) {
  std::vector<std::pair<Instant, Units>> changes;
  for (std::size_t calendar = 0; calendar < calendars_.size(); ++calendar) {
    if (loads_[calendar] == 0) continue;
    for (const Span& span : calendars_[calendar]->working_spans(part)) {
      changes.emplace_back(span.start, loads_[calendar]);
      changes.emplace_back(span.finish, -loads_[calendar]);
    }
  }
  std::ranges::sort(changes);
  Units units = 0;
  for (std::size_t at = 0; at + 1 < changes.size(); ++at) {
    units += changes[at].second;
    const Span span{changes[at].first, changes[at + 1].first};
    if (units > 0 && span.start < span.finish) {
      pieces_.push_back({span, WorkTime{(span.finish - span.start).seconds}, units});
    }
  }
}

std::vector<Index> UsageSweep::tasks_at(Instant time, std::size_t most) {
  for (; events_in_held_ < next_event_; ++events_in_held_) {
    const Event& event = events_[events_in_held_];
    if (!event.takes) {
      held_.erase(event.use);
    } else if ((*uses_)[event.use].span.finish > span_.start) {
      held_.insert(event.use);
    }
  }
  std::vector<Index> tasks;
  for (auto held = held_.begin(); held != held_.end() && tasks.size() < most; ++held) {
    const ResourceUse& use = (*uses_)[*held];
    if (use.calendar->works_at(time) && std::ranges::find(tasks, use.task) == tasks.end()) tasks.push_back(use.task);
  }
  std::ranges::sort(tasks);
  return tasks;
}

std::vector<const WorkCalendar*> UsageSweep::loaded_calendars() const {
  std::vector<const WorkCalendar*> loaded;
  for (std::size_t calendar = 0; calendar < calendars_.size(); ++calendar) {
    if (loads_[calendar] > 0) loaded.push_back(calendars_[calendar]);
  }
  return loaded;
}

}  // namespace ifcplan
