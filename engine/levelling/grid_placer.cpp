#include "engine/levelling/grid_placer.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "engine/levelling/bound.hpp"
#include "engine/levelling/grid.hpp"
#include "engine/levelling/grid_cells.hpp"

namespace ifcplan::levelling {
namespace {

/// All that the usual job needs, laid out so that placing it takes no branch that depends on the job.
struct Packed {
  Quad quad;
  std::array<Grid::Arc, 3> arcs;  // spare ones follow a job that ends at 0
  Cell length = 0;
  Cell tail = 0;
  std::array<std::uint8_t, 4> folds{};  // shifts that turn a run of `length` bits into one
  bool has_more_arcs = false;
  bool is_large = false;  // it is long, or has more than one quad
};

/// What the placers of all threads share.
struct Layout {
  explicit Layout(Grid problem);
  void add_quads(Job job);
  [[nodiscard]] Packed pack(Job job, Direction direction) const;

  Grid grid;
  Lists<Quad> quads;
  std::array<std::vector<Packed>, 2> jobs;  // by direction
  Index rows;                               // with the spare ones
  Cell last_step = 0;
};

Layout::Layout(Grid problem) : grid(std::move(problem)), rows(count_of(grid.rows) + 4) {
  for (Job job = 0; job < grid.lengths.size(); ++job) {
    add_quads(job);
    jobs[0].push_back(pack(job, Direction::forward));
    jobs[1].push_back(pack(job, Direction::backward));
  }
  for (const Grid::Row& row : grid.rows) last_step = std::max(last_step, row.steps.back().from);
}

void Layout::add_quads(Job job) {
  const auto needs = grid.needs[job];
  for (std::size_t first = 0; first == 0 || first < needs.size(); first += 4) {
    Quad quad;
    for (Index at = 0; at < 4; ++at) {
      const Grid::Need need = first + at < needs.size() ? needs[first + at] : Grid::Need{count_of(grid.rows) + at, 0};
      quad.rows.at(at) = need.row;
      quad.units.at(at) = need.units * 0x01010101U;
    }
    quads.add(quad);
  }
  quads.close();
}

Packed Layout::pack(Job job, Direction direction) const {
  const auto arcs = grid.arcs.at(static_cast<std::size_t>(direction))[job];
  Packed packed{.quad = quads[job].front(),
                .length = grid.lengths[job],
                .tail = direction == Direction::forward ? grid.tails[job] : grid.heads[job]};
  for (std::size_t at = 0; at < packed.arcs.size(); ++at) {
    packed.arcs.at(at) = at < arcs.size() ? arcs[at] : Grid::Arc{count_of(grid.lengths), 0};
  }
  packed.has_more_arcs = arcs.size() > packed.arcs.size();
  packed.is_large = packed.length > cells_taken || quads[job].size() > 1;
  Cell left = std::min(packed.length, cells_taken);
  for (std::uint8_t& fold : packed.folds) {
    fold = static_cast<std::uint8_t>(left / 2);
    left -= fold;
  }
  return packed;
}

/// The rows of a pass.
struct Board {
  std::uint8_t* cells;
  std::size_t stride;

  [[nodiscard]] QuadRows rows(const Quad& quad) const {
    return {cells + quad.rows[0] * stride, cells + quad.rows[1] * stride, cells + quad.rows[2] * stride,
            cells + quad.rows[3] * stride};
  }
};

template <class Scan>
Cell place_small(Board board, const Packed& job, Cell start) {
  const QuadRows rows = board.rows(job.quad);
  for (;; start += cells_seen + 1 - job.length) {
    std::uint32_t room = Scan::room(rows, job.quad, start);
#pragma GCC unroll 4
    for (const std::uint8_t fold : job.folds) room &= room >> fold;
    if (room == 0) continue;
    start += std::countr_zero(room);
    take_cells(rows, job.quad, start, job.length);
    return start;
  }
}

template <class Scan>
Cell place_large(Board board, std::span<const Quad> quads, Cell length, Cell start) {
  for (Cell checked = start; checked < start + length;) {
    std::uint32_t room = ~0U;
    for (const Quad& quad : quads) room &= Scan::room(board.rows(quad), quad, checked);
    const Cell seen = std::min(cells_seen, start + length - checked);
    const std::uint32_t full = ~room << (cells_seen - seen);
    checked += seen;
    if (full != 0) start = checked - std::countl_zero(full);
  }
  for (const Quad& quad : quads) {
    for (Cell done = 0; done < length; done += cells_taken) {
      take_cells(board.rows(quad), quad, start + done, std::min(cells_taken, length - done));
    }
  }
  return start;
}

struct Pass {
  const Layout* layout;
  std::size_t direction;
  std::span<const Job> order;
  const Cell* heads;
  Cell* ends;
  Board board;
  Cell busy;  // from here on every job has room
};

/// Gives the finish, or -1 if the rows are too short.
template <class Scan>
Cell place_all(Pass pass) {
  const Packed* const jobs = pass.layout->jobs[pass.direction].data();
  const Cell limit = static_cast<Cell>(pass.board.stride) - 2 * cells_seen;
  Cell finish = pass.layout->grid.shortest;
  for (const Job index : pass.order) {
    const Packed& job = jobs[index];
    Cell start = pass.heads[index];
    const auto follow = [&](Grid::Arc arc) {
      const Cell bound = pass.ends[arc.job] + arc.lag;
      start = bound > start ? bound : start;
    };
#pragma GCC unroll 3
    for (const Grid::Arc arc : job.arcs) follow(arc);
    if (job.has_more_arcs) std::ranges::for_each(pass.layout->grid.arcs[pass.direction][index], follow);
    if ((start > pass.busy ? start : pass.busy) + job.length > limit) return -1;

    start = job.is_large ? place_large<Scan>(pass.board, pass.layout->quads[index], job.length, start)
                         : place_small<Scan>(pass.board, job, start);
    const Cell end = pass.ends[index] = start + job.length;
    pass.busy = end > pass.busy ? end : pass.busy;
    finish = end + job.tail > finish ? end + job.tail : finish;
  }
  return finish;
}

using PlaceAll = Cell (*)(Pass);

#if defined(__x86_64__)
__attribute__((target("avx2,bmi,bmi2"), flatten)) Cell place_all_with_avx2(Pass pass) {
  return place_all<Avx2Scan>(pass);
}
#endif

PlaceAll routine_for([[maybe_unused]] Instructions instructions) {
#if defined(__x86_64__)
  if (instructions == Instructions::best && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2")) {
    return place_all_with_avx2;
  }
#endif
  return place_all<PortableScan>;
}

class GridPlacer : public Placer {
 public:
  GridPlacer(const Problem& problem, std::shared_ptr<const Layout> layout, PlaceAll routine)
      : Placer(problem), layout_(std::move(layout)), grid_(layout_->grid), routine_(routine), late_heads_(grid_.tails) {
    usual_length_ = std::accumulate(grid_.lengths.begin(), grid_.lengths.end(), 0.0) / problem.size();
    ends_follow_links_ = std::ranges::all_of(grid_.arcs[0].all(), [](Grid::Arc arc) { return arc.lag >= 0; });
  }

  [[nodiscard]] std::unique_ptr<Placer> another() const override {
    return std::make_unique<GridPlacer>(*problem_, layout_, routine_);
  }

  Score place_early(const Order& order) override {
    Score score{.finish = place(Direction::forward, order, 0)};
    for (const Grid::LatestEnd& due : grid_.dues) score.lateness += std::max(0, ends_[due.job] - due.end);
    return score;
  }

  void place_late(const Order& order, Tick horizon) override {
    const auto mirror = static_cast<Cell>(horizon);
    for (const Grid::LatestEnd& due : grid_.dues) late_heads_[due.job] = grid_.tails[due.job];
    for (const Grid::LatestEnd& due : grid_.dues)
      late_heads_[due.job] = std::max(late_heads_[due.job], mirror - due.end);
    place(Direction::backward, order, mirror);
  }

  [[nodiscard]] Instant date_of(Tick finish) const override {
    const Instant date = grid_.calendar->finish_at(grid_.origin + WorkTime{finish * grid_.cell.seconds});
    return std::max(date, problem_->unlevelled.finish);
  }

  [[nodiscard]] Tick lower_bound() const override {
    std::vector<std::vector<Claim>> claims(grid_.rows.size());
    for (Job job = 0; job < problem_->size(); ++job) {
      for (const Grid::Need& need : grid_.needs[job]) {
        claims[need.row].push_back({grid_.heads[job], grid_.lengths[job], grid_.tails[job], need.units});
      }
    }
    Tick bound = grid_.shortest;
    for (std::size_t row = 0; row < claims.size(); ++row) {
      bound = std::max(bound, resource_bound(std::move(claims[row]), grid_.rows[row].peak));
    }
    return bound;
  }

  [[nodiscard]] double cost(Tick finish) const override {
    const auto quads = static_cast<double>(layout_->quads.all().size());
    return quads * (38 + 0.5 * usual_length_ + 0.04 * static_cast<double>(finish));
  }

 private:
  Cell place(Direction direction, const Order& order, Cell mirror) {
    const bool forward = direction == Direction::forward;
    const Cell busy = forward ? layout_->last_step : mirror;
    for (stride_ = std::max(stride_, busy);; stride_ += stride_ / 2) {
      clear(forward, mirror);
      const Cell finish = routine_({layout_.get(),
                                    static_cast<std::size_t>(direction),
                                    order,
                                    forward ? grid_.heads.data() : late_heads_.data(),
                                    ends_.data(),
                                    {cells_.data(), static_cast<std::size_t>(stride_)},
                                    busy});
      if (finish >= 0) return finish;
    }
  }

  /// Going backward, cell 0 is the one before `mirror`, and the time before the project has the peak capacity.
  void clear(bool forward, Cell mirror) {
    cells_.resize(layout_->rows * static_cast<std::size_t>(stride_));
    std::uint8_t* cells = cells_.data();
    for (const Grid::Row& row : grid_.rows) {
      const auto fill = [&](Cell from, Cell to, std::uint8_t free) {
        if (std::max(from, 0) < to) std::fill(cells + std::max(from, 0), cells + to, free);
      };
      Cell to = stride_;
      for (auto step = row.steps.rbegin(); step != row.steps.rend(); to = step++->from) {
        fill(forward ? step->from : mirror - to, forward ? to : mirror - step->from, step->free);
      }
      if (!forward) fill(mirror, stride_, row.peak);
      cells += stride_;
    }
  }

  std::shared_ptr<const Layout> layout_;
  const Grid& grid_;
  PlaceAll routine_;
  std::vector<Cell> late_heads_;
  std::vector<std::uint8_t> cells_;
  Cell stride_ = 4 * cells_seen;  // it grows to what the passes need
};

}  // namespace

std::unique_ptr<Placer> grid_placer(const Problem& problem, Instructions instructions) {
  std::optional<Grid> grid = grid_of(problem);
  if (!grid) return nullptr;
  return std::make_unique<GridPlacer>(problem, std::make_shared<const Layout>(std::move(*grid)),
                                      routine_for(instructions));
}

}  // namespace ifcplan::levelling
