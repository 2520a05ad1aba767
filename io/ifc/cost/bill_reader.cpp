#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/ifc/cost/cost_entities.hpp"
#include "io/ifc/cost/costs.hpp"
#include "io/ifc/cost/value_reader.hpp"
#include "model/error.hpp"
#include "model/names.hpp"

namespace ifcplan::ifc {
namespace {

/// All the file's cost items: a parent, then all that is under it.
class ItemForest {
 public:
  explicit ItemForest(Reader& reader) : place_of(reader.file), reader_(reader) {
    const step::Records items = reader.file.all("IFCCOSTITEM");
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (parent_of(items.id(i)) == 0) add_tree(items.id(i));
    }
    for (std::size_t i = 0; i < items.size(); ++i) {
      if (place_of[items.id(i)] == none) items[i].fail("the cost items above this one form a loop");
    }
    sizes.assign(records.size(), 1);
    for (Index place = count_of(records); place-- > 0;) {
      if (parents[place] != none) sizes[parents[place]] += sizes[place];
    }
  }

  std::vector<Id> records;
  std::vector<Index> parents, sizes;
  IndexOf place_of;

 private:
  [[nodiscard]] bool is_item(Id id) const { return reader_.file.type_of(id) == "IFCCOSTITEM"; }

  [[nodiscard]] Id parent_of(Id item) const {
    for (const Rel kind : {Rel::nests, Rel::aggregates}) {
      for (const Edge& edge : reader_.relations[kind].to(item)) {
        if (is_item(edge.relating)) return edge.relating;
      }
    }
    return 0;
  }

  void add_tree(Id top) {
    for (std::vector<std::pair<Id, Index>> waiting{{top, none}}; !waiting.empty();) {
      const auto [item, parent] = waiting.back();
      waiting.pop_back();
      if (place_of[item] != none) continue;
      const Index place = count_of(records);
      place_of.set(item, place);
      records.push_back(item);
      parents.push_back(parent);
      const auto first = std::ssize(waiting);
      for (const Rel kind : {Rel::nests, Rel::aggregates}) {
        for (const Edge& edge : reader_.relations[kind].from(item)) {
          if (!is_item(edge.related)) continue;
          if (parent_of(edge.related) == item) {
            waiting.emplace_back(edge.related, place);
          } else {
            reader_.warnings.warn("item_with_two_parents", "a cost item under several parents counts under the first",
                                  label_of(reader_.file.get(edge.related)));
          }
        }
      }
      std::reverse(waiting.begin() + first, waiting.end());
    }
  }

  Reader& reader_;
};

struct CostSchedule {
  Id record = 0;
  std::string key, id, name;
  bool is_of_rates = false;
  bool is_copy = false;
  std::vector<Index> tops;  // in the forest; none is under another
  std::size_t items = 0;
};

CostSchedule cost_schedule_of(const Reader& reader, const ItemForest& forest, const step::Record& record) {
  const bool is_2x3 = reader.source.document.is_2x3();
  CostSchedule schedule{.record = record.id(),
                        .key = record[root::global_id].text(),
                        .id = record[is_2x3 ? 12 : root::identification].text(),
                        .name = label_of(record),
                        .is_of_rates = record[is_2x3 ? 13 : 7].is("SCHEDULEOFRATES"),
                        .is_copy = !reader.relations[Rel::object].to(record.id()).empty()};
  std::vector<Index> members;
  for (const Rel kind : {Rel::control, Rel::nests, Rel::aggregates}) {
    for (const Edge& edge : reader.relations[kind].from(record.id())) members.push_back(forest.place_of[edge.related]);
  }
  std::erase(members, none);
  std::ranges::sort(members);  // the assignment is a set, so the order of the file stands in
  Index end = 0;
  for (const Index member : members) {
    if (member < end) continue;
    schedule.tops.push_back(member);
    schedule.items += forest.sizes[member];
    end = member + forest.sizes[member];
  }
  return schedule;
}

const CostSchedule& cost_schedule_called(const Reader& reader, const std::vector<CostSchedule>& schedules) {
  const std::string& word = reader.options.cost_schedule;
  std::string list;
  for (const CostSchedule& schedule : schedules) list += fmt::format("\n  {}  {}", schedule.key, schedule.name);
  for (const auto field : {&CostSchedule::key, &CostSchedule::id, &CostSchedule::name}) {
    const auto count = std::ranges::count(schedules, word, field);
    if (count == 1) return *std::ranges::find(schedules, word, field);
    if (count > 1) {
      throw InputError(fmt::format("{}: several cost schedules are called \"{}\"; give one's key:{}",
                                   reader.file.name(), word, list));
    }
  }
  throw InputError(fmt::format("{}: there is no cost schedule \"{}\"; the file has{}", reader.file.name(), word,
                               list.empty() ? " none" : ":" + list));
}

/// The items that are in no schedule, and are no baseline's copies.
CostSchedule loose_items(const Reader& reader, const ItemForest& forest, const std::vector<CostSchedule>& schedules) {
  std::vector<bool> is_held(forest.records.size());
  for (const CostSchedule& schedule : schedules) {
    for (const Index top : schedule.tops) {
      for (Index item = top; item != none && !is_held[item]; item = forest.parents[item]) is_held[item] = true;
    }
  }
  CostSchedule loose;
  for (Index top = 0; top < count_of(is_held); top += forest.sizes[top]) {
    if (is_held[top] || !reader.relations[Rel::object].to(forest.records[top]).empty()) continue;
    loose.tops.push_back(top);
    loose.items += forest.sizes[top];
  }
  return loose;
}

CostSchedule choose_cost_schedule(Reader& reader, const ItemForest& forest) {
  std::vector<CostSchedule> schedules;
  for (const step::Record& record : reader.file.all("IFCCOSTSCHEDULE")) {
    schedules.push_back(cost_schedule_of(reader, forest, record));
  }
  const CostSchedule loose = loose_items(reader, forest, schedules);
  // Tasks' expenses are kept as cost items too, but belong to the view of the tasks.
  std::erase_if(schedules,
                [&](const CostSchedule& schedule) { return holds_expenses(reader.file.get(schedule.record)); });
  const bool is_named = !reader.options.cost_schedule.empty();
  CostSchedule chosen;
  if (is_named) {
    chosen = cost_schedule_called(reader, schedules);
  } else {
    for (const CostSchedule& schedule : schedules) {
      if (!schedule.is_of_rates && !schedule.is_copy && schedule.items > chosen.items) chosen = schedule;
    }
    if (chosen.items == 0) chosen = loose;
  }
  for (const CostSchedule& other : schedules) {
    if (is_named || other.record == chosen.record || other.items == 0 || other.is_copy) continue;
    if (other.is_of_rates && chosen.items > 0) continue;
    reader.warnings.warn("other_cost_schedules", "a cost schedule is left out; --cost-schedule picks it", other.name);
  }
  if (chosen.is_of_rates) {
    reader.warnings.warn("schedule_of_rates", "this is a schedule of rates, so its total is not the cost of the job",
                         chosen.name);
  }
  if (chosen.record != 0 && loose.items > 0) {
    reader.warnings.warn("items_in_no_schedule", "cost items that are in no cost schedule are left out",
                         label_of(reader.file.get(forest.records[loose.tops.front()])), loose.items);
  }
  return chosen;
}

class ItemReader {
 public:
  ItemReader(Reader& reader, Bill& bill) : reader_(reader), bill_(bill), values_(reader, bill) {
    for (const step::Record& link : reader.file.all("IFCRELASSOCIATESAPPLIEDVALUE")) {
      for (const Id item : link[5].refs()) values_2x3_[item].push_back(link[6].ref());
    }
    for (Index place = 0; place < count_of(reader.project.assignments); ++place) {
      const Id pool = reader.source.resources[reader.project.assignments[place].resource];
      assignments_[pool].push_back(place);
      if (reader.source.assignments[place] != pool) assignments_[reader.source.assignments[place]].push_back(place);
    }
  }

  void add(Id id, Index parent, bool is_leaf) {
    const step::Record record = reader_.file.get(id);
    CostItem item{.key = record[root::global_id].text(),
                  .id = record[root::identification].text(),
                  .name = record[root::name].text(),
                  .parent = parent,
                  .record = id};
    if (item.key.empty()) item.key = fmt::format("#{}", id);
    const std::vector<Id> products = read_controlled(item);
    std::vector<Id> values = values_of(record);
    if (values.empty() && is_leaf) values = values_from_rates(item, products);
    for (const Id value : values) item.values.push_back(values_.value(value, id));
    read_quantities(record, item);
    if (item.quantities.empty() && !products.empty()) take_off(item, products);
    bill_.items.push_back(std::move(item));
  }

 private:
  [[nodiscard]] std::vector<Id> values_of(const step::Record& item) const {
    const auto attached = values_2x3_.find(item.id());
    return attached == values_2x3_.end() ? item[cost_item::values].refs() : attached->second;
  }

  /// Gives the products among them.
  std::vector<Id> read_controlled(CostItem& item) {
    std::vector<Id> products;
    for (const Edge& edge : reader_.relations[Rel::control].from(item.record)) {
      if (const Index task = reader_.source.task_of[edge.related]; task != none) {
        item.tasks.push_back(task);
      } else if (const auto found = assignments_.find(edge.related); found != assignments_.end()) {
        item.assignments.insert(item.assignments.end(), found->second.begin(), found->second.end());
      } else if (is_product(reader_.file.type_of(edge.related))) {
        products.push_back(edge.related);
        item.elements.push_back(add_element(reader_, edge.related));
      }
    }
    for (const Edge& edge : reader_.relations[Rel::process].to(item.record)) {
      if (const Index task = reader_.source.task_of[edge.relating]; task != none) item.tasks.push_back(task);
    }
    std::ranges::sort(item.assignments);
    item.assignments.erase(std::ranges::unique(item.assignments).begin(), item.assignments.end());
    return products;
  }

  /// The values of the rate item that controls this item, or the type of what this item controls.
  std::vector<Id> values_from_rates(const CostItem& item, const std::vector<Id>& products) {
    std::set<Id> rates;
    const auto add_rates_of = [&](Id object) {
      for (const Edge& edge : reader_.relations[Rel::control].to(object)) {
        if (edge.relating != item.record && reader_.file.type_of(edge.relating) == "IFCCOSTITEM")
          rates.insert(edge.relating);
      }
    };
    add_rates_of(item.record);
    if (rates.empty()) {
      std::set<Id> types;
      std::vector<Id> objects = products;
      for (const Index task : item.tasks) objects.push_back(reader_.source.tasks[task].record);
      for (const Id object : objects) {
        for (const Edge& edge : reader_.relations[Rel::type].to(object)) types.insert(edge.relating);
      }
      for (const Id type : types) add_rates_of(type);
    }
    if (rates.size() > 1) {
      reader_.warnings.warn("several_rates", "an item without values fits several rate items, so it takes none",
                            item.label());
    }
    return rates.size() == 1 ? values_of(reader_.file.get(*rates.begin())) : std::vector<Id>{};
  }

  void read_quantities(const step::Record& record, CostItem& item) {
    for (const step::Value& quantity : record[cost_item::quantities].items())
      values_.add_quantity(quantity.ref(), item.quantities);
    if (!reader_.source.document.is_2x3()) return;
    for (const Edge& edge : reader_.relations[Rel::properties].to(item.record)) {
      const PropertySet set(reader_.file.get(edge.relating));
      if (!set.record().is("IFCELEMENTQUANTITY")) continue;
      for (const step::Value& quantity : set.members()) values_.add_quantity(quantity.ref(), item.quantities);
    }
  }

  /// The products' quantities in each dimension that a value is priced by.
  void take_off(CostItem& item, const std::vector<Id>& products) {
    std::set<Dimension> dimensions;
    std::set<Index> seen;
    for (std::vector<Index> waiting = item.values; !waiting.empty();) {
      const Index place = waiting.back();
      waiting.pop_back();
      if (!seen.insert(place).second) continue;
      const CostValue& value = bill_.values[place];
      if (value.basis == none || value.operation == Operator::add) {
        waiting.insert(waiting.end(), value.components.begin(), value.components.end());
      }
      if (value.basis == none) continue;
      const Dimension dimension = bill_.units[bill_.measures[value.basis].unit].dimension;
      if (!dimensions.insert(dimension).second) continue;
      std::ranges::copy(values_.take_off(products, dimension, value.name), std::back_inserter(item.quantities));
    }
    item.taken_off = !item.quantities.empty();
  }

  Reader& reader_;
  Bill& bill_;
  ValueReader values_;
  std::unordered_map<Id, std::vector<Id>> values_2x3_;
  std::unordered_map<Id, std::vector<Index>> assignments_;  // by the record of an allocation or a pool
};

/// The project's; else the only one in the file.
std::string project_currency(Reader& reader) {
  std::vector<Unit> units;
  std::string stated = UnitReader(reader.source.document, units, reader.warnings).currency();
  if (stated.empty()) stated = reader.settings[own::currency].text();
  if (!stated.empty()) return stated;
  std::set<std::string> all;
  for (const step::Record& unit : reader.file.all("IFCMONETARYUNIT")) all.insert(currency_of(unit));
  if (all.size() != 1) return {};
  reader.warnings.warn("currency_assumed", "the project names no currency, so it takes the only one in the file",
                       *all.begin());
  return *all.begin();
}

}  // namespace

void read_bill(Reader& reader) {
  const ItemForest forest(reader);
  const CostSchedule schedule = choose_cost_schedule(reader, forest);
  if (schedule.items == 0) return;
  auto bill = std::make_shared<Bill>(
      Bill{.key = schedule.key, .name = schedule.name, .exchange_rates = read_exchange_rates(reader)});
  bill->items.reserve(schedule.items);
  bill->values.reserve(reader.file.count("IFCCOSTVALUE"));
  bill->measures.reserve(schedule.items);
  ItemReader items(reader, *bill);
  for (const Index top : schedule.tops) {
    const Index first = count_of(bill->items);
    for (Index place = top; place < top + forest.sizes[top]; ++place) {
      items.add(forest.records[place], place == top ? none : first + (forest.parents[place] - top),
                forest.sizes[place] == 1);
    }
  }
  reader.project.bill = std::move(bill);
}

void read_costs(Reader& reader) {
  reader.project.currency = project_currency(reader);
  read_rates(reader);
  read_bill(reader);
}

}  // namespace ifcplan::ifc
