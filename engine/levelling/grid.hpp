#pragma once

#include <array>
#include <optional>

#include "engine/levelling/logic.hpp"

namespace ifcplan::levelling {

using Cell = std::int32_t;

/// One calendar's working time, cut into equal cells. Cell 0 lies some way before the project, for late passes.
struct Scale {
  const Ruler* ruler = nullptr;
  Tick size = 0;  // of a cell
  Cell lead_in = 0;
  Cell cells = 0;  // with the lead-in

  /// Of the edge at which a cell begins.
  [[nodiscard]] Tick position(Cell edge) const { return (edge - lead_in) * size; }
  /// The nearest edges, which may lie one beyond the scale.
  [[nodiscard]] Cell edge_before(Tick position) const { return within_reach(divide_down(position, size)); }
  [[nodiscard]] Cell edge_after(Tick position) const { return within_reach(divide_up(position, size)); }
  [[nodiscard]] Instant start_at(Cell edge) const { return ruler->start_at(position(edge)); }
  [[nodiscard]] Instant finish_at(Cell edge) const { return ruler->finish_at(position(edge)); }
  [[nodiscard]] Cell cells_for(Tick length) const { return static_cast<Cell>(divide_up(length, size)); }

 private:
  /// Far enough out that no lag brings it back, and near enough that sums do not overflow.
  [[nodiscard]] Cell within_reach(Tick edge) const {
    return static_cast<Cell>(std::clamp<Tick>(lead_in + edge, -(1 << 28), 1 << 28));
  }
};

/// The logic in whole cells, with every calendar rule worked out beforehand. Each item lies on the scale of its own
/// calendar, where weekends and holidays do not exist, and a link is one look-up from scale to scale.
///
/// Say A works five days a week, B six, and B follows A by two elapsed days. A's cell 5 is its second Monday, so an end
/// at 5 is Friday evening. The lag runs to Sunday evening, and B's second Monday is its cell 6. So the table has 6
/// at 5.
///
/// What is not a whole number of cells is rounded up, so that the engine finds room wherever the grid did.
struct Grid {
  /// start >= tables[table + end of `item`] + lag
  struct Arc {
    Index item = 0;
    std::int32_t table = 0;
    Cell lag = 0;
  };

  /// One direction. Going backward, cells count from the end of each scale, so one rule serves both ways.
  struct Side {
    std::vector<Cell> tables;
    /// By item. Going backward, the last ones also follow the project's finish, which is one more item for each
    /// scale, after the others.
    Lists<Arc> arcs;
    std::vector<Cell> heads;  // by item; going backward they come from the deadlines
    /// By scale, a table from an end to its rank in time, by which ends on different scales are compared.
    std::vector<std::int32_t> ranks;
  };

  [[nodiscard]] const Scale& scale(Index item) const { return scales[scale_of[item]]; }
  [[nodiscard]] const Side& side(Direction direction) const { return sides.at(static_cast<std::size_t>(direction)); }

  const Logic* logic = nullptr;
  std::vector<Scale> scales;
  std::vector<Index> scale_of;     // by item
  std::vector<Index> lane_scales;  // by lane
  std::vector<Cell> lengths;       // by item
  std::vector<bool> is_last;       // by item: no other that counts for the finish is sure to follow it
  /// Whether a job can end before one that it follows. If so, it has an arc from each of those, be it one that binds
  /// nothing, and ranks no lower than they do. Otherwise the jobs sorted by rank would be no order.
  bool has_overlaps = false;
  std::array<Side, 2> sides;
};

/// Nothing if the tables would be too large. The logic must outlive it.
std::optional<Grid> grid_of(const Logic& logic, const Bookings& settled);

}  // namespace ifcplan::levelling
