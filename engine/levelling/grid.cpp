#include "engine/levelling/grid.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <tuple>
#include <utility>

#include "engine/levelling/cell_size.hpp"

namespace ifcplan::levelling {
namespace {

/// In each direction. It takes about half a second to fill them.
constexpr Tick most_table_cells = Tick{1} << 24;

class ScaleMaker {
 public:
  explicit ScaleMaker(Grid& grid) : grid_(grid) {}

  Index scale_for(Index ruler, Tick size) {
    const auto [entry, is_new] = known_.try_emplace({ruler, size}, count_of(grid_.scales));
    if (!is_new) return entry->second;
    const Span window = grid_.logic->window;
    const Ruler& own = grid_.logic->rulers[ruler];
    // Before the window all calendars work round the clock, so this holds about half the work of the project.
    const Tick lead_in = divide_up((window.finish - window.start).seconds / 12, size);
    const Tick cells = lead_in + own.length() / size;
    total_ += cells;
    grid_.scales.push_back({&own, size, static_cast<Cell>(lead_in), static_cast<Cell>(cells)});
    return entry->second;
  }
  [[nodiscard]] Tick total() const { return total_; }

 private:
  Grid& grid_;
  std::map<std::pair<Index, Tick>, Index> known_;
  Tick total_ = 0;
};

/// Lays the tables of one direction out first, and fills them only if they are small enough.
class SideMaker {
 public:
  SideMaker(const Grid& grid, Direction direction)
      : grid_(grid), logic_(*grid.logic), forward_(direction == Direction::forward) {}

  std::optional<Grid::Side> make() {
    for (const Scale& scale : grid_.scales) side_.ranks.push_back(reserve(scale));
    if (!forward_) same_edge_ = reserve(*longest_);
    for (Index item = 0; item < logic_.items.size(); ++item) {
      for (const Logic::Arc& arc : forward_ ? logic_.into[item] : logic_.out_of[item]) {
        if (forward_ || binds_late(arc)) side_.arcs.add(arc_for(arc));
        if (size_ > most_table_cells) return std::nullopt;
      }
      if (!forward_ && grid_.is_last[item]) side_.arcs.add(arc_from_finish(item));
      if (grid_.has_overlaps && item < logic_.problem.size()) add_idle_arcs(item);
      side_.arcs.close();
      side_.heads.push_back(forward_ ? grid_.scale(item).edge_after(logic_.items[item].head) : 0);
    }
    if (!forward_) add_deadlines();
    side_.tables.resize(size_);
    fill_ranks();
    if (!forward_) std::iota(&side_.tables[same_edge_], &side_.tables[same_edge_] + longest_->cells + 1, 0);
    for (const auto& [key, table] : tables_) fill(table);
    return std::move(side_);
  }

 private:
  struct Table {
    Logic::Arc arc;
    std::int32_t first = 0;
  };
  /// All that a table depends on.
  using Key = std::tuple<Index, Index, bool, Index, Tick, Logic::Kind, Index>;

  /// A summary starts with its first task, so a limit on its start binds only that one.
  [[nodiscard]] bool binds_late(const Logic::Arc& arc) const {
    const Logic::Item& from = logic_.items[arc.from];
    const Logic::Item& to = logic_.items[arc.to];
    return to.kind != Logic::Kind::first_start ||
           logic_.rulers[from.ruler].start_at(from.head) == logic_.rulers[to.ruler].start_at(to.head);
  }

  std::int32_t reserve(const Scale& scale) {
    return static_cast<std::int32_t>(std::exchange(size_, size_ + scale.cells + 1));
  }

  /// For links that bind nothing, such as those from an actual start, and those that bind a twin.
  void add_idle_arcs(Job job) {
    for (const Logic::Arc& arc : forward_ ? logic_.into[job] : logic_.out_of[job]) {
      if (forward_ || binds_late(arc)) linked_to_[forward_ ? arc.from : arc.to] = job;
    }
    for (const Job other : logic_.problem.before(job, forward_ ? Direction::forward : Direction::backward)) {
      if (std::exchange(linked_to_[other], job) != job)
        side_.arcs.add({other, side_.ranks[grid_.scale_of[other]], -(1 << 30)});
    }
  }

  [[nodiscard]] Grid::Arc arc_from_finish(Index item) const {
    return {count_of(logic_.items) + grid_.scale_of[item], same_edge_, 0};
  }

  Grid::Arc arc_for(Logic::Arc arc) {
    const Index known = forward_ ? arc.from : arc.to;
    const Index sought = forward_ ? arc.to : arc.from;
    const bool from_near_end = forward_ ? arc.from_start : !arc.to_start;
    const bool to_far_end = forward_ ? !arc.to_start : arc.from_start;
    Cell lag = to_far_end ? -grid_.lengths[sought] : 0;

    // The usual lag is whole cells of the task that it binds. Adding it afterwards lets such links share one table.
    const Logic::Item& item = logic_.items[sought];
    const Scale& scale = grid_.scale(sought);
    if (item.kind == Logic::Kind::work && arc.lag != 0 && arc.lag_ruler == item.ruler && arc.lag % scale.size == 0 &&
        std::abs(arc.lag / scale.size) < scale.cells) {
      lag += static_cast<Cell>(std::exchange(arc.lag, 0) / scale.size);
      arc.lag_ruler = Logic::clock;
      arc.from_start = arc.from_start && forward_;
    }
    arc.from_start = arc.from_start && logic_.items[arc.from].ruler != Logic::clock;
    const Logic::Item& to = logic_.items[arc.to];
    const Key key{
        grid_.scale_of[arc.from], grid_.scale_of[arc.to], arc.from_start, arc.lag_ruler, arc.lag, to.kind, to.calendar};
    const auto [entry, is_new] = tables_.try_emplace(key, Table{arc});
    if (is_new) entry->second.first = reserve(grid_.scale(known));
    return {known, entry->second.first - (from_near_end ? grid_.lengths[known] : 0), lag};
  }

  void fill(const Table& table) {
    const Scale& from = grid_.scale(table.arc.from);
    const Scale& to = grid_.scale(table.arc.to);
    Cell* const cells = &side_.tables[table.first];
    for (Cell edge = 0; edge <= (forward_ ? from : to).cells; ++edge) {
      cells[edge] = forward_ ? to.edge_after(logic_.earliest(table.arc, from.position(edge)))
                             : from.cells - from.edge_before(logic_.latest(table.arc, to.position(to.cells - edge)));
    }
  }

  void add_deadlines() {
    for (const auto& [item, due] : logic_.deadlines) {
      const Scale& scale = grid_.scale(item);
      const Cell end = scale.edge_before(scale.ruler->position(due.date)) + (due.of_start ? grid_.lengths[item] : 0);
      side_.heads[item] = std::max(side_.heads[item], scale.cells - end);
    }
  }

  /// When an item that ends at this edge does so; going backward, negated.
  [[nodiscard]] Tick end_time(const Scale& scale, Cell edge) const {
    return forward_ ? scale.finish_at(edge).seconds : -scale.start_at(scale.cells - edge).seconds;
  }

  /// Only the ends that a task with resources can have are told apart, which keeps ranks small and quick to sort.
  void fill_ranks() {
    std::vector<Tick> times;
    for (Index index = 0; index < grid_.scales.size(); ++index) {
      if (std::ranges::find(grid_.lane_scales, index) == grid_.lane_scales.end()) continue;
      const Scale& scale = grid_.scales[index];
      const auto before = static_cast<std::ptrdiff_t>(times.size());
      for (Cell edge = forward_ ? scale.lead_in : 0; edge <= scale.cells; ++edge)
        times.push_back(end_time(scale, edge));
      std::ranges::inplace_merge(times, times.begin() + before);
      times.erase(std::unique(times.begin(), times.end()), times.end());
    }
    for (Index index = 0; index < grid_.scales.size(); ++index) {
      Index rank = 0;
      for (Cell edge = 0; edge <= grid_.scales[index].cells; ++edge) {
        const Tick time = end_time(grid_.scales[index], edge);
        while (rank < times.size() && times[rank] < time) ++rank;
        side_.tables[side_.ranks[index] + edge] = static_cast<Cell>(rank);
      }
    }
  }

  const Grid& grid_;
  const Logic& logic_;
  bool forward_;
  Grid::Side side_;
  std::map<Key, Table> tables_;
  const Scale* longest_ = &*std::ranges::max_element(grid_.scales, {}, &Scale::cells);
  std::int32_t same_edge_ = 0;  // a table that changes nothing
  std::vector<Job> linked_to_ =
      std::vector<Job>(logic_.items.size(), none);  // by item: the last job with an arc from it
  Tick size_ = 0;
};

bool has_overlaps(const Logic& logic) {
  const Problem& problem = logic.problem;
  for (Job job = 0; job < problem.size(); ++job) {
    if (logic.twins[job] != none || logic.into[job].size() != problem.predecessors[job].size() ||
        !std::ranges::all_of(logic.into[job], keeps_apart)) {
      return true;
    }
  }
  return false;
}

std::vector<bool> last_items_of(const Logic& logic) {
  std::vector<bool> is_last(logic.items.size());
  std::vector<bool> leads_to_end(logic.items.size());
  for (auto item = logic.order.rbegin(); item != logic.order.rend(); ++item) {
    const bool is_followed = std::ranges::any_of(
        logic.out_of[*item], [&](const Logic::Arc& arc) { return keeps_apart(arc) && leads_to_end[arc.to]; });
    leads_to_end[*item] = is_followed || logic.items[*item].ends_project;
    is_last[*item] = !is_followed;
  }
  return is_last;
}

}  // namespace

std::optional<Grid> grid_of(const Logic& logic, const Bookings& settled) {
  const CellSizes sizes = cell_sizes(logic, settled);
  Grid grid{.logic = &logic, .is_last = last_items_of(logic), .has_overlaps = has_overlaps(logic)};
  ScaleMaker scales(grid);
  for (const Index ruler : logic.lane_rulers) grid.lane_scales.push_back(scales.scale_for(ruler, sizes.coarse));
  for (Index item = 0; item < logic.items.size(); ++item) {
    const Tick size = logic.demands(item).empty() ? sizes.fine : sizes.coarse;
    grid.scale_of.push_back(scales.scale_for(logic.items[item].ruler, size));
    const Scale& scale = grid.scale(item);
    if (scales.total() > most_table_cells || logic.items[item].length > scale.position(scale.cells))
      return std::nullopt;
    grid.lengths.push_back(scale.cells_for(logic.items[item].length));
  }
  for (const Direction direction : {Direction::forward, Direction::backward}) {
    std::optional<Grid::Side> side = SideMaker(grid, direction).make();
    if (!side) return std::nullopt;
    grid.sides.at(static_cast<std::size_t>(direction)) = std::move(*side);
  }
  return grid;
}

}  // namespace ifcplan::levelling
