#include <algorithm>
#include <map>

#include "engine/holdings.hpp"
#include "io/ifc/entities.hpp"
#include "io/ifc/write/time_edit.hpp"

namespace ifcplan::ifc {
namespace {

/// When a pool or an allocation works.
struct Use {
  Span dates{far_future, long_ago};
  Index task = none;  // of the file; none unless the record is the allocation of just one
  std::size_t assignments = 0;
  bool is_overloaded = false;
  bool is_consumed = false;
  const Resource* pool = nullptr;  // if the record is one
};

/// For each of the outcome's resources, when it is overloaded, in order.
std::vector<std::vector<Span>> overloads_by_pool(const Writer& writer) {
  std::vector<std::vector<Span>> spans(writer.project.resources.size());
  for (const Overload& overload : find_overloads(writer.project, writer.schedule))
    spans[overload.resource].push_back(overload.span);
  return spans;
}

/// From the start of an assignment's first piece to the end of its last.
Span booked_dates(const Writer& writer, Index task, const Assignment& assignment) {
  const TaskDates& dates = writer.schedule.tasks[task];
  if (assignment.pieces.empty() || !writer.project.tasks[task].is_activity()) return {dates.start, dates.finish};
  const Task& own = writer.project.tasks[task];
  const WorkCalendar& calendar = writer.schedule.calendars->of_task(task);
  const WorkTime end = assignment.pieces.back().offset + assignment.pieces.back().length;
  const Stretch stretch{assignment.pieces.front().offset, end < own.duration ? end : Stretch::open_end};
  Span booked = part_of(stretch, calendar, {dates.start, dates.finish});
  const Span left = remaining_span(stretch, own, calendar, {dates.resume, dates.finish});
  if (dates.status != Status::in_progress || left.finish <= left.start) return booked;
  const bool has_begun = stretch.from.is_zero() || own.duration - own.remaining() > stretch.from;
  return {has_begun ? std::min(booked.start, left.start) : left.start, left.finish};
}

/// Whether a pool's dates are those at which it comes and goes, which its user entered.
bool has_dates_of_stay(const Resource& pool, const step::Record& time) {
  if (pool.capacity.empty()) return false;
  const CapacityStep& last = pool.capacity.back();
  const Instant leaves = last.units == 0 ? last.from : far_future;
  const std::optional<Instant> start = try_instant(time[resource_time::start]);
  const std::optional<Instant> finish = try_instant(time[resource_time::finish], BareDate::day_end);
  return (start || finish) && start.value_or(long_ago) == pool.capacity.front().from &&
         finish.value_or(far_future) == leaves;
}

std::map<Id, Use> gather_uses(const Writer& writer) {
  const std::vector<Index> pools = match_by_key(writer.as_read.resources, writer.project.resources);
  const std::vector<std::vector<Span>> overloads = overloads_by_pool(writer);
  const std::vector<Index> places = match_by_key(writer.as_read.assignments, writer.project.assignments);
  std::map<Id, Use> uses;
  for (Index i = 0; i < writer.as_read.assignments.size(); ++i) {
    const Assignment& assignment = writer.as_read.assignments[i];
    const Index task = writer.tasks[assignment.task];
    if (task == none || !writer.schedule.tasks[task].dated) continue;
    const TaskDates& dates = writer.schedule.tasks[task];
    const Span booked =
        booked_dates(writer, task, places[i] == none ? assignment : writer.project.assignments[places[i]]);
    const Index pool = pools[assignment.resource];
    const auto meets_overload = [&](Index limit) {
      const auto next =
          std::ranges::upper_bound(overloads[limit], std::max(dates.resume, booked.start), {}, &Span::finish);
      return dates.status != Status::complete && next != overloads[limit].end() && next->start < booked.finish;
    };
    bool is_overloaded = false;
    for (Index limit = pool; limit != none && !is_overloaded; limit = limiting_pool(writer.project, limit)) {
      is_overloaded = meets_overload(limit);
    }
    const auto add_to = [&](Id record, Index own_task) {
      Use& use = uses[record];
      use.dates = {std::min(use.dates.start, booked.start), std::max(use.dates.finish, booked.finish)};
      use.task = ++use.assignments == 1 ? own_task : none;
      use.is_overloaded = use.is_overloaded || is_overloaded;
      use.is_consumed = writer.as_read.resources[assignment.resource].is_consumed();
    };
    const Id pool_record = writer.source.resources[assignment.resource];
    add_to(writer.source.assignments[i], assignment.task);
    if (pool_record != writer.source.assignments[i]) add_to(pool_record, none);
    if (pool != none) uses[pool_record].pool = &writer.project.resources[pool];
  }
  return uses;
}

void fill_resource_time(const Writer& writer, const Use& use, TimeEdit& time) {
  if (use.pool == nullptr || use.task != none || !has_dates_of_stay(*use.pool, time.edit().record())) {
    time.instant(resource_time::start, use.dates.start);
    time.instant(resource_time::finish, use.dates.finish);
  }
  if (!use.is_consumed) time.flag(resource_time::is_over_allocated, use.is_overloaded);
  const Index task = use.task == none ? none : writer.tasks[use.task];
  WorkTime delay = task == none ? WorkTime{} : writer.project.tasks[task].levelling_delay;
  if (task != none && delay.is_zero()) delay = writer.schedule.tasks[task].levelling_delay;
  if (!delay.is_zero()) {
    time.length(resource_time::levelling_delay, delay,
                writer.source.units_of(writer.as_read, writer.as_read.tasks[use.task]));
  } else if (writer.times.try_length(time.edit().record()[resource_time::levelling_delay]) != WorkTime{}) {
    time.length(resource_time::levelling_delay, std::nullopt, {});
  }
}

}  // namespace

void write_resource_times(Writer& writer) {
  if (writer.as_read.assignments.empty() || writer.times.is_2x3()) return;
  TimeStore store(writer.patch);
  for (const step::Record& record : writer.file.all(resource_types)) {
    if (record[resource::usage].is_ref()) store.count_use(record[resource::usage].ref());
  }
  for (const auto& [id, use] : gather_uses(writer)) {
    const step::Record owner = writer.file.get(id);
    // Open Planner Studio's shorter record has no place for times.
    if (owner.size() != resource::predefined_type) continue;
    const step::Record usage = owner[resource::usage].record();
    if (usage && !usage.is("IFCRESOURCETIME")) continue;
    const step::Record record = store.open(usage.id(), blank_resource_time);
    TimeEdit time(writer, record);
    fill_resource_time(writer, use, time);
    store.store(time.edit(), id, resource::usage);
  }
}

}  // namespace ifcplan::ifc
