#include "io/ifc/create/restate.hpp"

#include <algorithm>

#include "io/ifc/cost/rate_list.hpp"
#include "io/ifc/write/steps.hpp"
#include "model/outline.hpp"

namespace ifcplan::ifc::create {
namespace {

Decimal as_written(const Decimal& number) { return Decimal::parse(number.text()).value_or(number); }

void name_rates(std::vector<Rate>& rates, ResourceKind kind) {
  for (Rate& rate : rates) {
    rate.amount = as_written(rate.amount);
    if (!rate.name.empty()) continue;
    rate.name = rate.kind == RateKind::overtime  ? "Overtime"
                : rate.kind == RateKind::per_use ? "Deployment"
                                                 : usual_rate_name(kind);
  }
}

}  // namespace

void constrain_linked_anchors(Project& project) {
  std::vector<bool> is_linked(project.tasks.size());
  const Outline outline(project.tasks);
  for (const Link& link : project.links) {
    if (!outline.is_under(link.predecessor, link.successor) && !outline.is_under(link.successor, link.predecessor))
      is_linked[link.successor] = true;
  }
  for (const Index i : outline.order()) {
    Task& task = project.tasks[i];
    if (task.parent != none && is_linked[task.parent]) is_linked[i] = true;
    if (!task.anchor || (!is_linked[i] && task.is_activity() && !task.progress.actual_start)) continue;
    if (*task.anchor > project.start && !task.progress.actual_start)
      task.constraints.push_back({ConstraintKind::start_no_earlier, *task.anchor});
    task.anchor.reset();
  }
}

void release_new_anchors(Project& project, const Project& as_read) {
  const std::vector<Index> places = match_by_key(as_read.tasks, project.tasks);
  for (Index i = 0; i < places.size(); ++i) {
    if (places[i] != none && as_read.tasks[i].anchor && !project.tasks[places[i]].anchor)
      project.tasks[places[i]].anchor = project.start;
  }
}

void restate_rates(Project& project) {
  std::vector<Resource>& pools = project.resources;
  for (Resource& pool : pools) name_rates(pool.rates, pool.kind);
  for (Assignment& assignment : project.assignments) {
    name_rates(assignment.rates, pools[assignment.resource].kind);
    if (assignment.quantity) assignment.quantity = as_written(*assignment.quantity);
  }
  for (Resource& pool : pools) {
    for (Index above = pool.parent; above != none && pools[above].kind == pool.kind; above = pools[above].parent) {
      for (const Rate& rate : pools[above].rates) {
        const auto hides = [&](const Rate& own) { return own.is_version_of(rate); };
        if (std::ranges::none_of(pool.rates, hides))
          pool.rates.push_back({.kind = rate.kind, .name = rate.name, .impact_unit = rate.impact_unit});
      }
    }
  }
}

}  // namespace ifcplan::ifc::create
