#pragma once

#include <span>
#include <vector>

#include "engine/holdings.hpp"
#include "engine/network.hpp"

// A levelled plan is an order on each resource. The stored links stay as levelling left them, and what they mean today
// is worked out here, each time the project is scheduled. So no update, edit or reader has to mend them.
namespace ifcplan {

/// A resource link between two holdings, as places in the list of all holdings.
struct Handover {
  Index from = none;
  Index to = none;
  auto operator<=>(const Handover&) const = default;
};

/// The resource links that bind now. With the order A, B, C, D on one crane:
///
/// - If B has dropped the crane, C waits for A.
/// - If C has started and A has not, C goes first: A waits for the rest of C, and D waits for B.
/// - If a link leads from C to A, logic wins, and the order is C, A, B, D.
///
/// Two tasks that could not overlap before still cannot, unless both have started.
class ResourceOrder {
 public:
  /// A loop with logic need not be a contradiction: B can wait for A's crane, and A still finish after B.
  enum class Loops : std::uint8_t { keep, reorder };

  ResourceOrder(const Network& network, std::span<const ResourceLink> stored, Loops loops);

  /// How many handovers run against `order`, because their loops were kept.
  [[nodiscard]] Index loops() const { return loops_; }
  /// Every node, after those that it waits for by logic or for a resource.
  [[nodiscard]] std::span<const Node> order() const { return order_; }
  [[nodiscard]] std::span<const Handover> into(Index task) const { return into_[task]; }
  /// By successor.
  [[nodiscard]] std::span<const Handover> all() const { return into_.all(); }
  [[nodiscard]] Index place_of(const Handover& handover) const { return static_cast<Index>(&handover - all().data()); }
  [[nodiscard]] const Holding& holding(Index place) const { return holdings_.all()[place]; }

 private:
  Lists<Holding> holdings_;
  Lists<Handover> into_;
  std::vector<Node> order_;
  Index loops_ = 0;
};

/// How far the work of a holding has come. A task under way can have some at each stage.
Status status_of(const Network& network, const Holding& holding);

}  // namespace ifcplan
