#include <algorithm>
#include <unordered_map>

#include "io/ifc/read/steps.hpp"

namespace ifcplan::ifc {
namespace {

/// Finds the current task that a baseline's task is a copy of.
class Originals {
 public:
  explicit Originals(const Reader& reader) : reader_(reader) {}

  Index of(const step::Record& copy) {
    // In IFC2X3 one task has times in several schedules.
    Index task = reader_.source.task_of[copy.id()];
    const auto pairs = reader_.relations[Rel::object].to(copy.id());
    for (const Edge& edge : pairs) task = std::min(task, reader_.source.task_of[edge.relating]);
    if (task != none || !pairs.empty()) return task;

    if (by_label_.empty()) {
      for (Index i = 0; i < reader_.members.size(); ++i) {
        const Task& current = reader_.project.tasks[i];
        const auto [entry, is_new] = by_label_.try_emplace(current.id.empty() ? current.name : current.id, i);
        if (!is_new) entry->second = none;
      }
    }
    const std::string id = copy[root::identification].text();
    const auto found = by_label_.find(id.empty() ? copy[root::name].text() : id);
    return found == by_label_.end() ? none : found->second;
  }

 private:
  const Reader& reader_;
  std::unordered_map<std::string, Index> by_label_;
};

std::optional<BaselineTask> read_copy(Reader& reader, const step::Record& copy, Id schedule, Index original) {
  const step::Record time = time_record(reader, copy, schedule);
  const TimeLayout& at = time_layout(time);
  const std::optional<Instant> start = read_instant(time[time[at.start] ? at.start : at.early_start]);
  if (!start) return std::nullopt;
  std::optional<Instant> finish = read_instant(time[time[at.finish] ? at.finish : at.early_finish], BareDate::day_end);
  // A deleted task has no calendar left but the project's.
  const Task current = original == none ? Task{.key = copy[root::global_id].text()} : reader.project.tasks[original];
  std::optional<WorkTime> duration = reader.times.length(
      time[at.duration],
      time[at.duration_type].is("ELAPSEDTIME") ? DurationUnits{} : reader.source.units_of(reader.project, current));
  if (!finish || !duration) {
    const Calendars& calendars = reader.working_calendars();
    const WorkCalendar& calendar =
        original == none ? calendars.at(reader.project.calendar) : calendars.of_task(original);
    if (!finish) finish = calendar.add(*start, duration.value_or(WorkTime{}));
    if (!duration) duration = calendar.work_between(*start, *finish);
  }
  const step::Value cost = find_set(reader.relations, copy.id(), task_set().name)[own::baseline_cost];
  return BaselineTask{current.key, *start, *finish, *duration, cost ? Decimal::parse(cost.digits()) : std::nullopt};
}

}  // namespace

void read_baselines(Reader& reader) {
  std::vector<std::pair<std::optional<Instant>, Baseline>> found;
  Originals originals(reader);
  for (const step::Record& schedule : reader.file.all("IFCWORKSCHEDULE")) {
    const bool is_baseline = schedule[control_layout(schedule, reader.times.is_2x3()).type].is("BASELINE");
    const auto pairs = reader.relations[Rel::object].to(schedule.id());
    const bool is_ours = pairs.empty() || std::ranges::count(pairs, reader.source.schedule, &Edge::relating) > 0;
    if (!is_baseline || !is_ours || schedule.id() == reader.source.schedule) continue;

    Baseline baseline{schedule[root::global_id].text(), label_of(schedule), {}};
    for (const Member& member : reader.tree.members_of(schedule.id())) {
      const step::Record copy = reader.file.get(member.record);
      if (auto task = read_copy(reader, copy, schedule.id(), originals.of(copy)))
        baseline.tasks.push_back(std::move(*task));
    }
    if (!baseline.tasks.empty()) found.emplace_back(try_instant(schedule[work_control::created]), std::move(baseline));
  }
  // Nothing marks one as active, so the newest is the one to measure against.
  std::ranges::reverse(found);
  std::ranges::stable_sort(found, std::greater{}, [](const auto& entry) { return entry.first; });
  for (auto& entry : found) reader.project.baselines.push_back(std::move(entry.second));
}

}  // namespace ifcplan::ifc
