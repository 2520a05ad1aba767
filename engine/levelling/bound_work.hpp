#pragma once

#include "engine/levelling/bound_windows.hpp"

namespace ifcplan::levelling {

/// Whether the work on some lanes of a pool fits into its windows, if it could be split and spread at will.
///
/// Time is measured in what the pool offers: its free share, over the hours in which any of the lanes works. In that
/// measure the pool is one machine, and doing first what is due first fits the work if anything does.
/// Two tasks of three days on one crane, both between Monday and Friday, ask for six days of five.
class WorkTest {
 public:
  /// For each lane and each pool of several lanes, in several ways of rounding. The tightest come first, and they stop
  /// where they have `most_claims` in all.
  static std::vector<WorkTest> all(const Logic& logic, const std::vector<std::vector<Claim>>& claims,
                                   double most_claims);

  [[nodiscard]] bool passes(const StartWindows& windows) const;

 private:
  struct Scope;
  struct Load {
    const Claim* claim = nullptr;
    const Ruler* ruler = nullptr;
    double work = 0;
  };
  /// Unbroken working time with one capacity.
  struct Offer {
    Span span;
    double share = 0;
    double before = 0;  // all that is offered earlier
  };

  WorkTest(const Logic& logic, const std::vector<std::vector<Claim>>& claims, const Scope& scope,
           const Profile& settled);
  [[nodiscard]] double offered_by(Instant time) const;

  std::vector<Load> loads_;
  std::vector<Offer> offers_;
};

}  // namespace ifcplan::levelling
