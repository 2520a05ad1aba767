#include "io/sheet/references.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/sheet/words.hpp"
#include "model/names.hpp"

namespace ifcplan::sheet {
namespace {

constexpr std::array fields{&Task::id, &Task::key, &Task::name};

/// Reads what follows a task's id: `FS+2d`, `: SS 3`, `(FF)`, `-50%`.
bool read_tail(std::string_view tail, TypedLink& link) {
  std::string text(tail);
  std::erase_if(text, [](char letter) { return letter == ' ' || letter == ':' || letter == '(' || letter == ')'; });
  link.type = LinkType::finish_start;
  link.lag = {};
  bool has_type = false;
  for (const LinkType type :
       {LinkType::finish_start, LinkType::start_start, LinkType::finish_finish, LinkType::start_finish}) {
    if (text.size() < 2 || folded(text.substr(0, 2)) != folded(name_of(type))) continue;
    link.type = type;
    has_type = true;
  }
  if (has_type) text.erase(0, 2);
  if (text.empty()) return has_type;
  const auto lag = parse_typed_duration(text);
  if (!lag) return false;
  link.lag = *lag;
  // `A-10` is a mistyped id sooner than a lead of ten days on A.
  return has_type || text.starts_with('+') || (lag->has_sign && lag->unit != TypedDuration::Unit::unstated);
}

/// The longest known id that leaves a type and a lag. With no such id, `word` is the likeliest meant.
TypedLink read_link(std::string_view entry, const TaskFinder& finder) {
  constexpr std::size_t longest_tail = 60;
  TypedLink whole{entry, finder.find(entry)};
  if (whole.task != none) return whole;
  for (std::size_t size = entry.size() - 1; size > 0 && entry.size() - size < longest_tail; --size) {
    TypedLink link{trimmed(entry.substr(0, size))};
    if (!read_tail(entry.substr(size), link)) continue;
    link.task = finder.find(link.word);
    if (link.task != none) return link;
    whole.word = link.word;
  }
  return whole;
}

/// Whether a comma between two entries is the decimal comma of a lag, as in `12FS+1,5d`.
bool splits_a_lag(std::string_view before, std::string_view after) {
  const std::size_t sign = before.find_last_not_of("0123456789");
  const auto rest = parse_typed_duration(after);
  return before.data() + before.size() + 1 == after.data() && sign < before.size() - 1 &&
         (before[sign] == '+' || before[sign] == '-') && rest && !rest->has_sign &&
         rest->unit != TypedDuration::Unit::unstated;
}

}  // namespace

TaskFinder::TaskFinder(const std::vector<Task>& tasks) : tasks_(&tasks) {
  for (std::size_t map = 0; map < maps_.size(); ++map) {
    maps_[map].reserve(tasks.size());
    for (Index task = 0; task < tasks.size(); ++task) {
      const std::string_view word = trimmed(tasks[task].*fields[map]);
      if (word.empty() || tasks[task].external) continue;
      if (const auto [entry, is_new] = maps_[map].emplace(word, task); !is_new) entry->second = several;
    }
  }
}

Index TaskFinder::look_up(std::size_t map, std::string_view word) const {
  const auto found = maps_[map].find(word);
  return found == maps_[map].end() ? none : found->second;
}

Index TaskFinder::find(std::string_view word) const {
  if (word.size() > 2 && word.starts_with('{') && word.ends_with('}')) {
    if (const Index task = by_key(word.substr(1, word.size() - 2)); task != none) return task;
  }
  for (std::size_t map = 0; map < maps_.size(); ++map) {
    if (const Index task = look_up(map, word); task != none) return task;
  }
  // Data tools save the whole numbers of a column with gaps as `3.0`.
  return word.ends_with(".0") ? look_up(0, word.substr(0, word.size() - 2)) : none;
}

std::string TaskFinder::complaint(std::string_view word) const {
  if (find(word) == several) return fmt::format("\"{}\" fits several tasks; give each an id of its own", word);
  std::vector<std::string_view> known;
  for (const auto field : {&Task::id, &Task::name}) {
    for (const Task& task : *tasks_) known.emplace_back(task.*field);
  }
  return fmt::format("there is no task \"{}\"; the nearest is \"{}\"", word, nearest(word, known));
}

std::string TaskFinder::reference(Index task) const {
  const std::string& id = (*tasks_)[task].id;
  const bool is_plain = look_up(0, id) == task && id.find_first_of(",;\n[]{}") == std::string::npos;
  return is_plain ? id : fmt::format("{{{}}}", (*tasks_)[task].key);
}

std::vector<TypedLink> read_links(std::string_view text, const TaskFinder& finder) {
  if (text.empty()) return {};
  if (const TypedLink one = read_link(text, finder); one.task != none && text.find(',') == std::string_view::npos) {
    return {one};
  }
  std::vector<TypedLink> links;
  const std::vector<std::string_view> entries = split(text, ",;\n");
  for (std::size_t at = 0; at < entries.size(); ++at) {
    std::string_view entry = entries[at];
    if (at + 1 < entries.size() && splits_a_lag(entry, entries[at + 1]) && finder.find(entries[at + 1]) == none) {
      entry = {entry.data(), entry.size() + 1 + entries[++at].size()};
    }
    links.push_back(read_link(entry, finder));
  }
  return links;
}

}  // namespace ifcplan::sheet
