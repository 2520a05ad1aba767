#include "io/ifc/cost/series_writer.hpp"

#include <fmt/core.h>

#include "io/ifc/cost/cost_entities.hpp"
#include "io/ifc/time_format.hpp"

namespace ifcplan::ifc {
namespace {

/// Marks the series that we made, whose records nothing else shares.
constexpr std::string_view series_mark = "'Per period, by ifcplan'";

bool holds_series(const step::Record& old, const Series& series) {
  if (!old.is("IFCIRREGULARTIMESERIES") || try_instant(old[time_series::end]) != series.end) return false;
  auto entry = series.entries.begin();
  for (const step::Value& member : old[time_series::values].items()) {
    const step::Record stored = member.record();
    if (entry == series.entries.end() || try_instant(stored[1]) != entry->time) return false;
    if (stored[2].source() != fmt::format("({})", entry++->values)) return false;
  }
  return entry == series.entries.end();
}

}  // namespace

bool SeriesWriter::is_ours(const PropertySet& set, const step::Record& series) const {
  return series.is("IFCIRREGULARTIMESERIES") && series[time_series::description].source() == series_mark &&
         relations_[Rel::plan_properties].from(set.record().id()).size() == 1;
}

std::string SeriesWriter::body_of(const Series& series, std::span<const Id> old_entries) {
  std::vector<Id> entries;
  for (const SeriesEntry& entry : series.entries) {
    const std::string body =
        fmt::format("IFCIRREGULARTIMESERIESVALUE({},({}))", instant_literal(entry.time), entry.values);
    if (entries.size() < old_entries.size()) {
      entries.push_back(old_entries[entries.size()]);
      patch_.replace(entries.back(), body);
    } else {
      entries.push_back(patch_.add(body));
    }
  }
  for (std::size_t spare = entries.size(); spare < old_entries.size(); ++spare) patch_.remove(old_entries[spare]);
  if (entries.empty()) return {};
  return step::body(
      "IFCIRREGULARTIMESERIES",
      {step::quote(series.name), series_mark, instant_literal(series.entries.front().time), instant_literal(series.end),
       ".DISCRETE.", series.name.starts_with("Actual") ? ".MEASURED." : ".PREDICTED.", step::null, step::null,
       step::refs(entries)});
}

/// The schema wants an external reference for every time series.
Id SeriesWriter::add_series(const std::string& body) {
  if (reference_ == 0) reference_ = patch_.add("IFCLIBRARYREFERENCE", {"$,$", step::quote(series_set), "$,$,$"});
  const Id series = patch_.add(body);
  patch_.add("IFCEXTERNALREFERENCERELATIONSHIP", {"$,$", step::ref(reference_), step::refs({series})});
  return series;
}

void SeriesWriter::remove_series(Id series) {
  constexpr int cited = 4;
  if (!citations_) {
    citations_.emplace();
    for (const step::Record& record : patch_.file().all("IFCEXTERNALREFERENCERELATIONSHIP")) {
      if (const std::vector<Id> objects = record[cited].refs(); objects.size() == 1)
        (*citations_)[objects[0]] = record.id();
    }
  }
  if (const auto found = citations_->find(series); found != citations_->end()) patch_.remove(found->second);
  patch_.remove(series);
}

void SeriesWriter::put(Id resource, std::span<const Series> all) {
  const PropertySet set = find_set(relations_, resource, series_set);
  std::vector<Property> changes;
  for (const Series& series : all) {
    const step::Record property = set.find(series.name);
    const step::Record old = property.is("IFCPROPERTYREFERENCEVALUE") ? property[4].record() : step::Record();
    if (series.entries.empty() ? !old : holds_series(old, series)) continue;
    const bool in_place = is_ours(set, old);
    // Another tool's plan stays where we have none to put in its place.
    if (series.entries.empty() && !in_place && !series.name.starts_with("Actual")) continue;
    const std::string body = body_of(series, in_place ? old[time_series::values].refs() : std::vector<Id>{});
    if (body.empty()) {
      if (in_place) remove_series(old.id());
      changes.push_back({series.name, {}});
    } else if (in_place) {
      patch_.replace(old.id(), body);
    } else {
      const std::string target = step::ref(add_series(body));
      changes.push_back(
          {series.name,
           step::body("IFCPROPERTYREFERENCEVALUE", {step::quote(series.name), step::null, step::null, target}), true});
    }
  }
  if (!changes.empty()) properties_.put(resource, series_set, changes);
}

}  // namespace ifcplan::ifc
