#pragma once

#include "engine/levelling/problem.hpp"
#include "engine/levelling/ruler.hpp"

namespace ifcplan::levelling {

/// The rules of the forward pass for all that can move, boiled down to items of fixed length and arcs between their
/// ends. Constraints, actual dates and settled tasks leave nothing but each item's earliest start.
/// The grid and the lower bound are both built on it.
struct Logic {
  /// The ruler of clock time, on which all items but work lie. To a link from a milestone, Friday 17:00 and Monday
  /// 08:00 are not the same.
  static constexpr Index clock = 0;

  enum class Kind : std::uint8_t {
    work,
    milestone,        // in the working time of `calendar`, or on its edge
    start_milestone,  // in the working time of `calendar`
    instant,          // a summary's bound or finish, or what a completed task passes on
    first_start       // a summary's start: the least of its arcs and `cap`, where all other kinds take the greatest
  };

  struct Item {
    Node node = none;
    Kind kind = Kind::instant;
    bool ends_project = false;  // the project finishes no earlier
    Index ruler = clock;        // of its positions
    Index calendar = clock;     // a ruler too
    Tick length = 0;
    Tick head = 0;  // its start by logic alone
    Tick cap = never;
  };

  /// The linked end of `to` is no earlier than that of `from`, plus the lag on its ruler.
  struct Arc {
    Index from = none;
    Index to = none;
    bool from_start = false;
    bool to_start = true;
    bool lag_varies = false;  // it is a share of a duration that levelling changes
    Index lag_ruler = clock;
    Tick lag = 0;
  };

  /// An item whose end should not pass a date.
  struct Deadline {
    Index item = none;
    Due due;
  };

  /// The window reaches well past `finish`, which is that of some levelled schedule.
  Logic(const Problem& source, Instant finish);

  /// Given the position of the arc's end on `from`, the first that its end on `to` may have.
  [[nodiscard]] Tick earliest(const Arc& arc, Tick position) const;
  /// Given the position of the arc's end on `to`, the last that its end on `from` may have.
  [[nodiscard]] Tick latest(const Arc& arc, Tick position) const;
  /// Empty for an item that takes no time.
  [[nodiscard]] std::span<const Demand> demands(Index item) const {
    return items[item].kind == Kind::work ? problem.demands.of[items[item].node] : std::span<const Demand>{};
  }

  const Problem& problem;
  Span window;
  std::vector<Ruler> rulers;       // no two have the same hours
  std::vector<Index> lane_rulers;  // by lane
  std::vector<Item> items;         // the first are the jobs, with the same indexes
  /// By job, or none. A summary's gate has a twin if links bind its finish, and its roll-up if links leave its start.
  std::vector<Index> twins;
  std::vector<Index> followers;  // with their twins, in order
  std::vector<Index> order;      // of all items
  Lists<Arc> into, out_of;       // by item
  std::vector<Deadline> deadlines;
};

/// Whether the arc keeps all of `to` after all of `from`.
inline bool keeps_apart(const Logic::Arc& arc) { return !arc.from_start && arc.to_start && arc.lag >= 0; }

}  // namespace ifcplan::levelling
