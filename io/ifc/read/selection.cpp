#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "io/ifc/read/steps.hpp"
#include "model/error.hpp"

namespace ifcplan::ifc {
namespace {

struct Candidate {
  step::Record record;
  bool is_baseline = false;
  std::vector<Member> members;

  [[nodiscard]] bool is_called(std::string_view word) const {
    return std::ranges::any_of(std::array{root::name, root::global_id, root::identification},
                               [&](int position) { return record[position].text() == word; });
  }
};

std::vector<Candidate> find_candidates(const Reader& reader) {
  std::vector<Candidate> candidates;
  for (const step::Record& record : reader.file.all({"IFCWORKSCHEDULE", "IFCWORKPLAN"})) {
    const bool is_baseline = record[control_layout(record, reader.times.is_2x3()).type].is("BASELINE");
    std::vector<Member> members = reader.tree.members_of(record.id());
    if (record.is("IFCWORKSCHEDULE") || !members.empty())
      candidates.push_back({record, is_baseline, std::move(members)});
  }
  return candidates;
}

Candidate* choose(const Reader& reader, std::vector<Candidate>& candidates) {
  const std::string& wanted = reader.options.schedule;
  const auto rank = [&](const Candidate& candidate) {
    return std::tuple(candidate.is_called(wanted) && !wanted.empty(), !candidate.members.empty(),
                      !candidate.is_baseline, candidate.members.size(), candidate.record.is("IFCWORKSCHEDULE"));
  };
  const auto best = std::ranges::max_element(candidates, {}, rank);
  if (!wanted.empty() && (best == candidates.end() || !best->is_called(wanted))) {
    std::vector<std::string> names;
    names.reserve(candidates.size());
    for (const Candidate& candidate : candidates) names.push_back(fmt::format("\"{}\"", label_of(candidate.record)));
    throw InputError(fmt::format("{}: no work schedule is called \"{}\"; the file has {}", reader.file.name(), wanted,
                                 names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", "))));
  }
  return best == candidates.end() ? nullptr : &*best;
}

void note_what_is_left_out(Reader& reader, const std::vector<Candidate>& candidates) {
  const std::vector<Id> parts = reader.tree.with_parts(reader.source.schedule);
  for (const Candidate& other : candidates) {
    const bool is_read = std::ranges::count(parts, other.record.id()) > 0;
    if (is_read || other.is_baseline || other.members.empty() || !reader.options.schedule.empty()) continue;
    reader.warnings.warn("other_schedules", "the file has other work schedules; --schedule picks one",
                         label_of(other.record));
  }
  if (reader.members.size() == reader.tree.size()) return;

  IndexOf scheduled(reader.file);
  for (const Member& member : reader.members) scheduled.set(member.record, 0);
  for (const Candidate& other : candidates) {
    for (const Member& member : other.members) scheduled.set(member.record, 0);
  }
  for (const Member& member : reader.tree.all_members()) {
    if (scheduled[member.record] != none) continue;
    reader.warnings.warn("task_outside_schedule", "a task in no work schedule is not scheduled",
                         label_of(reader.file.get(member.record)));
  }
}

/// Events and procedures are no breakdown of their task's work. A procedure that no link touches is dropped, and a task
/// that nests nothing else keeps its own duration, with them as its siblings.
void settle_events_and_procedures(Reader& reader) {
  if (reader.file.count("IFCEVENT") + reader.file.count("IFCPROCEDURE") == 0) return;
  std::set<Id> linked;
  for (const step::Record& link : reader.file.all("IFCRELSEQUENCE")) {
    linked.insert({link[sequence::predecessor].ref(), link[sequence::successor].ref()});
  }
  const std::vector<Member> old = std::move(reader.members);
  std::vector<bool> nests_tasks(old.size());
  for (Index i = count_of(old); i-- > 0;) {
    const std::string_view type = reader.file.type_of(old[i].record);
    const bool is_task = type != "IFCEVENT" && type != "IFCPROCEDURE";
    if (old[i].parent != none && (is_task || nests_tasks[i])) nests_tasks[old[i].parent] = true;
  }

  std::vector<Member> members;
  std::vector<Index> holder(old.size(), none);  // the new parent of a member's children
  for (Index i = 0; i < old.size(); ++i) {
    const Index parent = holder[i] = old[i].parent == none ? none : holder[old[i].parent];
    const step::Record record = reader.file.get(old[i].record);
    if (record.is("IFCPROCEDURE") && !linked.contains(record.id())) continue;
    const step::Record time = time_record(reader, record, reader.source.schedule);
    if (nests_tasks[i] || (record.is("IFCTASK") && !time[time_layout(time).duration])) holder[i] = count_of(members);
    members.push_back({record.id(), parent, count_of(members) + 1});
  }
  for (Index i = count_of(members); i-- > 0;) {
    if (members[i].parent != none)
      members[members[i].parent].end = std::max(members[members[i].parent].end, members[i].end);
  }
  reader.members = std::move(members);
}

}  // namespace

void select_tasks(Reader& reader) {
  std::vector<Candidate> candidates = find_candidates(reader);
  if (Candidate* const chosen = choose(reader, candidates)) {
    reader.source.schedule = chosen->record.id();
    reader.members = std::move(chosen->members);
  }
  if (reader.members.empty() && reader.options.schedule.empty()) {
    reader.members = reader.tree.all_members();
    if (!reader.members.empty()) {
      reader.warnings.warn("no_schedule",
                           "no task is in a work schedule, so all the file's tasks are scheduled together");
    }
  }
  note_what_is_left_out(reader, candidates);
  settle_events_and_procedures(reader);

  if (reader.members.empty() && reader.options.needs_tasks) {
    throw InputError(
        reader.options.schedule.empty()
            ? fmt::format("{}: the model has no tasks (IfcTask) to schedule", reader.file.name())
            : fmt::format("{}: the schedule \"{}\" has no tasks", reader.file.name(), reader.options.schedule));
  }
  for (Index i = 0; i < reader.members.size(); ++i) reader.source.task_of.set(reader.members[i].record, i);
  for (std::size_t n = 0; n < reader.tree.size(); ++n) {
    if (reader.source.task_of[reader.tree.record(n)] == none)
      reader.source.other_processes.push_back(reader.tree.record(n));
  }
  for (const Id record : reader.tree.nested_twice()) {
    if (reader.source.task_of[record] == none) continue;
    reader.warnings.warn("nested_twice", "a task nested under two parents stays under the first",
                         label_of(reader.file.get(record)));
  }
}

std::string label_of(const step::Record& record) {
  const std::string name = record[root::name].text();
  return name.empty() ? step::ref(record.id()) : name;
}

}  // namespace ifcplan::ifc
