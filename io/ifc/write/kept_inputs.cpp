#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

#include "io/ifc/own_sets.hpp"
#include "io/ifc/write/steps.hpp"

// Keeps in the Ifcplan_* sets the inputs that results have overwritten, and whatever the outcome's project has that the
// file's has not.
namespace ifcplan::ifc {
namespace {

class Keeper {
 public:
  explicit Keeper(Writer& writer) : writer_(writer), properties_(writer.source.document.relations(), writer.patch) {}

  void keep() {
    find_moved_starts();
    find_kept_starts();
    pin_assumed_actuals();
    find_inherited_starts();
    gather_occurrences();
    for (Index i = 0; i < writer_.tasks.size(); ++i) keep_task(i);
    keep_resources();
    keep_pieces();
    if (is_changed())
      keep_changes(calendar_set(), writer_.as_read.calendars, writer_.project.calendars, writer_.source.calendars);
    keep_schedule();
    properties_.finish();
  }

 private:
  struct Series {
    std::vector<std::string> starts;
    bool is_moved = false;
  };

  [[nodiscard]] bool is_changed() const { return &writer_.project != &writer_.as_read; }

  void put(Id owner, std::string_view set, const std::vector<Property>& properties) {
    if (owner == 0 || properties.empty()) return;
    has_written_ = has_written_ || std::ranges::any_of(properties, [](const Property& p) { return !p.value.empty(); });
    properties_.stage(owner, set, properties);
  }

  static void add(std::vector<Property>& properties, std::string_view name, std::string value) {
    properties.push_back({std::string(name), std::move(value)});
  }

  /// The starts that must be inputs for the outcome's anchors to read back.
  void find_moved_starts() {
    if (!is_changed()) return;
    const std::vector<TaskSource>& sources = writer_.source.tasks;
    std::vector<Index> changed;
    std::unordered_map<Index, std::optional<Instant>> shared;  // what all who inherit from a summary want of it
    for (Index i = 0; i < sources.size(); ++i) {
      if (writer_.tasks[i] == none || sources[i].record == 0) continue;
      const std::optional<Instant> anchor = writer_.project.tasks[writer_.tasks[i]].anchor;
      const Index giver = sources[i].anchored_by;
      if (giver != none && giver != i) {
        const auto [entry, is_first] = shared.try_emplace(giver, anchor);
        if (entry->second != anchor) entry->second.reset();
      }
      if (anchor != writer_.as_read.tasks[i].anchor) changed.push_back(i);
    }
    for (const Index i : changed) {
      const Index giver = sources[i].anchored_by;
      const bool moves_with_all = giver != none && giver != i && shared[giver];
      moved_[moves_with_all ? giver : i] = writer_.project.tasks[writer_.tasks[i]].anchor;
    }
  }

  /// Under KeepDates one start is both the anchor and the kept date, so it must be the later of them.
  void find_kept_starts() {
    const bool is_stored = writer_.source.reading.keep_dates;
    if (!is_changed() || (!is_stored && !writer_.options.overrides.keep_dates)) return;
    for (Index i = 0; i < writer_.tasks.size(); ++i) {
      const Task& task = writer_.as_read.tasks[i];
      const TaskSource& source = writer_.source.tasks[i];
      if (writer_.tasks[i] == none || !task.is_activity() || task.progress.actual_start) continue;
      const std::optional<Instant> kept = is_stored ? source.start : task.stored.start;
      if (kept || source.anchored_by == i) {
        moved_[i] = std::max(kept, writer_.project.tasks[writer_.tasks[i]].anchor);
      } else {
        moved_.try_emplace(i);
      }
    }
  }

  /// An actual start that was taken from the project's start must not follow it to a new one.
  void pin_assumed_actuals() {
    if (writer_.project.start == writer_.as_read.start) return;
    for (Index i = 0; i < writer_.tasks.size(); ++i) {
      const TaskSource& source = writer_.source.tasks[i];
      const std::optional<Instant> actual = writer_.as_read.tasks[i].progress.actual_start;
      if (actual && source.start_is_input && !source.start) moved_[i] = actual;
    }
  }

  /// The start that the task is to have when the file is read again.
  [[nodiscard]] std::optional<Instant> input_start(Index i) const {
    const auto moved = moved_.find(i);
    return moved == moved_.end() ? writer_.source.tasks[i].start : moved->second;
  }

  /// A summary's start, or its lack of one, is an input if a task's search for an anchor gets that far.
  void find_inherited_starts() {
    const std::vector<Task>& tasks = writer_.as_read.tasks;
    for (Index i = 0; i < tasks.size(); ++i) {
      if (!writer_.source.tasks[i].takes_anchor) continue;
      for (Index below = i; !input_start(below) && tasks[below].parent != none;) {
        below = tasks[below].parent;
        if (!inherited_.insert(below).second) break;
      }
    }
  }

  void gather_occurrences() {
    for (Index i = 0; is_changed() && i < writer_.tasks.size(); ++i) {
      if (writer_.source.tasks[i].record != 0 || writer_.tasks[i] == none) continue;
      const Task& as_read = writer_.as_read.tasks[i];
      const Task& task = writer_.project.tasks[writer_.tasks[i]];
      Series& series = series_[as_read.parent];
      series.starts.push_back(to_iso(task.anchor.value_or(writer_.project.start)));
      series.is_moved = series.is_moved || task.anchor != as_read.anchor;
    }
  }

  void add_series(Index i, std::vector<Property>& properties) const {
    const auto found = series_.find(i);
    if (found == series_.end() || !found->second.is_moved) return;
    add(properties, own::occurrence_starts, fmt::format("IFCTEXT('{}')", fmt::join(found->second.starts, "; ")));
  }

  void keep_task(Index i) {
    const TaskSource& source = writer_.source.tasks[i];
    const Task& as_read = writer_.as_read.tasks[i];
    if (source.record == 0 || (writer_.is_written[i] == 0 && as_read.external)) return;
    std::vector<Property> properties;
    if (is_changed() && writer_.tasks[i] != none)
      properties = task_set().changes(as_read, writer_.project.tasks[writer_.tasks[i]]);
    add_series(i, properties);
    if (writer_.source.has_format_1_delays && source.has_own_set) {
      add(properties, own::levelling_delay, "");
      add(properties, own::occurrence_delays, "");
    }
    if (writer_.is_written[i] != 0) {
      add_originals(i, properties);
    } else {
      note_start(as_read.stored.start, source.start);
    }
    put(source.record, task_set().name, properties);
  }

  void add_originals(Index i, std::vector<Property>& properties) {
    const TaskSource& source = writer_.source.tasks[i];
    const TaskDates& dates = writer_.schedule.tasks[writer_.tasks[i]];
    const std::optional<Instant> start = input_start(i);
    // The starts of occurrences apply only beside a written start, which shows whether the series has been edited.
    const auto series = series_.find(i);
    const bool lists_starts = source.has_occurrence_starts || (series != series_.end() && series->second.is_moved);
    const bool keeps_span = lists_starts || (source.span_is_input &&
                                             (source.span_start != dates.start || source.span_finish != dates.finish));
    const bool is_input = source.start_is_input || inherited_.contains(i) || moved_.contains(i);
    const bool keeps_start = keeps_span || (is_input && start != dates.start);
    note_start(dates.start, keeps_start ? start : dates.start);
    if (!keeps_start && !source.has_own_set) return;
    if (!lists_starts) add(properties, own::occurrence_starts, "");
    add(properties, own::original_start, keeps_start ? instant_property(start) : "");
    add(properties, own::written_start, keeps_start ? instant_property(dates.start) : "");
    add(properties, own::span_start, keeps_span ? instant_property(source.span_start) : "");
    add(properties, own::span_finish, keeps_span ? instant_property(source.span_finish) : "");
    add(properties, own::written_finish, keeps_span ? instant_property(dates.finish) : "");
  }

  /// Follows what a reader will take for the project's start.
  void note_start(std::optional<Instant> written, std::optional<Instant> input) {
    earliest_written_ = std::min(earliest_written_, written.value_or(far_future));
    earliest_input_ = std::min(earliest_input_, input.value_or(far_future));
  }

  template <class Item>
  void keep_changes(const OwnSet<Item>& set, const std::vector<Item>& as_read, const std::vector<Item>& wanted,
                    const std::vector<Id>& records) {
    const std::vector<Index> places = match_by_key(as_read, wanted);
    for (Index i = 0; i < places.size(); ++i) {
      if (places[i] != none) put(records[i], set.name, set.changes(as_read[i], wanted[places[i]]));
    }
  }

  /// Once the file is written, the dates of a pool no longer say when it is there.
  void keep_resources() {
    std::vector<Resource> stated = writer_.as_read.resources;
    for (const Index pool : writer_.source.pools_with_dates)
      stated[pool].capacity = {{long_ago, stated[pool].capacity[0].units}};
    keep_changes(resource_set(), stated, writer_.project.resources, writer_.source.resources);
  }

  /// Nor do those of an allocation say which part of its task it books.
  void keep_pieces() {
    const std::vector<Assignment>& as_read = writer_.as_read.assignments;
    const auto has_pieces = [](const Assignment& assignment) { return !assignment.pieces.empty(); };
    const bool has_any = std::ranges::any_of(writer_.project.assignments, has_pieces);
    if (!has_any && std::ranges::none_of(as_read, has_pieces)) return;
    needs_format_2_ = needs_format_2_ || has_any;
    const std::vector<Index> places = match_by_key(as_read, writer_.project.assignments);
    std::unordered_set<Id> done;  // the occurrences of a task share their records
    for (Index i = 0; i < places.size(); ++i) {
      if (places[i] == none || !done.insert(writer_.source.assignments[i]).second) continue;
      put(writer_.source.assignments[i], assignment_set().name,
          {{std::string(own::pieces), pieces_property(writer_.project.assignments[places[i]].pieces)}});
    }
  }

  void keep_schedule() {
    const Id owner = writer_.schedule_record != 0 ? writer_.schedule_record : writer_.source.settings_owner();
    const std::vector<Property> levelling = levelling_changes(writer_);
    const bool is_levelled = std::ranges::any_of(levelling, [](const Property& p) { return !p.value.empty(); });
    put(owner, own::levelling, levelling);
    const Reading& reading = writer_.source.reading;
    const Project& project = writer_.project;
    std::vector<Property> properties = schedule_set().changes(writer_.as_read, project);
    const bool keeps_start = earliest_input_ != project.start && earliest_written_ != far_future;
    add(properties, own::original_start, keeps_start ? instant_property(project.start) : "");
    add(properties, own::written_start, keeps_start ? instant_property(earliest_written_) : "");
    const bool keeps_data_date = project.data_date != reading.status_time || writer_.options.overrides.data_date;
    if (keeps_data_date || project.data_date != writer_.as_read.data_date) {
      add(properties, own::data_date, keeps_data_date ? instant_property(project.data_date) : "");
      add(properties, own::replaced_data_date, keeps_data_date ? instant_property(reading.status_time) : "");
    }
    add(properties, own::calendar, label_property(reading.chosen_calendar));
    add(properties, own::day_part, label_property(reading.chosen_day_part));
    if (writer_.options.overrides.keep_dates) add(properties, own::keep_dates, flag_property(true));
    if (writer_.floats_in_work_time != reading.floats_in_work_time) {
      add(properties, own::floats, label_property(writer_.floats_in_work_time ? "work" : "elapsed"));
    }

    const bool is_needed = has_written_ || is_levelled ||
                           std::ranges::any_of(properties, [](const Property& p) { return !p.value.empty(); });
    const int version = is_levelled || needs_format_2_ ? 2 : reading.format_version;
    if (is_needed) properties.insert(properties.begin(), {std::string(own::version), version_property(version)});
    if (owner == 0 && is_needed) {
      writer_.warnings.warn("options_not_stored",
                            "the file has no schedule or project to store its start and options on");
    }
    put(owner, schedule_set().name, properties);
  }

  Writer& writer_;
  PropertyWriter properties_;
  std::unordered_map<Index, std::optional<Instant>> moved_;
  std::unordered_set<Index> inherited_;
  std::unordered_map<Index, Series> series_;
  Instant earliest_written_ = far_future;
  Instant earliest_input_ = far_future;
  bool has_written_ = false;
  bool needs_format_2_ = false;
};

}  // namespace

void write_own_sets(Writer& writer) { Keeper(writer).keep(); }

}  // namespace ifcplan::ifc
