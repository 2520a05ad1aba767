#include "engine/levelling/grid_layout.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <tuple>

namespace ifcplan::levelling {
namespace {

constexpr Portions endless_room = std::numeric_limits<Portions>::max();

class LayoutMaker {
 public:
  LayoutMaker(Layout& layout, const GridRows& rows, Direction direction)
      : layout_(layout),
        rows_(rows),
        grid_(*rows.grid),
        logic_(*grid_.logic),
        forward_(direction == Direction::forward),
        rows_at_once_(rows.rows_at_once()),
        repeat_(rows.amount_bytes() == 1 ? 0x01010101U : 0x00010001U) {}

  void make() {
    std::size_t longest = 0;
    for (const std::vector<Portions>& free : rows_.free) {
      layout_.rows.push_back(add_row(free));
      longest = std::max(longest, free.size());
    }
    // Four of them, as stores to one place would wait for each other.
    for (std::uint32_t& row : spare_.rows) row = add_row(std::vector<Portions>(longest));
    for (Index item = 0; item < logic_.items.size(); ++item) {
      add_needs(item);
      layout_.items.push_back(pack(item));
    }
  }

 private:
  struct Need {
    Index scale = 0;
    Cell from = 0;
    Cell to = 0;
    Index lane = 0;
    Portions units = 0;
    [[nodiscard]] auto cells() const { return std::tuple(scale, from, to); }
  };

  Index add_row(const std::vector<Portions>& free) {
    std::vector<Portions>& board = layout_.board;
    const Index first = count_of(board);
    board.insert(board.end(), free.begin(), free.end());
    if (!forward_) std::reverse(board.begin() + first, board.end());
    board.insert(board.end(), Layout::padding, endless_room);
    return first;
  }

  void find_needs(Index item) {
    const Demands& demands = logic_.problem.demands;
    const Cell length = grid_.lengths[item];
    needs_.clear();
    for (const Demand& demand : logic_.demands(item)) {
      const auto [from, to, units] = rows_.piece(item, demand);
      const Pool& pool = demands.pools[demands.lanes[demand.lane].pool];
      for (Index lane = pool.first_lane; lane < pool.first_lane + pool.lanes && units > 0; ++lane) {
        needs_.push_back(
            {grid_.lane_scales[lane], forward_ ? from : length - to, forward_ ? to : length - from, lane, units});
      }
    }
    std::ranges::sort(needs_, {}, [](const Need& need) { return std::tuple(need.cells(), need.lane, need.units); });
  }

  void add_needs(Index item) {
    find_needs(item);
    for (auto need = needs_.begin(); need != needs_.end();) {
      const Need first = *need;
      Quad quad = spare_;
      for (std::size_t at = 0; at < rows_at_once_ && need != needs_.end() && need->cells() == first.cells(); ++at) {
        quad.rows.at(at) = layout_.rows[need->lane];
        quad.units.at(at) = need++->units * repeat_;
      }
      if (first.scale == grid_.scale_of[item]) {
        layout_.parts.add({quad, first.from, first.to - first.from});
      } else {
        const Layout::Echo echo = echo_between(grid_.scale_of[item], first.scale);
        layout_.echoes.add({quad, echo.firsts + first.from, echo.ends + first.to, echo.worked});
      }
    }
    layout_.parts.close();
    layout_.echoes.close();
  }

  Layout::Echo echo_between(Index own, Index other) {
    const auto [entry, is_new] = echoes_.try_emplace({own, other});
    if (!is_new) return entry->second;
    GridRows::Overlap overlap = overlap_of(grid_.scales[own], grid_.scales[other]);
    if (!forward_) {
      std::swap(overlap.firsts, overlap.ends);
      for (std::vector<Cell>* edges : {&overlap.firsts, &overlap.ends}) {
        std::ranges::reverse(*edges);
        for (Cell& edge : *edges) edge = grid_.scales[other].cells - edge;
      }
      std::reverse(overlap.worked.begin(), overlap.worked.end());
    }
    const auto add = [&](const std::vector<Cell>& edges) {
      layout_.overlaps.insert(layout_.overlaps.end(), edges.begin(), edges.end());
      return static_cast<std::int32_t>(layout_.overlaps.size() - edges.size());
    };
    entry->second = {{}, add(overlap.firsts), add(overlap.ends), static_cast<std::int32_t>(layout_.masks.size())};
    for (const bool worked : overlap.worked) layout_.masks.push_back(worked ? endless_room : 0);
    layout_.masks.insert(layout_.masks.end(), cells_taken, 0);
    return entry->second;
  }

  [[nodiscard]] Layout::Shape shape_of(Index item) const {
    const auto parts = layout_.parts[item];
    if (parts.empty()) return Layout::Shape::idle;
    if (forward_ && !logic_.problem.can_wait[logic_.items[item].node]) return Layout::Shape::rigid;
    const Cell length = grid_.lengths[item];
    return parts.size() == 1 && parts[0].length == length && length <= cells_taken ? Layout::Shape::small
                                                                                   : Layout::Shape::large;
  }

  [[nodiscard]] Layout::Item pack(Index item) const {
    const Grid::Side& side = *layout_.side;
    Layout::Item packed{.length = grid_.lengths[item],
                        .head = side.heads[item],
                        .last_start = grid_.scale(item).cells - grid_.lengths[item],
                        .ranks = side.ranks[grid_.scale_of[item]],
                        .shape = shape_of(item),
                        .has_echoes = !layout_.echoes[item].empty(),
                        .takes_least = forward_ && logic_.items[item].kind == Logic::Kind::first_start};
    if (packed.shape == Layout::Shape::small) packed.quad = layout_.parts[item].front().quad;
    const auto arcs = packed.takes_least ? std::span<const Grid::Arc>{} : side.arcs[item];
    for (std::size_t at = 0; at < packed.arcs.size(); ++at) {
      // The very last of the ends stays 0.
      packed.arcs.at(at) = at < arcs.size()
                               ? arcs[at]
                               : Grid::Arc{count_of(logic_.items) + count_of(grid_.scales), 0, -side.tables.front()};
    }
    packed.has_more_arcs = packed.takes_least || arcs.size() > packed.arcs.size();
    Cell left = std::min(packed.length, cells_taken);
    for (std::uint8_t& fold : packed.folds) {
      fold = static_cast<std::uint8_t>(left / 2);
      left -= fold;
    }
    return packed;
  }

  Layout& layout_;
  const GridRows& rows_;
  const Grid& grid_;
  const Logic& logic_;
  bool forward_;
  std::size_t rows_at_once_;
  std::uint32_t repeat_;
  Quad spare_;
  std::vector<Need> needs_;
  std::map<std::pair<Index, Index>, Layout::Echo> echoes_;
};

}  // namespace

Layout::Layout(const GridRows& grid_rows, Direction direction) : grid(grid_rows.grid), side(&grid->side(direction)) {
  LayoutMaker(*this, grid_rows, direction).make();
}

}  // namespace ifcplan::levelling
