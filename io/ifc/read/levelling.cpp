#include "model/levelling.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <unordered_map>

#include "base/parallel.hpp"
#include "engine/own_delays.hpp"
#include "io/ifc/read/steps.hpp"

// Ifcplan_Levelling, and the delays that format 1 kept on each task. The tasks have the LevelingDelay of their
// allocations by now, which counts only where it is not a result of ours.
namespace ifcplan::ifc {
namespace {

/// Calls `visit` with the two sides of each entry of a list such as `a>b; c>d`.
template <class Visit>
void for_each_pair(const step::Value& value, std::string_view list, char mark, Visit visit) {
  const auto without_blanks = [](std::string_view text) {
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    return text.substr(0, text.find_last_not_of(' ') + 1);
  };
  while (!list.empty()) {
    const std::string_view entry = without_blanks(list.substr(0, list.find(';')));
    list.remove_prefix(std::min(list.find(';'), list.size() - 1) + 1);
    if (entry.empty()) continue;
    const std::size_t middle = entry.find(mark);
    if (middle == std::string_view::npos) value.fail(fmt::format("the entry '{}' lacks its '{}'", entry, mark));
    visit(without_blanks(entry.substr(0, middle)), without_blanks(entry.substr(middle + 1)));
  }
}

WorkTime delay_in(const step::Value& list, std::string_view text) {
  const std::optional<IsoDuration> delay = parse_iso_duration(text);
  if (!delay || length_of(*delay, {}).seconds < 0) list.fail(fmt::format("cannot read the delay '{}'", text));
  return length_of(*delay, {});
}

class LevellingReader {
 public:
  explicit LevellingReader(Reader& reader) : reader_(reader), tasks_(reader.project.tasks) {
    places_.reserve(tasks_.size());
    for (Index task = 0; task < tasks_.size(); ++task) places_.emplace(tasks_[task].key, task);
  }

  void read(const PropertySet& set) {
    std::vector<std::pair<Index, step::Value>> pools;
    for (const step::Value& member : set.members()) {
      const std::string name = member.record()[single_value::name].text();
      const std::vector<Resource>& resources = reader_.project.resources;
      if (name == own::levelled_starts || name == own::imported_delays) continue;
      const auto pool = std::ranges::find(resources, name, &Resource::key);
      pools.emplace_back(pool == resources.end() ? none : pool - resources.begin(),
                         member.record()[single_value::value]);
    }
    std::vector<std::vector<ResourceLink>> links(pools.size());
    const auto read_pool = [&](std::size_t at) { links[at] = links_in(pools[at].second, pools[at].first); };
    for_each_in_parallel(pools.size(), read_pool, tasks_.size() < batch_size ? 1 : 0);
    for (std::vector<ResourceLink>& of_pool : links) keep(of_pool);

    const step::Value starts = set[own::levelled_starts];
    for_each_task(starts, [&](Task& task, std::string_view text) {
      task.levelling_delay = {};
      task.levelled_start = parse_instant(text);
      if (!task.levelled_start) starts.fail(fmt::format("cannot read the date '{}'", text));
    });
    const step::Value delays = set[own::imported_delays];
    for_each_task(delays, [&](Task& task, std::string_view text) { task.levelling_delay = delay_in(delays, text); });
  }

 private:
  void keep(std::vector<ResourceLink>& links) {
    for (const ResourceLink& link : links) {
      for (const Index task : {link.predecessor, link.successor}) {
        if (task < tasks_.size()) tasks_[task].levelling_delay = {};
      }
    }
    // The links of a pool that has been deleted go with it.
    if (links.empty() || links.front().resource == none) return;
    pass_on_resource_links(links, std::vector<bool>(tasks_.size()));
    reader_.project.resource_links.insert(reader_.project.resource_links.end(), links.begin(), links.end());
  }

  template <class Visit>
  void for_each_task(const step::Value& list, Visit visit) {
    for_each_pair(list, list.text(), '=', [&](std::string_view key, std::string_view text) {
      if (const auto found = places_.find(key); found != places_.end()) visit(tasks_[found->second], text);
    });
  }

  /// Tasks that have been deleted get places after the last.
  [[nodiscard]] std::vector<ResourceLink> links_in(const step::Value& list, Index pool) const {
    const std::string text = list.text();
    std::unordered_map<std::string_view, Index> deleted;
    const auto end_of = [&](std::string_view word) {
      Index piece = 1;
      if (const std::size_t mark = word.rfind('@'); mark != std::string_view::npos) {
        const char* const end = word.data() + word.size();
        if (std::from_chars(word.data() + mark + 1, end, piece).ptr != end || piece == 0) {
          list.fail(fmt::format("cannot read the number of the piece in '{}'", word));
        }
        word = word.substr(0, mark);
      }
      const auto found = places_.find(word);
      if (found != places_.end()) return std::pair(found->second, piece - 1);
      return std::pair(deleted.try_emplace(word, count_of(tasks_) + count_of(deleted)).first->second, piece - 1);
    };
    std::vector<ResourceLink> links;
    for_each_pair(list, text, '>', [&](std::string_view first, std::string_view second) {
      const auto [predecessor, predecessor_piece] = end_of(first);
      const auto [successor, successor_piece] = end_of(second);
      links.push_back({predecessor, successor, pool, predecessor_piece, successor_piece});
    });
    return links;
  }

  Reader& reader_;
  std::vector<Task>& tasks_;
  std::unordered_map<std::string_view, Index> places_;
};

/// Gives whether there are any.
bool read_format_1_delays(Reader& reader) {
  bool has_any = false;
  std::vector<Task>& tasks = reader.project.tasks;
  for (Index task = 0; task < tasks.size(); ++task) {
    if (!reader.source.tasks[task].has_own_set) continue;
    const PropertySet set = find_set(reader.relations, reader.source.tasks[task].record, task_set().name);
    if (const step::Value delay = set[own::levelling_delay]) {
      tasks[task].levelling_delay = read_length(delay);
      has_any = true;
    }
    const step::Value list = set[own::occurrence_delays];
    if (!list) continue;
    has_any = true;
    auto occurrence = std::ranges::find(tasks, task, &Task::parent);
    for (const std::string& entry : split_list(list.text(), ';')) {
      const WorkTime delay = delay_in(list, entry);
      if (occurrence != tasks.end() && occurrence->parent == task) (occurrence++)->levelling_delay = delay;
    }
  }
  return has_any;
}

/// A start that someone typed over a levelled one is where the task is wanted, so its old wait lapses.
void release_retyped_starts(Reader& reader) {
  for (const Index index : reader.with_retyped_start) {
    Task& task = reader.project.tasks[index];
    task.levelling_delay = {};
    task.levelled_start.reset();
  }
}

}  // namespace

void read_levelling(Reader& reader) {
  Project& project = reader.project;
  const PropertySet set = find_set(reader.relations, reader.source.settings_owner(), own::levelling);
  reader.source.has_format_1_delays = read_format_1_delays(reader);
  if (set) LevellingReader(reader).read(set);
  release_retyped_starts(reader);
  if (set || !reader.source.has_format_1_delays) return;

  std::vector<Instant> planned;
  for (const Task& task : project.tasks) {
    planned.push_back(task.stored.early_start < project.data_date ? task.stored.start.value_or(far_future)
                                                                  : far_future);
  }
  turn_delays_into_order(project, planned);
}

}  // namespace ifcplan::ifc
