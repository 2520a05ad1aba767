#include "analysis/diff/bill_revisions.hpp"

#include "analysis/diff/matching.hpp"
#include "analysis/diff/steps.hpp"
#include "analysis/phrases.hpp"
#include "cost/price.hpp"

namespace ifcplan::diff {
namespace {

struct PricedBill {
  PricedBill(const Project& project, CostOptions options)
      : bill(project.bill ? project.bill : std::make_shared<const Bill>()) {
    options.basis.reset();
    if (project.bill) items = price(project, schedule(project), options).items;
    own.resize(items.size());
    for (Index item = 0; item < items.size(); ++item) {
      if (!items[item].counted) continue;
      own[item] += items[item].amount;
      const Index parent = bill->items[item].parent;
      if (parent == none) total += items[item].amount;
      if (parent != none) own[parent] -= items[item].amount;
    }
  }

  std::shared_ptr<const Bill> bill;
  std::vector<ItemCost> items;
  std::vector<Decimal> own;  // without what is under it: of a parent, its mark-up
  Decimal total;
};

std::string item_change(const ItemCost& old, const ItemCost& now, const Decimal& old_own, const Decimal& new_own) {
  constexpr int places = 4;
  std::vector<std::string> facts;
  const auto note = [&](std::string_view what, const std::optional<Decimal>& before,
                        const std::optional<Decimal>& after) {
    if (before && after && before->rounded(places) != after->rounded(places)) {
      facts.push_back(from_to(what, before->rounded(places).text(), after->rounded(places).text()));
    }
  };
  note("quantity", old.quantity, now.quantity);
  note("rate", old.rate, now.rate);
  if (facts.empty() && old_own.rounded(places) != new_own.rounded(places)) {
    facts.push_back(from_to(new_own == now.amount ? "amount" : "its own part", old_own.fixed(), new_own.fixed()));
  }
  return listed(facts);
}

}  // namespace

std::vector<Revision> bill_revisions(const Project& old, const Project& now, const CostOptions& options,
                                     bool in_total) {
  const PricedBill before(old, options);
  const PricedBill after(now, options);
  const std::vector<Index> places = match_items(*before.bill, *after.bill);
  std::vector<Revision> revisions;
  Decimal running = before.total;
  const auto add = [&](std::string_view kind, const CostItem& item, const std::string& text, const Decimal& change) {
    const Decimal effect = (running + change).rounded() - running.rounded();
    running += change;
    revisions.push_back({.kind = kind,
                         .key = item.key,
                         .id = item.id,
                         .text = item.label() + ": " + text,
                         .total_effect = in_total ? effect : Decimal{}});
  };
  std::vector<bool> is_old(after.items.size());
  for (Index item = 0; item < places.size(); ++item) {
    const Index place = places[item];
    if (place == none) {
      add("item_removed", before.bill->items[item], "cost item removed", -before.own[item]);
      continue;
    }
    is_old[place] = true;
    const std::string text = item_change(before.items[item], after.items[place], before.own[item], after.own[place]);
    if (!text.empty()) add("item", after.bill->items[place], text, after.own[place] - before.own[item]);
  }
  for (Index item = 0; item < is_old.size(); ++item) {
    if (!is_old[item])
      add("item_added", after.bill->items[item], "new cost item of " + after.items[item].amount.fixed(),
          after.own[item]);
  }
  return revisions;
}

}  // namespace ifcplan::diff
