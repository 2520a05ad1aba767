#include <algorithm>
#include <cstdint>
#include <set>
#include <tuple>

#include "analysis/health/subject.hpp"
#include "analysis/phrases.hpp"

// A link with no lag is redundant if a chain of other links, none of them with a lead, joins the same two ends.
namespace ifcplan::health {
namespace {

/// The starts and finishes of the activities, numbered so that every link runs from a lower number to a higher.
class Events {
 public:
  struct Arc {
    Index from, to, link;  // a task's own work has no link
    bool holds;            // `to` is never before `from`
    bool is_suspect;
  };

  explicit Events(const Subject& subject) : rank_(subject.network.node_count(), none) {
    Index next = 0;
    for (const Node node : subject.network.order()) {
      if (subject.network.kind(node) != NodeKind::activity) continue;
      rank_[node] = next++;
      // Progress out of sequence breaks a chain, so none runs through a task that has started.
      const Task& task = subject.project.tasks[node];
      const bool is_free = !task.progress.actual_start && !task.held;
      arcs.push_back({event(node, true), event(node, false), none, is_free, false});
      for (const Edge& edge : subject.network.into(node)) {
        if (edge.link == none || rank_[edge.other] == none) continue;
        arcs.push_back({event(edge.other, from_start(edge.type)), event(node, to_start(edge.type)), edge.link,
                        is_free && edge.lag >= WorkTime{}, is_free && edge.lag <= WorkTime{}});
      }
    }
    count = 2 * next;
    std::ranges::stable_sort(arcs, {}, &Arc::to);
  }

  std::vector<Arc> arcs;  // by `to`
  Index count = 0;

 private:
  [[nodiscard]] Index event(Node node, bool is_start) const { return 2 * rank_[node] + (is_start ? 0 : 1); }

  std::vector<Index> rank_;
};

/// Follows 64 events at a time, one to a bit, as far as their own links reach.
std::vector<Index> implied_links(const Events& events) {
  constexpr Index width = 64;
  std::vector<Index> furthest(events.count / width + 1, 0);
  for (const Events::Arc& arc : events.arcs) {
    if (arc.is_suspect) furthest[arc.from / width] = std::max(furthest[arc.from / width], arc.to);
  }
  std::vector<Index> implied;
  std::vector<std::uint64_t> by_chain(events.count);
  std::vector<std::uint64_t> reached(events.count);
  for (Index first = 0; first < events.count; first += width) {
    const Index last = furthest[first / width];
    if (last < first) continue;
    const auto bit = [&](Index event) { return event - first < width ? std::uint64_t{1} << (event - first) : 0; };
    const std::span arcs(std::ranges::lower_bound(events.arcs, first, {}, &Events::Arc::to),
                         std::ranges::upper_bound(events.arcs, last, {}, &Events::Arc::to));
    std::fill(by_chain.begin() + first, by_chain.begin() + last + 1, 0);
    std::fill(reached.begin() + first, reached.begin() + last + 1, 0);
    for (const Events::Arc& arc : arcs) {
      if (arc.from < first || !arc.holds) continue;
      by_chain[arc.to] |= reached[arc.from];
      reached[arc.to] |= reached[arc.from] | bit(arc.from);
    }
    for (const Events::Arc& arc : arcs) {
      if (arc.is_suspect && arc.from >= first && (by_chain[arc.to] & bit(arc.from)) != 0) implied.push_back(arc.link);
    }
  }
  return implied;
}

}  // namespace

void redundant_links(const Subject& subject, Check& check) {
  const std::vector<Link>& links = subject.project.links;
  std::vector<bool> is_implied(links.size());
  for (const Index link : implied_links(Events(subject))) is_implied[link] = true;
  std::set<std::tuple<Index, Index, LinkType, bool, WorkTime, double>> seen;
  for (const Index index : subject.links) {
    const Link& link = links[index];
    const bool repeats =
        !seen.emplace(link.predecessor, link.successor, link.type, link.elapsed, link.lag, link.ratio.value_or(0))
             .second;
    if (!repeats && !is_implied[index]) continue;
    check.findings.push_back({link.successor, link_text(subject.project, *subject.schedule.calendars, link) + " from " +
                                                  subject.project.tasks[link.predecessor].label() +
                                                  (repeats ? " is there twice" : " follows from other links")});
  }
  count_findings(check, subject.links.size());
}

}  // namespace ifcplan::health
