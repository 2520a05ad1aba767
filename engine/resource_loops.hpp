#pragma once

#include <functional>
#include <vector>

#include "engine/resource_order.hpp"

// Logic beats a resource link that would form a loop with it.
namespace ifcplan {

struct LoopSearch {
  std::vector<Node> order;    // every node after its predecessors, but for the broken handovers
  std::vector<Index> broken;  // places among the handovers: one of each loop
};

/// Of the handovers on a loop, breaks the one that `weakness` rates highest. It is given the handover, and whether the
/// loop goes on from its task by logic.
LoopSearch break_loops(const Network& network, const Lists<Holding>& holdings, const std::vector<Handover>& handovers,
                       const std::function<std::int64_t(const Handover&, bool leads_by_logic)>& weakness);

/// Gives a task that logic needs out of turn a new place in the order, as near to its old one as logic allows.
/// `statuses` are by holding. Returns every node, after its predecessors of both kinds.
std::vector<Node> yield_to_logic(const Network& network, const Lists<Holding>& holdings,
                                 const std::vector<Status>& statuses, std::vector<Handover>& handovers);

}  // namespace ifcplan
