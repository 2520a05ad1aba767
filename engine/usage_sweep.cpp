#include "engine/usage_sweep.hpp"

#include <algorithm>
#include <limits>

namespace ifcplan {

std::vector<std::vector<ResourceUse>> resource_uses(const Project& project, const Schedule& schedule, UseOf scope) {
  std::vector<std::vector<ResourceUse>> uses(project.resources.size());
  for (const Assignment& assignment : project.assignments) {
    const Resource& resource = project.resources[assignment.resource];
    const TaskDates& dates = schedule.tasks[assignment.task];
    const auto add = [&](Span span) {
      if (span.finish <= span.start || needed_units(assignment.units) == 0) return;
      uses[assignment.resource].push_back(
          {assignment.task, span, &schedule.calendars->of_task(assignment.task), needed_units(assignment.units)});
    };
    if (scope != UseOf::whole_project) {
      const bool counts = scope == UseOf::remaining_work || !resource.capacity.empty();
      if (counts && dates.status != Status::complete && holds_resource(project, assignment)) {
        add({dates.resume, dates.finish});
      }
    } else if (!resource.is_consumed() && dates.dated) {
      const bool pauses = dates.status == Status::in_progress && holds_resource(project, assignment);
      if (pauses) add({dates.start, std::min(dates.resume, project.data_date.value_or(dates.resume))});
      add({pauses ? dates.resume : dates.start, dates.finish});
    }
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
  if (event.takes) {
    held_.insert(event.use);
  } else {
    held_.erase(event.use);
  }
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

std::vector<Index> UsageSweep::tasks_at(Instant time, std::size_t most) const {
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
