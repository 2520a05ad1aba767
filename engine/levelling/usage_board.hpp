#pragma once

#include <vector>

#include "base/random.hpp"
#include "engine/levelling/problem.hpp"

namespace ifcplan::levelling {

/// The time of a project, cut into cells in each of which every calendar works throughout or not at all.
struct Timeline {
  /// The cells in which one calendar works.
  struct Track {
    const WorkCalendar* calendar = nullptr;
    std::vector<Index> cells;
    std::vector<Tick> starts;  // positions; one more than there are cells
    [[nodiscard]] Index index_at(Tick position) const;
  };

  /// The pools that are `guarded` must keep within their capacity.
  Timeline(const Problem& problem, Instant finish, const std::vector<bool>& guarded);

  WorkTime step;  // no cell is longer
  std::vector<Instant> cuts;
  std::vector<Track> tracks;
  std::vector<Index> track_of;             // by lane
  std::vector<std::vector<Units>> limits;  // by pool and cell; empty for a pool that is not guarded
};

/// The usage of each resource in each cell. A task that works in part of a cell counts for all of it.
class UsageBoard {
 public:
  /// The first and the last position at which a task may start.
  struct Window {
    Tick first;
    Tick last;
  };

  UsageBoard(const Problem& problem, const Timeline& timeline);

  /// A sign of -1 gives back.
  void book(Index task, Tick position, int sign);
  /// For a task that is not booked: the start that adds least to the squares, give or take `noise`.
  /// `current` lies in the window, and is taken to have room.
  Tick best_start(Index task, Tick current, Window window, double noise, Random& random);
  /// Of the usage, in units squared times seconds.
  [[nodiscard]] double squares() const { return squares_; }

 private:
  struct Start {
    Tick position = 0;
    double cost = 0;
    bool has_room = true;
  };

  [[nodiscard]] const Timeline::Track& track(Index task) const;
  void price_cells(const Timeline::Track& own, std::span<const Demand> demands, Index first, Index end);
  /// Adds what the demands of one piece cost to each of `starts_`.
  void price_starts(const Timeline::Track& own, std::span<const Demand> demands, Stretch piece);

  const Problem* problem_;
  const Timeline* timeline_;
  std::vector<std::vector<Units>> loads_;  // by pool and cell
  double squares_ = 0;
  // For the cells of one window: what a second costs, and before each, the sums of cost and of cells without room.
  std::vector<double> prices_, costs_;
  std::vector<Index> full_;
  std::vector<Start> starts_;  // that a task may take, in order
};

}  // namespace ifcplan::levelling
