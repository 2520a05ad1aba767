#include <fmt/core.h>

#include <algorithm>

#include "analysis/explain/explainer.hpp"
#include "analysis/phrases.hpp"
#include "calendar/time_text.hpp"

namespace ifcplan {

/// The dates that the float which is shown leads to.
Span Explainer::latest_dates(Index task) const {
  const TaskDates& dates = schedule_->tasks[task];
  if (!schedule_->is_levelled || !dates.shown_float) return {dates.late_start, dates.late_finish};
  const WorkCalendar& calendar = schedule_->calendars->of_task(task);
  const Instant finish = calendar.add(dates.finish, *dates.shown_float);
  if (dates.resume == dates.finish) return {finish, finish};
  return {calendar.start_at(calendar.position(dates.resume) + *dates.shown_float), finish};
}

/// The task whose late dates set this one's, or none.
Index Explainer::limited_by(Index task) const {
  const Driver driver = schedule_->tasks[task].float_driver;
  if (driver.cause == Cause::roll_up) return driver.index;
  if (driver.cause == Cause::resource_link) return schedule_->resource_links[driver.index].successor;
  if (driver.cause != Cause::link || !project_->tasks[task].is_activity()) return none;
  const Link& link = project_->links[driver.index];
  if (!project_->tasks[link.successor].is_summary()) return link.successor;
  // A link into a summary is as tight as the most urgent task under it.
  Index tightest = none;
  const auto date = [&](Index at) { return to_start(link.type) ? latest_dates(at).start : latest_dates(at).finish; };
  for (const Index below : network_.outline().descendants(link.successor)) {
    if (!project_->tasks[below].is_activity() || schedule_->tasks[below].status == Status::complete) continue;
    if (tightest == none || date(below) < date(tightest)) tightest = below;
  }
  return tightest;
}

std::string Explainer::late_limit(Index task) const {
  const Driver driver = schedule_->tasks[task].float_driver;
  const Index next = limited_by(task);
  if (driver.cause == Cause::roll_up) return "its task " + label(next);
  if (!project_->tasks[task].is_activity()) return "the tasks that it spans";
  if (driver.cause == Cause::constraint) return constraint_of(task, driver);
  if (driver.cause == Cause::held) return "dates that are fixed";
  if (driver.cause == Cause::resource_link) {
    return fmt::format("{}, which takes over {} from it and must start by {}", label(next),
                       project_->resources[schedule_->resource_links[driver.index].resource].label(),
                       to_readable(latest_dates(next).start));
  }
  if (next != none) {
    const Link& link = project_->links[driver.index];
    const Span late = latest_dates(next);
    const char* verb = project_->tasks[next].kind == TaskKind::milestone ? "be reached"
                       : to_start(link.type)                             ? "start"
                                                                         : "finish";
    return fmt::format("{} ({}), which must {} by {}", label(next), link_text(*project_, *schedule_->calendars, link),
                       verb, to_readable(to_start(link.type) ? late.start : late.finish));
  }
  return project_->finish_by && !schedule_->is_levelled
             ? "the date that the project must finish by, " + to_readable_end(*project_->finish_by)
             : "the project's finish, " + to_readable(schedule_->finish);
}

std::string Explainer::float_reason(Index task) const {
  const TaskDates& dates = schedule_->tasks[task];
  if (!dates.dated) return "It has no dates, and so no float.";
  if (!dates.shown_float) return "It is complete, so it has no float.";
  const WorkTime total = *dates.shown_float;
  if (total < WorkTime{}) return fmt::format("It is {} too late for {}.", length(task, -total), late_limit(task));
  if (total.is_zero()) return fmt::format("It has no float: the limit is {}.", late_limit(task));
  std::string text = fmt::format("It has {} of float: the limit is {}.", length(task, total), late_limit(task));
  if (!schedule_->is_levelled && dates.free_float && *dates.free_float < total && project_->tasks[task].is_activity()) {
    text += *dates.free_float <= WorkTime{}
                ? " Any slip moves another task."
                : fmt::format(" A slip of more than {} moves another task.", length(task, *dates.free_float));
  }
  return text;
}

std::string Explainer::full_float_reason(Index task) const {
  std::string text = float_reason(task);
  if (!schedule_->tasks[task].shown_float) return text;
  Index last = task;
  for (std::size_t steps = 0; limited_by(last) != none && steps < project_->tasks.size(); ++steps)
    last = limited_by(last);
  if (last != task) text += fmt::format(" The path ends at {}, whose limit is {}.", label(last), late_limit(last));
  if (!schedule_->is_levelled || schedule_->tasks[last].float_driver.cause != Cause::project_finish) return text;
  const WorkTime slack = *schedule_->tasks[task].shown_float;
  text += slack.is_zero() ? " As levelled, any slip delays the finish."
                          : fmt::format(" As levelled, it can slip {} before the finish moves.", length(task, slack));
  return text;
}

}  // namespace ifcplan
