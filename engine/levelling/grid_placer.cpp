#include "engine/levelling/grid_placer.hpp"

#include <algorithm>
#include <limits>
#include <set>

#include "engine/levelling/calendar_placer.hpp"
#include "engine/levelling/grid_pass.hpp"

namespace ifcplan::levelling {
namespace {

/// Of the tasks that hold resources. Every two that share a pool need tables of how they overlap.
constexpr std::size_t most_calendars = 64;
constexpr Tick most_cells_of_all_rows = Tick{1} << 26;

template <class Amount>
using PlaceItems = void (*)(GridPass<Amount>&, std::span<const Index>);

template <class Needs, class Amount>
void place_items_with(GridPass<Amount>& pass, std::span<const Index> order) {
  Needs::run([&pass, order] { place_items<Needs>(pass, order); });
}

template <class Amount, std::size_t Rows>
PlaceItems<Amount> routine_for([[maybe_unused]] Instructions instructions) {
#if defined(__x86_64__)
  if (instructions == Instructions::best && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    return place_items_with<Avx2Needs<Amount, Rows>>;
  }
#endif
  return place_items_with<PortableNeeds<Amount, Rows>>;
}

/// What the placers of all threads share.
struct Prepared {
  Prepared(Grid cells, const Bookings& settled)
      : grid(std::move(cells)),
        rows(grid, settled),
        layouts{Layout(rows, Direction::forward), Layout(rows, Direction::backward)},
        last_items(grid.scales.size()),
        late_followers(grid.logic->followers.rbegin(), grid.logic->followers.rend()),
        has_twins(std::ranges::any_of(grid.logic->twins, [](Index twin) { return twin != none; })),
        lanes(grid.scales.size()) {
    for (Index item = 0; item < grid.is_last.size(); ++item) {
      if (grid.is_last[item] && grid.logic->items[item].ends_project) last_items[grid.scale_of[item]].push_back(item);
    }
    for (Index lane = 0; lane < grid.lane_scales.size(); ++lane) lanes[grid.lane_scales[lane]].push_back(lane);
  }

  /// Of a task that holds resources, in ranks.
  [[nodiscard]] double usual_length() const {
    const Grid::Side& side = grid.side(Direction::forward);
    double ranks = 0;
    double tasks = 0;
    for (const Layout::Item& item : layouts[0].items) {
      if (item.shape == Layout::Shape::idle) continue;
      const Cell start = item.ranks + std::min(item.head, item.last_start);
      ranks += side.tables[start + item.length] - side.tables[start];
      ++tasks;
    }
    return ranks / std::max(tasks, 1.0);
  }

  Grid grid;
  GridRows rows;
  std::array<Layout, 2> layouts;               // by direction
  std::vector<std::vector<Index>> last_items;  // by scale
  std::vector<Index> late_followers;
  bool has_twins;
  std::vector<std::vector<Index>> lanes;  // by scale
};

template <class Amount>
class GridPlacer : public Placer {
 public:
  GridPlacer(std::shared_ptr<const Prepared> prepared, PlaceItems<Amount> routine)
      : Placer(prepared->grid.logic->problem),
        prepared_(std::move(prepared)),
        grid_(prepared_->grid),
        logic_(*grid_.logic),
        routine_(routine),
        boards_{Board(prepared_->layouts[0]), Board(prepared_->layouts[1])},
        cell_ends_(logic_.items.size() + grid_.scales.size() + 1) {
    ends_.resize(padded(cell_ends_.size()));
    usual_length_ = prepared_->usual_length();
  }

  [[nodiscard]] std::unique_ptr<Placer> another() const override {
    return std::make_unique<GridPlacer>(prepared_, routine_);
  }

  Score place_early(const Order& order) override {
    GridPass<Amount> pass = pass_on(boards_[0]);
    routine_(pass, with_twins(order));
    routine_(pass, logic_.followers);
    const Score score{pass.faults, lateness(), finish().seconds};
    // An item that runs off the end of its scale is put back on it, ahead of those that it follows.
    ends_follow_links_ = grid_.has_overlaps || pass.faults == 0;
    const Instant busy_until = pass.faults == 0 ? Instant{score.finish} : logic_.window.finish;
    for (Index index = 0; index < grid_.scales.size(); ++index) {
      const Scale& scale = grid_.scales[index];
      if (!prepared_->lanes[index].empty())
        boards_[0].clear(prepared_->lanes[index], scale.lead_in, reach_on(scale, busy_until));
    }
    return score;
  }

  void place_late(const Order& order, Tick horizon) override {
    if (horizon != horizon_) set_horizon(horizon);
    GridPass<Amount> pass = pass_on(boards_[1]);
    routine_(pass, prepared_->late_followers);
    routine_(pass, with_twins(order));
    ends_follow_links_ = grid_.has_overlaps || pass.faults == 0;
    for (Index index = 0; index < grid_.scales.size(); ++index) {
      const Cell first = pass.faults == 0 ? std::max(horizon_on(index) - 1, 0) : 0;
      boards_[1].clear(prepared_->lanes[index], first, grid_.scales[index].cells);
    }
  }

  [[nodiscard]] Instant start(Job job) const override {
    return grid_.scale(job).start_at(cell_ends_[job] - grid_.lengths[job]);
  }

  [[nodiscard]] double cost(Instant finish) const override {
    const Layout& layout = prepared_->layouts[0];
    double cost = 300 + (grid_.has_overlaps ? 40.0 : 12.0) * static_cast<double>(layout.items.size());
    for (Index item = 0; item < layout.items.size(); ++item) {
      const double length = layout.items[item].length;
      const double cells = reach_on(grid_.scale(item), finish) - grid_.scale(item).lead_in;
      const auto parts = static_cast<double>(layout.parts[item].size());
      const auto echoes = static_cast<double>(layout.echoes[item].size());
      const double taking = (parts + echoes) * (24 + 0.5 * length);
      const double looking = parts * cells / std::max(length, 25.0);
      cost += (taking + looking) * (sizeof(Amount) == 1 ? 1 : 1.3);
    }
    return cost;
  }

 private:
  /// The cells of one direction.
  struct Board {
    explicit Board(const Layout& of)
        : layout(&of), masks(of.masks.begin(), of.masks.end()), empty(of.board.begin(), of.board.end()), cells(empty) {}

    void clear(const std::vector<Index>& lanes, Cell first, Cell end) {
      for (const Index lane : lanes) {
        const Index row = layout->rows[lane];
        std::copy(&empty[row + first], &empty[row + std::max(first, end)], &cells[row + first]);
      }
    }

    const Layout* layout;
    std::vector<Amount> masks, empty, cells;
    Cell first_rank = 0;
  };

  static Cell reach_on(const Scale& scale, Instant time) {
    return std::min(scale.cells, scale.edge_after(scale.ruler->position(time)));
  }

  GridPass<Amount> pass_on(Board& board) {
    return {board.layout, board.masks.data(), board.cells.data(), cell_ends_.data(), ends_.data(), board.first_rank};
  }

  Cell& horizon_on(Index scale) { return cell_ends_[logic_.items.size() + scale]; }

  void set_horizon(Tick horizon) {
    Board& board = boards_[1];
    const Grid::Side& side = *board.layout->side;
    horizon_ = horizon;
    board.first_rank = std::numeric_limits<Cell>::max();
    for (Index index = 0; index < grid_.scales.size(); ++index) {
      const Scale& scale = grid_.scales[index];
      const Cell edge = std::min(scale.cells, scale.edge_before(scale.ruler->position(Instant{horizon})));
      horizon_on(index) = scale.cells - edge;
      board.first_rank = std::min(board.first_rank, side.tables[side.ranks[index] + horizon_on(index)]);
    }
  }

  std::span<const Index> with_twins(const Order& order) {
    if (!prepared_->has_twins) return order;
    sequence_.clear();
    for (const Job job : order) {
      if (logic_.twins[job] != none) sequence_.push_back(logic_.twins[job]);
      sequence_.push_back(job);
    }
    return sequence_;
  }

  [[nodiscard]] Tick lateness() const {
    Tick total = 0;
    for (const auto& [item, due] : logic_.deadlines) {
      const Scale& scale = grid_.scale(item);
      const Cell end = cell_ends_[item];
      const Instant date = due.of_start ? scale.start_at(end - grid_.lengths[item]) : scale.finish_at(end);
      if (date > due.date) total += problem_->calendar(due.node).work_between(due.date, date).seconds;
    }
    return total;
  }

  [[nodiscard]] Instant finish() const {
    Instant latest = problem_->unlevelled.finish;
    for (Index scale = 0; scale < grid_.scales.size(); ++scale) {
      Cell end = 0;
      for (const Index item : prepared_->last_items[scale]) end = std::max(end, cell_ends_[item]);
      if (end > 0) latest = std::max(latest, grid_.scales[scale].finish_at(end));
    }
    return latest;
  }

  std::shared_ptr<const Prepared> prepared_;
  const Grid& grid_;
  const Logic& logic_;
  PlaceItems<Amount> routine_;
  std::array<Board, 2> boards_;  // by direction
  std::vector<Cell> cell_ends_;  // by item, on its own scale
  std::vector<Index> sequence_;
  Tick horizon_ = -never;  // of the last late pass
};

template <class Amount>
std::unique_ptr<Placer> placer_with(std::shared_ptr<const Prepared> prepared, Instructions instructions) {
  const PlaceItems<Amount> routine =
      prepared->rows.rows_at_once() == 2 ? routine_for<Amount, 2>(instructions) : routine_for<Amount, 4>(instructions);
  return std::make_unique<GridPlacer<Amount>>(std::move(prepared), routine);
}

/// A task with an expected finish can only shrink, so it is given room for all of its early dates.
Bookings standing_bookings(const Problem& problem) {
  Bookings bookings = settled_bookings(problem, Direction::forward);
  for (const Node node : problem.nodes) {
    if (problem.holds(problem.early, node) && has_expected_finish(problem.network, node)) {
      bookings.book(node, problem.early.dates(node));
    }
  }
  return bookings;
}

}  // namespace

std::unique_ptr<Placer> grid_placer(const Logic& logic, Instructions instructions) {
  if (std::set(logic.lane_rulers.begin(), logic.lane_rulers.end()).size() > most_calendars) return nullptr;
  const Bookings settled = standing_bookings(logic.problem);
  std::optional<Grid> grid = grid_of(logic, settled);
  if (!grid) return nullptr;
  Tick cells = 0;
  for (Index lane = 0; lane < grid->lane_scales.size(); ++lane) {
    const Index lanes = logic.problem.demands.pools[logic.problem.demands.lanes[lane].pool].lanes;
    cells += Tick{grid->scales[grid->lane_scales[lane]].cells} * lanes;
  }
  if (cells > most_cells_of_all_rows) return nullptr;
  auto prepared = std::make_shared<const Prepared>(std::move(*grid), settled);
  return prepared->rows.amount_bytes() == 1 ? placer_with<std::uint8_t>(std::move(prepared), instructions)
                                            : placer_with<std::uint16_t>(std::move(prepared), instructions);
}

}  // namespace ifcplan::levelling
