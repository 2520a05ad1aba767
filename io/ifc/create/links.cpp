#include <algorithm>
#include <map>

#include "io/ifc/create/amendment.hpp"
#include "io/ifc/entities.hpp"

namespace ifcplan::ifc::create {
namespace {

std::string_view type_literal(LinkType type) {
  static constexpr std::array<std::string_view, 4> names{".FINISH_START.", ".START_START.", ".FINISH_FINISH.",
                                                         ".START_FINISH."};
  return names.at(static_cast<std::size_t>(type));
}

/// A lag's day is its predecessor's.
DurationUnits lag_units(const Amendment& amendment, const Link& link) {
  return link.elapsed ? DurationUnits{}
                      : amendment.units[amendment.project.calendar_of(amendment.project.tasks[link.predecessor])];
}

/// In Open Planner Studio's files a ratio is rounded to days, and a start-to-finish link has a day more than it states.
Link as_stored(const Amendment& amendment, Link link) {
  if (!amendment.is_from_studio) return link;
  if (link.ratio) link.lag = amendment.project.tasks[link.predecessor].duration.times(*link.ratio);
  link.ratio.reset();
  if (link.type == LinkType::start_finish && !link.elapsed) link.lag -= lag_units(amendment, link).day;
  return link;
}

/// Older versions of it write a lag's type before its value.
bool is_swapped(const step::Record& lag) { return lag[lag_time::value].is_enumeration(); }

std::string lag_literal(Amendment& amendment, const Link& link, bool swaps = false) {
  if (amendment.is_2x3) {
    const Task& predecessor = amendment.project.tasks[link.predecessor];
    if (link.ratio || link.elapsed)
      amendment.leave_out("an elapsed or a ratio lag, which becomes a plain one", predecessor.label());
    return amendment.times.literal(link.ratio ? predecessor.duration.times(*link.ratio) : link.lag,
                                   lag_units(amendment, link));
  }
  if (!link.ratio && link.lag.is_zero() && !link.elapsed) return std::string(step::null);
  const std::string bare =
      link.ratio ? step::real(*link.ratio) : duration_literal(link.lag, lag_units(amendment, link));
  const std::string value = step::typed(link.ratio ? "IFCRATIOMEASURE" : "IFCDURATION", bare);
  const std::string type = link.elapsed ? ".ELAPSEDTIME." : ".WORKTIME.";
  return step::ref(amendment.parts.add("IFCLAGTIME", {"$,$,$", swaps ? type : value, swaps ? bare : type}));
}

/// Whether the stored lag still has its length, now that a calendar or a duration may have changed.
bool keeps_its_length(const Amendment& amendment, const Link& link, const step::Record& record) {
  if (link.ratio) return true;
  if (!record[sequence::lag]) return link.lag.is_zero();
  const step::Record lag = amendment.is_2x3 ? step::Record() : record[sequence::lag].record();
  const step::Value value =
      lag ? lag[is_swapped(lag) ? lag_time::duration_type : lag_time::value] : record[sequence::lag];
  if (const auto length = amendment.times.try_length(value, lag_units(amendment, link))) return *length == link.lag;
  // A ratio that was rounded to days on reading.
  const Task& before = amendment.old.tasks[amendment.tasks.old[link.predecessor]];
  const Task& predecessor = amendment.project.tasks[link.predecessor];
  return before.duration == predecessor.duration &&
         amendment.source.units_of(amendment.old, before).day == amendment.units_of(predecessor).day;
}

void edit_link(Amendment& amendment, Id id, const Link& before, const Link& link) {
  const step::Record record = amendment.file.get(id);
  if (before.type != link.type) amendment.patch.set(id, sequence::type, type_literal(link.type));
  const bool has_same_lag = before.lag == link.lag && before.ratio == link.ratio && before.elapsed == link.elapsed;
  const Link stored = as_stored(amendment, link);
  if (has_same_lag && keeps_its_length(amendment, stored, record)) return;
  amendment.parts.release(record[sequence::lag]);
  amendment.patch.set(
      id, sequence::lag,
      lag_literal(amendment, stored, record[sequence::lag].is_ref() && is_swapped(record[sequence::lag].record())));
}

}  // namespace

Id add_link(Amendment& amendment, const Link& link, Id predecessor, Id successor) {
  const std::string lag = lag_literal(amendment, as_stored(amendment, link));
  const std::string type = std::string(type_literal(link.type)) + (amendment.is_2x3 ? "" : ",$");
  return amendment.patch.add("IFCRELSEQUENCE",
                             {amendment.head("", ""), step::ref(predecessor), step::ref(successor), lag, type});
}

void amend_links(Amendment& amendment) {
  // The file's links, with the project's places for their tasks.
  std::multimap<std::pair<Index, Index>, std::pair<Link, Id>> unclaimed;
  for (Index i = 0; i < amendment.old.links.size(); ++i) {
    Link link = amendment.old.links[i];
    link.predecessor = amendment.tasks.now[link.predecessor];
    link.successor = amendment.tasks.now[link.successor];
    if (const Id id = amendment.source.links[i])
      unclaimed.emplace(std::pair{link.predecessor, link.successor}, std::pair{link, id});
  }
  const auto claim = [&](const Link& link, bool must_be_equal) {
    const auto [first, last] = unclaimed.equal_range({link.predecessor, link.successor});
    const auto found =
        std::find_if(first, last, [&](const auto& entry) { return !must_be_equal || entry.second.first == link; });
    if (found == last) return false;
    edit_link(amendment, found->second.second, found->second.first, link);
    unclaimed.erase(found);
    return true;
  };

  std::vector<Link> changed;
  std::ranges::copy_if(amendment.project.links, std::back_inserter(changed),
                       [&](const Link& link) { return !claim(link, true); });
  for (const Link& link : changed) {
    if (!claim(link, false))
      add_link(amendment, link, amendment.tasks.records[link.predecessor], amendment.tasks.records[link.successor]);
  }
  for (const auto& [tasks, link] : unclaimed) amendment.ties.remove(link.second);
}

}  // namespace ifcplan::ifc::create
