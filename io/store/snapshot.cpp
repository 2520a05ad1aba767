#include "io/store/snapshot.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "engine/own_delays.hpp"
#include "io/store/snapshot_fields.hpp"
#include "model/error.hpp"
#include "model/levelling.hpp"

namespace ifcplan::store {
namespace {

using Json = nlohmann::json;

template <class Part>
concept Record = std::tuple_size_v<std::remove_const_t<decltype(fields<Part>)>> > 0;

template <std::size_t>
struct AnyMember {
  template <class Member>
  operator Member() const;
};

/// Whether the aggregate has at least as many members as there are `places`.
template <class Part, std::size_t... places>
constexpr bool has_members(std::index_sequence<places...> /*places*/) {
  return requires { Part{AnyMember<places>{}...}; };
}

template <class Part, class Visit>
void for_each_field(const Visit& visit) {
  constexpr std::size_t known = std::tuple_size_v<std::remove_const_t<decltype(fields<Part>)>> + left_out<Part>;
  static_assert(!has_members<Part>(std::make_index_sequence<known + 1>()),
                "a new member of the model needs its entry in snapshot_fields.hpp, or stored runs would lose it");
  std::apply([&](const auto&... field) { (visit(field.first, field.second), ...); }, fields<Part>);
  if constexpr (std::is_same_v<Part, Rules>) {
    for (const RuleSwitch& rule : rule_switches) visit(rule.name, rule.value);
  }
}

/// Fields that have their usual value are left out, which makes a snapshot several times smaller.
void put_if_unusual(Json& object, std::string_view name, Json&& field, const Json& usual) {
  if (field != usual) object[std::string(name)] = std::move(field);
}

const Json* find_field(const Json& object, std::string_view name) {
  const auto field = object.find(std::string(name));
  return field == object.end() ? nullptr : &*field;
}

template <class Value>
Json packed(const Value& value) {
  if constexpr (Record<Value>) {
    static const Value usual{};
    Json object = Json::object();
    for_each_field<Value>([&](std::string_view name, auto member) {
      put_if_unusual(object, name, packed(value.*member), packed(usual.*member));
    });
    return object;
  } else if constexpr (requires { *value; }) {
    return value ? packed(*value) : Json();
  } else if constexpr (std::is_same_v<Value, Decimal>) {
    return value.text();
  } else if constexpr (requires { value.seconds; }) {
    return value.seconds;
  } else if constexpr (std::is_same_v<Value, Date>) {
    return value.days;
  } else if constexpr (requires { value.front(); } && !std::is_same_v<Value, std::string>) {
    Json list = Json::array();
    for (const auto& item : value) list.push_back(packed(item));
    return list;
  } else {
    return value;
  }
}

template <class Value>
void unpack(const Json& json, Value& value) {
  if constexpr (Record<Value>) {
    std::size_t known = 0;
    for_each_field<Value>([&](std::string_view name, auto member) {
      if (const Json* field = find_field(json, name)) {
        unpack(*field, value.*member);
        ++known;
      }
    });
    // Without what it does not know, this version could give other dates or totals.
    if (known < json.size()) throw InputError("a newer ifcplan stored it, with data that this one does not know");
  } else if constexpr (std::is_same_v<Value, std::shared_ptr<const Bill>>) {
    const auto bill = std::make_shared<Bill>();
    unpack(json, *bill);
    value = bill;
  } else if constexpr (requires { *value; }) {
    unpack(json, value.emplace());
  } else if constexpr (std::is_same_v<Value, Decimal>) {
    const auto number = Decimal::parse(json.get<std::string>());
    if (!number) throw InputError("an amount is no number");
    value = *number;
  } else if constexpr (requires { value.seconds; }) {
    json.get_to(value.seconds);
  } else if constexpr (std::is_same_v<Value, Date>) {
    json.get_to(value.days);
  } else if constexpr (requires { value.front(); } && !std::is_same_v<Value, std::string>) {
    for (const Json& item : json) unpack(item, value.emplace_back());
  } else {
    json.get_to(value);
  }
}

}  // namespace

int version_for(const Project& project) {
  const auto has_pieces = [](const Assignment& assignment) { return !assignment.pieces.empty(); };
  return is_levelled(project) || std::ranges::any_of(project.assignments, has_pieces) ? 2 : 1;
}

std::string write_snapshot(const Project& project, const CostOptions& options) {
  Json document = packed(project);
  document["cost_options"] = packed(options);
  if (version_for(project) > 1) document["version"] = version_for(project);
  return document.dump(-1, ' ', false, Json::error_handler_t::replace);
}

std::pair<Project, CostOptions> read_snapshot(const std::string& text, const std::string& name) {
  std::pair<Project, CostOptions> read;
  try {
    Json document = Json::parse(text);
    unpack(document.at("cost_options"), read.second);
    document.erase("cost_options");
    const bool has_own_delays = document.erase("version") == 0;
    unpack(document, read.first);
    validate(read.first);
    if (has_own_delays) turn_delays_into_order(read.first);
  } catch (const Json::exception& error) {
    throw InputError(name + ": the stored project cannot be read: " + error.what());
  } catch (const InputError& error) {
    throw InputError(name + ": the stored project cannot be read: " + error.what());
  }
  return read;
}

}  // namespace ifcplan::store
