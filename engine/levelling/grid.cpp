#include "engine/levelling/grid.hpp"

#include <algorithm>
#include <numeric>

#include "engine/levelling/calendar_placer.hpp"

namespace ifcplan::levelling {
namespace {

constexpr Tick most_cells_per_job = 400;
constexpr Tick most_cells = Tick{1} << 27;
constexpr Units most_units = 255;

/// Works in seconds of the common calendar, and divides by the cell at the end.
class GridMaker {
 public:
  GridMaker(const Problem& problem, const WorkCalendar& calendar)
      : problem_(problem),
        network_(problem.network),
        settled_(settled_bookings(problem, problem.early, Direction::forward)),
        moves_(network_.node_count(), true),
        tails_(network_.node_count(), -never) {
    grid_.calendar = same_hours_(&calendar);
    grid_.origin = calendar.position(problem.earliest);
    for (const Node node : problem.settled) moves_[node] = false;
  }

  std::optional<Grid> make() {
    for (auto node = network_.order().rbegin(); node != network_.order().rend(); ++node) {
      if (!moves_[*node]) continue;
      if (!suits(*node)) return std::nullopt;
      find_tail(*node);
    }
    if (!choose_cell() || !add_rows()) return std::nullopt;
    add_jobs();
    return std::move(grid_);
  }

 private:
  [[nodiscard]] Tick offset(Instant time) const { return (grid_.calendar->position(time) - grid_.origin).seconds; }
  [[nodiscard]] Cell cells(Tick seconds) const { return static_cast<Cell>(seconds / grid_.cell.seconds); }
  [[nodiscard]] Tick length(Node node) const {
    return network_.kind(node) == NodeKind::activity ? problem_.early.work(node).seconds : 0;
  }
  /// A roll-up stands for its summary's finish.
  [[nodiscard]] Tick head(Node node) const {
    if (network_.kind(node) == NodeKind::gate) return 0;
    return std::max<Tick>(0, offset(problem_.early.dates(node).finish) - length(node));
  }
  [[nodiscard]] Tick tail(Node node) const { return std::max<Tick>(0, tails_[node]); }
  /// From the end of `from` to the start of `to`.
  [[nodiscard]] Tick gap(Node from, const Edge& edge, Node to) const {
    if (edge.link == none) return 0;
    return problem_.early.lag(edge, from).seconds - (from_start(edge.type) ? length(from) : 0) -
           (to_start(edge.type) ? 0 : length(to));
  }

  bool suits(Node node) {
    if (network_.kind(node) == NodeKind::activity) {
      const Activity& activity = network_.activity(node);
      if (activity.status != Status::not_started || same_hours_(activity.calendar) != grid_.calendar) return false;
      if (!problem_.demands.of[node].empty() && !problem_.can_wait[node]) return false;
      if (problem_.early.is_overridden(node)) return false;
      const auto is_piece = [](const Demand& demand) { return demand.stretch != Stretch{}; };
      if (std::ranges::any_of(problem_.demands.of[node], is_piece)) return false;
    }
    return std::ranges::all_of(network_.out_of(node), [&](const Edge& edge) {
      if (edge.link == none || !moves_[edge.other]) return true;
      if (network_.kind(node) == NodeKind::roll_up && (from_start(edge.type) || edge.has_ratio)) return false;
      if (network_.kind(edge.other) == NodeKind::gate && !to_start(edge.type)) return false;
      return edge.lag.is_zero() || same_hours_(edge.lag_calendar) == grid_.calendar;
    });
  }

  void find_tail(Node node) {
    Tick& own = tails_[node];
    if (network_.kind(node) == NodeKind::activity) own = 0;
    for (const Edge& edge : network_.out_of(node)) {
      if (tails_[edge.other] == -never) continue;
      own = std::max(own, gap(node, edge, edge.other) + length(edge.other) + tails_[edge.other]);
    }
  }

  bool choose_cell() {
    Tick cell = 0;
    Tick lengths = 0;
    Tick furthest = offset(problem_.unlevelled.finish);
    Tick gaps = 0;
    for (const Node node : problem_.nodes) {
      for (const Tick time : {length(node), head(node), tail(node)}) cell = std::gcd(cell, time);
      lengths += length(node);
      for (const Edge& edge : network_.out_of(node)) {
        if (problem_.job_of[edge.other] == none) continue;
        cell = std::gcd(cell, gap(node, edge, edge.other));
        gaps += std::abs(gap(node, edge, edge.other));
      }
    }
    for (Index lane = 0; lane < problem_.demands.lanes.size(); ++lane) {
      for (const Profile::Step& step : settled_.profile(lane).steps()) {
        if (step.from <= grid_.origin.seconds || step.from == never) continue;
        cell = std::gcd(cell, step.from - grid_.origin.seconds);
        furthest = std::max(furthest, step.from - grid_.origin.seconds);
      }
    }
    grid_.cell = WorkTime{cell};
    const Tick allowed = most_cells_per_job * problem_.size();
    return cell > 0 && lengths / cell <= allowed && furthest / cell <= 10 * allowed &&
           (furthest + lengths + gaps) / cell <= most_cells;
  }

  bool add_rows() {
    const Demands& demands = problem_.demands;
    portions_.assign(demands.lanes.size(), 0);
    std::vector<Units> largest(demands.lanes.size());
    for (const Node node : problem_.nodes) {
      for (const Demand& demand : demands.of[node]) {
        portions_[demand.lane] = std::gcd(portions_[demand.lane], demand.units);
        largest[demand.lane] = std::max(largest[demand.lane], demand.units);
      }
    }
    for (Index lane = 0; lane < demands.lanes.size(); ++lane) {
      const Pool& pool = demands.pools[demands.lanes[lane].pool];
      const Units portion = portions_[lane] == 0 ? pool.peak : portions_[lane];
      if (pool.peak / portion > most_units || pool.supply.back().units < largest[lane]) return false;
      Grid::Row& row = grid_.rows.emplace_back(Grid::Row{{{}}, static_cast<std::uint8_t>(pool.peak / portion)});
      for (const Profile::Step& step : settled_.profile(lane).steps()) {
        if (step.from == never) break;
        if (step.from > grid_.origin.seconds) row.steps.push_back({cells(step.from - grid_.origin.seconds)});
        row.steps.back().free = static_cast<std::uint8_t>(std::max<Units>(0, step.free) / portion);
      }
    }
    return true;
  }

  void add_arcs(Node node, Direction direction) {
    const bool forward = direction == Direction::forward;
    Lists<Grid::Arc>& arcs = grid_.arcs.at(static_cast<std::size_t>(direction));
    for (const Edge& edge : forward ? network_.into(node) : network_.out_of(node)) {
      const Job other = problem_.job_of[edge.other];
      if (other != none) arcs.add({other, cells(forward ? gap(edge.other, edge, node) : gap(node, edge, edge.other))});
    }
    arcs.close();
  }

  void add_jobs() {
    grid_.shortest = cells(offset(problem_.unlevelled.finish));
    for (const Node node : problem_.nodes) {
      grid_.lengths.push_back(cells(length(node)));
      grid_.heads.push_back(cells(head(node)));
      grid_.tails.push_back(cells(tail(node)));
      add_arcs(node, Direction::forward);
      add_arcs(node, Direction::backward);
      for (const Demand& demand : problem_.demands.of[node]) {
        if (length(node) == 0) break;
        grid_.needs.add({demand.lane, static_cast<std::uint8_t>(demand.units / portions_[demand.lane])});
      }
      grid_.needs.close();
    }
    for (const Due& due : problem_.dues) {
      if (due.of_start && network_.kind(due.node) == NodeKind::roll_up) continue;
      const Tick end = offset(due.date) + (due.of_start ? length(due.node) : 0);
      if (end / grid_.cell.seconds < most_cells) grid_.dues.push_back({problem_.job_of[due.node], cells(end)});
    }
  }

  const Problem& problem_;
  const Network& network_;
  Bookings settled_;
  SameHours same_hours_;
  std::vector<bool> moves_;
  std::vector<Tick> tails_;
  std::vector<Units> portions_;  // by lane: every need is a multiple
  Grid grid_;
};

}  // namespace

std::optional<Grid> grid_of(const Problem& problem) {
  if (problem.common_calendar == nullptr) return std::nullopt;
  return GridMaker(problem, *problem.common_calendar).make();
}

}  // namespace ifcplan::levelling
