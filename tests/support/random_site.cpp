#include "tests/support/random_site.hpp"

#include <random>

#include "tests/support/builder.hpp"

namespace ifcplan::test {
namespace {

class SiteMaker {
 public:
  SiteMaker(std::uint32_t seed, const SiteMix& mix) : chance_(seed), mix_(mix) {}

  Project make() {
    if (mix_.calendars) {
      site_.calendar("Seven days", {1, 2, 3, 4, 5, 6, 7}, {shift(10, 15)});
      site_.calendar("Nights", {1, 3, 5, 6}, {shift(16, 22)});
    }
    add_resources();
    if (mix_.progress) site_.project.data_date = at("2027-03-03 08:00");
    while (made_ < mix_.tasks) add_group();
    for (Assignment& assignment : site_.project.assignments) {
      if (mix_.pieces && one_in(2)) cut_into_pieces(assignment);
    }
    if (mix_.awkward) make_awkward();
    return site_.done();
  }

 private:
  Index below(Index end) { return static_cast<Index>(chance_() % end); }
  bool one_in(Index count) { return below(count) == 0; }
  int some_hours() { return 1 + static_cast<int>(below(mix_.longest_hours)); }
  Instant some_time() { return at("2027-03-01 08:00") + ElapsedTime::of_hours(3 * some_hours()); }

  void add_resources() {
    site_.resource("Crane", 1, ResourceKind::equipment);
    site_.resource("Gang", 3);
    site_.resource("Fitters", 2.5);
    if (mix_.pieces) {
      const Index labour = site_.resource("Labour", 5);
      site_.project.resources[labour].limits_pools_below = true;
      site_.project.resources[1].parent = site_.project.resources[2].parent = labour;
    }
    if (one_in(2)) return;
    const Instant from = some_time();
    const Instant to = from + ElapsedTime::of_hours(2 * some_hours());
    site_.project.resources[1].capacity = {{long_ago, 3}, {from, 1}, {to, 4}};
  }

  /// One task, or a summary with a few.
  void add_group() {
    const Index earlier = count_of(site_.project.tasks);
    const Index parent = mix_.summaries && one_in(5) ? site_.summary("S" + std::to_string(earlier)) : none;
    if (parent != none && earlier > 0) add_link(below(earlier), parent);
    for (Index left = parent == none ? 1 : 3; left > 0; --left) {
      const Index task = add_task(parent);
      // Work under way cannot wait, so it follows nothing that can move.
      for (Index links = below(3); links > 0 && task > 0 && !site_[task].progress.actual_start; --links) {
        const Index predecessor = below(task);
        if (predecessor != parent) add_link(predecessor, task);
      }
    }
  }

  Index add_task(Index parent) {
    const std::string name = "T" + std::to_string(made_++);
    if (one_in(10)) return site_.milestone(name, parent);
    const Index task = site_.task(name, hours(some_hours()), parent);
    if (mix_.odd_times && one_in(4)) site_[task].duration += WorkTime{below(3600)};
    if (mix_.calendars) site_[task].calendar = one_in(2) ? 0 : below(3);
    site_[task].elapsed = mix_.calendars && one_in(10);
    if (mix_.progress && parent == none && made_ <= 4) {
      start(task);
    } else if (one_in(8)) {
      site_[task].constraints.push_back(
          {one_in(2) ? ConstraintKind::start_no_earlier : ConstraintKind::finish_no_earlier, some_time()});
    }
    const bool is_under_way = site_[task].progress.status() == Status::in_progress;
    if (is_under_way) site_.assign(task, 2, 0.5);
    if (!is_under_way && one_in(2)) site_.assign(task, 0);
    if (!is_under_way && !one_in(3)) site_.assign(task, 1, 1 + below(3));
    if (!is_under_way && one_in(2)) site_.assign(task, 2, 0.25 * (1 + below(8)));
    return task;
  }

  /// One or two, which may reach past the task's end.
  void cut_into_pieces(Assignment& assignment) {
    const auto whole_hours = static_cast<Index>(site_[assignment.task].duration.hours());
    const WorkTime offset = hours(below(whole_hours));
    const WorkTime length = hours(1 + below(whole_hours / 2 + 1));
    assignment.pieces = {{offset, length, assignment.units}};
    if (one_in(3)) assignment.pieces.push_back({offset + length + hours(below(3)), length, assignment.units / 2});
  }

  void make_awkward() {
    Project& project = site_.project;
    project.rules.logic_through_complete = project.rules.lag_from_remaining_start = one_in(2);
    project.rules.constraints_beat_links = one_in(3);
    project.rules.lag_calendar = static_cast<LagCalendar>(below(4));
    for (Link& link : project.links) {
      if (site_[link.predecessor].is_summary() || site_[link.successor].is_summary())
        link.type = static_cast<LinkType>(below(4));
    }
    const Index budget = site_.resource("Budget", 5000);
    for (Index task = 0; task < project.tasks.size(); ++task) {
      if (site_[task].progress.actual_start) continue;
      const bool is_work = site_[task].kind == TaskKind::task;
      if (is_work && one_in(2)) site_.assign(task, budget, 1 + below(3000));
      if (one_in(6)) {
        site_[task].constraints.push_back(
            {one_in(2) ? ConstraintKind::deadline : ConstraintKind::start_no_later, some_time()});
      } else if (is_work && one_in(20)) {
        site_[task].constraints = {{ConstraintKind::mandatory_start, some_time() + ElapsedTime::of_hours(100)}};
      } else if (is_work && mix_.progress && one_in(10)) {
        start(task);
      }
    }
  }

  void start(Index task) {
    Progress& progress = site_[task].progress;
    progress.actual_start = at("2027-03-01 10:00");
    if (one_in(2)) {
      progress.actual_finish = at("2027-03-02 15:00");
    } else {
      progress.remaining = hours(some_hours());
    }
  }

  void add_link(Index predecessor, Index successor) {
    const bool on_summary = site_[predecessor].is_summary() || site_[successor].is_summary();
    const bool is_plain = one_in(2) || (on_summary && !mix_.calendars);
    const LinkType type = is_plain ? LinkType::finish_start : static_cast<LinkType>(below(4));
    // A link that binds a summary's finish is kept in each leaf's working time, so the checker sees it on tasks only.
    Link& link = site_.link(predecessor, successor, site_[successor].is_summary() ? LinkType::finish_start : type);
    const int longest_lead = mix_.longest_hours / 2 + 1;
    if (one_in(2)) link.lag = hours(some_hours() - longest_lead);
    link.elapsed = mix_.calendars && one_in(6);
  }

  std::mt19937 chance_;
  SiteMix mix_;
  Builder site_;
  Index made_ = 0;
};

}  // namespace

Project random_site(std::uint32_t seed, const SiteMix& mix) { return SiteMaker(seed, mix).make(); }

}  // namespace ifcplan::test
