#include "io/ifc/create/parts.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <unordered_map>

namespace ifcplan::ifc::create {
namespace {

bool is_part(std::string_view type) {
  static constexpr std::array<std::string_view, 22> stems{"IFCTASKTIME",
                                                          "IFCEVENTTIME",
                                                          "IFCSCHEDULETIMECONTROL",
                                                          "IFCLAGTIME",
                                                          "IFCWORKTIME",
                                                          "IFCRECURRENCEPATTERN",
                                                          "IFCTIMEPERIOD",
                                                          "IFCRESOURCETIME",
                                                          "IFCPROPERTY",
                                                          "IFCELEMENTQUANTITY",
                                                          "IFCQUANTITY",
                                                          "IFCOBJECTIVE",
                                                          "IFCMETRIC",
                                                          "IFCREFERENCE",
                                                          "IFCCOSTVALUE",
                                                          "IFCAPPLIEDVALUE",
                                                          "IFCMEASUREWITHUNIT",
                                                          "IFCIRREGULARTIMESERIES",
                                                          "IFCREGULARTIMESERIES",
                                                          "IFCDATEANDTIME",
                                                          "IFCCALENDARDATE",
                                                          "IFCLOCALTIME"};
  return std::ranges::any_of(stems, [&](std::string_view stem) { return type.starts_with(stem); });
}

/// Calls `visit` with each `#12` in `text`. One within a string counts too, which at worst keeps a record.
template <class Visit>
void for_each_number(std::string_view text, const Visit& visit) {
  for (std::size_t at = text.find('#'); at != std::string_view::npos; at = text.find('#', at + 1)) {
    Id id = 0;
    std::from_chars(text.data() + at + 1, text.data() + text.size(), id);
    if (id != 0) visit(id);
  }
}

}  // namespace

void Parts::release(const step::Value& value) {
  if (!value.is_string()) for_each_number(value.source(), [&](Id id) { release(id); });
}

void Parts::release(Id part) {
  for (std::vector<Id> waiting{part}; !waiting.empty();) {
    const step::Record record = patch_.find(waiting.back());
    waiting.pop_back();
    if (!is_part(record.type()) || !released_.insert(record.id()).second) continue;
    spare_.emplace(step::Edit(record).body(), record.id());
    for (int position = 1; position <= record.size(); ++position) {
      if (!record[position].is_string())
        for_each_number(record[position].source(), [&](Id id) { waiting.push_back(id); });
    }
  }
}

Id Parts::add(const std::string& body) {
  const auto found = spare_.lower_bound(body);
  if (found == spare_.end() || found->first != body) return patch_.add(body);
  return spare_.extract(found).mapped();
}

void Parts::sweep() {
  if (spare_.empty()) return;
  // A record's own number counts as one mention.
  std::unordered_map<Id, int> mentions;
  for (const Id id : released_) mentions[id] = 0;
  const Id least = *released_.begin();
  patch_.write([&](std::string_view piece) {
    for_each_number(piece, [&](Id id) {
      if (id < least) return;
      if (const auto found = mentions.find(id); found != mentions.end()) ++found->second;
    });
  });

  std::vector<Id> unused;
  std::ranges::copy_if(released_, std::back_inserter(unused), [&](Id id) { return mentions[id] == 1; });
  while (!unused.empty()) {
    const step::Record record = patch_.find(unused.back());
    unused.pop_back();
    for_each_number(record.source(), [&](Id id) {
      if (const auto found = mentions.find(id); found != mentions.end() && --found->second == 1) unused.push_back(id);
    });
    patch_.remove(record.id());
  }
}

}  // namespace ifcplan::ifc::create
