#include <algorithm>
#include <map>

#include "engine/usage.hpp"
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
};

/// For each of the outcome's resources, when it is overloaded, in order.
std::vector<std::vector<Span>> overloads_by_pool(const Writer& writer) {
  std::vector<std::vector<Span>> spans(writer.project.resources.size());
  for (const Overload& overload : find_overloads(writer.project, writer.schedule))
    spans[overload.resource].push_back(overload.span);
  return spans;
}

std::map<Id, Use> gather_uses(const Writer& writer) {
  const std::vector<Index> pools = match_by_key(writer.as_read.resources, writer.project.resources);
  const std::vector<std::vector<Span>> overloads = overloads_by_pool(writer);
  std::map<Id, Use> uses;
  for (Index i = 0; i < writer.as_read.assignments.size(); ++i) {
    const Assignment& assignment = writer.as_read.assignments[i];
    const Index task = writer.tasks[assignment.task];
    if (task == none || !writer.schedule.tasks[task].dated) continue;
    const TaskDates& dates = writer.schedule.tasks[task];
    bool is_overloaded = false;
    if (const Index pool = pools[assignment.resource]; pool != none && dates.status != Status::complete) {
      const auto next = std::ranges::upper_bound(overloads[pool], dates.resume, {}, &Span::finish);
      is_overloaded = next != overloads[pool].end() && next->start < dates.finish;
    }
    const auto add_to = [&](Id record, Index own_task) {
      Use& use = uses[record];
      use.dates = {std::min(use.dates.start, dates.start), std::max(use.dates.finish, dates.finish)};
      use.task = ++use.assignments == 1 ? own_task : none;
      use.is_overloaded = use.is_overloaded || is_overloaded;
      use.is_consumed = writer.as_read.resources[assignment.resource].is_consumed();
    };
    const Id pool_record = writer.source.resources[assignment.resource];
    add_to(writer.source.assignments[i], assignment.task);
    if (pool_record != writer.source.assignments[i]) add_to(pool_record, none);
  }
  return uses;
}

void fill_resource_time(const Writer& writer, const Use& use, TimeEdit& time) {
  time.instant(resource_time::start, use.dates.start);
  time.instant(resource_time::finish, use.dates.finish);
  if (!use.is_consumed) time.flag(resource_time::is_over_allocated, use.is_overloaded);
  const WorkTime delay = use.task == none ? WorkTime{} : writer.project.tasks[writer.tasks[use.task]].levelling_delay;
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
