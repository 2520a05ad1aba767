#include "io/ifc/read/steps.hpp"

// The cases in which a scheduled date is an input. Each marks it so, and write-back then keeps the original.
namespace ifcplan::ifc {
namespace {

/// Whether each task has a predecessor, its own or inherited. A link with its own ancestor or descendant is none.
std::vector<bool> find_linked(const Reader& reader) {
  const std::vector<Member>& members = reader.members;
  const auto holds = [&](Index above, Index below) {
    return above < members.size() && above < below && below < members[above].end;
  };
  std::vector<bool> is_linked(reader.project.tasks.size());
  for (const Link& link : reader.project.links) {
    if (!holds(link.predecessor, link.successor) && !holds(link.successor, link.predecessor))
      is_linked[link.successor] = true;
  }
  for (Index i = 0; i < members.size(); ++i) {
    if (members[i].parent != none && is_linked[members[i].parent]) is_linked[i] = true;
  }
  return is_linked;
}

void assume_actual_start(Reader& reader, Index i) {
  Task& task = reader.project.tasks[i];
  TaskSource& source = reader.source.tasks[i];
  source.start_is_input = true;
  const std::optional<Instant> finish = task.progress.actual_finish;
  if (finish && (!source.start || *source.start > *finish)) {
    task.progress.actual_start = reader.working_calendars().of_task(i).add(*finish, -task.duration);
  } else {
    task.progress.actual_start =
        source.start ? *source.start : reader.working_calendars().of_task(i).next_start(reader.project.start);
  }
  reader.warnings.warn("actual_start_assumed", "progress without an actual start takes the scheduled one",
                       task.label());
}

void assume_actual_finish(Reader& reader, Index i) {
  Task& task = reader.project.tasks[i];
  TaskSource& source = reader.source.tasks[i];
  source.span_is_input = true;
  const Instant start = *task.progress.actual_start;
  const bool keeps_plan = source.span_start == start && source.span_finish >= start;
  task.progress.actual_finish =
      keeps_plan ? *source.span_finish : reader.working_calendars().of_task(i).add(start, task.duration);
  reader.warnings.warn("actual_finish_assumed", "a complete task without an actual finish took its planned time",
                       task.label());
}

bool is_start_retyped(const Reader& reader, Index i) {
  const std::optional<Instant> start = reader.project.tasks[i].stored.start;
  if (!start || !reader.source.tasks[i].has_own_set) return false;
  const PropertySet set = find_set(reader.relations, reader.source.tasks[i].record, task_set().name);
  const std::optional<Instant> written = read_instant(set[own::written_start]);
  return written && written != start;
}

}  // namespace

void derive_durations(Reader& reader) {
  for (const Index i : reader.without_duration) {
    Task& task = reader.project.tasks[i];
    TaskSource& source = reader.source.tasks[i];
    source.span_is_input = true;
    std::optional<Span> span;
    if (source.span_start && source.span_finish) {
      span = {*source.span_start, *source.span_finish};
    } else if (task.progress.actual_start && task.progress.actual_finish) {
      span = {*task.progress.actual_start, *task.progress.actual_finish};
    }
    if (!span || span->finish < span->start) {
      reader.warnings.warn("no_duration", "a task with no duration, work or dates takes no time", task.label());
      continue;
    }
    task.duration = reader.working_calendars().of_task(i).work_between(span->start, span->finish);
    reader.warnings.warn("duration_from_dates", "a task without a duration takes the time between its stored dates",
                         task.label());
  }
}

void complete_progress(Reader& reader) {
  for (const Index i : reader.with_progress) {
    const Task& task = reader.project.tasks[i];
    if (!task.progress.actual_start) assume_actual_start(reader, i);
    const bool is_done = task.progress.completion == 1.0 || task.kind == TaskKind::milestone;
    if (!task.progress.actual_finish && is_done && !reader.source.tasks[i].is_unfinished)
      assume_actual_finish(reader, i);
    if (task.progress.actual_finish && task.progress.actual_finish < task.progress.actual_start) {
      reader.file.get(reader.source.tasks[i].time)
          .fail(task.label() + " has its actual finish before its actual start");
    }
  }
}

void read_anchors(Reader& reader) {
  const std::vector<Member>& members = reader.members;
  std::vector<TaskSource>& sources = reader.source.tasks;
  const std::vector<bool> is_linked = find_linked(reader);
  std::vector<Index> nearest_start(members.size(), none);
  for (Index i = 0; i < members.size(); ++i) {
    const Index parent = members[i].parent;
    nearest_start[i] = sources[i].start ? i : parent == none ? none : nearest_start[parent];
    const bool keeps_date = reader.source.reading.keep_dates;
    if (members[i].end > i + 1 || (is_linked[i] && !keeps_date)) continue;

    Task& task = reader.project.tasks[i];
    if (task.progress.actual_start || !task.is_activity()) continue;
    sources[i].start_is_input = true;
    if (is_start_retyped(reader, i)) reader.with_retyped_start.push_back(i);
    sources[i].start_is_kept = keeps_date && sources[i].start;
    if (sources[i].start_is_kept) task.constraints.push_back(sources[i].kept_start());
    if (is_linked[i]) continue;
    sources[i].takes_anchor = true;
    sources[i].anchored_by = nearest_start[i];
    if (nearest_start[i] != none) task.anchor = sources[nearest_start[i]].start;
  }
}

}  // namespace ifcplan::ifc
