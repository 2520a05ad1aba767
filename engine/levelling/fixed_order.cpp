#include "engine/levelling/fixed_order.hpp"

#include "engine/levelling/calendar_placer.hpp"
#include "engine/levelling/level.hpp"
#include "engine/levelling/orders.hpp"

namespace ifcplan {

struct FixedOrderPass::State {
  State(const Network& network, const Schedule& plan)
      : problem(network), placer(problem), order(levelling::order_of_starts(problem, starts_of(plan))) {}

  levelling::Problem problem;
  levelling::CalendarPlacer placer;
  levelling::Order order;
};

FixedOrderPass::FixedOrderPass(const Network& network, const Schedule& plan)
    : state_(std::make_unique<State>(network, plan)) {}

FixedOrderPass::~FixedOrderPass() = default;

Instant FixedOrderPass::run(const PassInput& input) {
  state_->placer.restart(input);
  return Instant{state_->placer.place_forward(state_->order).finish};
}

const ForwardPass& FixedOrderPass::pass() const { return state_->placer.pass(); }

WorkTime FixedOrderPass::wait(Index task) const {
  return state_->problem.holds(pass(), task) ? state_->placer.waits()[task] : WorkTime{};
}

}  // namespace ifcplan
