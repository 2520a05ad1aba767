#pragma once

#include <compare>
#include <memory>
#include <span>

#include "engine/levelling/problem.hpp"

namespace ifcplan::levelling {

/// Less is better, the first member first.
struct Score {
  std::int64_t faults = 0;  // tasks that found no room
  Tick lateness = 0;        // seconds of work
  Tick finish = 0;          // the seconds of an Instant
  auto operator<=>(const Score&) const = default;
};
inline constexpr Score no_score{never, never, never};

/// Lists that are worked on in blocks are padded to this many entries.
inline constexpr std::size_t vector_block = 32;

/// Turns an order into a schedule: each job in turn takes the first time that has room for it.
/// One object serves one thread.
class Placer {
 public:
  Placer(const Placer&) = delete;
  Placer& operator=(const Placer&) = delete;
  virtual ~Placer() = default;
  [[nodiscard]] virtual std::unique_ptr<Placer> another() const = 0;

  virtual Score place_early(const Order& order) = 0;
  /// Back from `horizon`, the finish of some forward pass. It serves only to suggest an order.
  virtual void place_late(const Order& order, Tick horizon) = 0;
  /// After a forward pass.
  [[nodiscard]] virtual Instant start(Job job) const = 0;
  /// A guess at the nanoseconds that a pass takes. It is the same on every machine, as the default effort rests on it.
  [[nodiscard]] virtual double cost(Instant finish) const = 0;

  [[nodiscard]] std::int32_t end(Job job) const { return ends_[job]; }
  /// After a pass in `order`: the jobs by falling end, which is an order for the opposite direction.
  void turn(Direction direction, const Order& order, Order& next);
  /// After a pass: a byte for each job that says roughly where it ends, for telling schedules apart.
  void sketch(std::vector<std::uint8_t>& bytes) const;

 protected:
  explicit Placer(const Problem& problem) : problem_(&problem), ends_(padded(problem.size())) {}
  /// To whole vector registers.
  static std::size_t padded(std::size_t count) { return (count + vector_block - 1) / vector_block * vector_block; }

  const Problem* problem_;
  std::vector<std::int32_t> ends_;  // by job, in the direction of the last pass; never negative
  double usual_length_ = 1;         // of a job, in the unit of `ends_`
  bool ends_follow_links_ = false;  // no job can end before one that it depends on

 private:
  [[nodiscard]] std::int32_t last_end() const;
  void push_ends_along_links(Direction direction, const Order& order);

  std::vector<Index> counts_;
  Order sorted_;
};

/// How far apart two sketches are.
std::int64_t distance(std::span<const std::uint8_t> left, std::span<const std::uint8_t> right);

}  // namespace ifcplan::levelling
