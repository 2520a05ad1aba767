#include "io/study/risk_reader.hpp"

#include <algorithm>

namespace ifcplan {
namespace {

/// Least, likeliest and most; least and most for a uniform shape; or one value.
template <class Read>
auto read_range(const TomlValue& value, Shape shape, Read read) {
  const auto entries = value.list();
  const bool is_uniform = shape == Shape::uniform;
  if (entries.size() != 1 && entries.size() != (is_uniform ? 2U : 3U)) {
    value.must_be(is_uniform ? "[least, most] for a uniform shape"
                             : "[least, likeliest, most], or [least, most] with shape = \"uniform\"");
  }
  return std::array{read(entries.front()), read(entries[entries.size() / 2]), read(entries.back())};
}

bool is_percentage(const TomlValue& value) {
  return value.kind == TomlValue::Kind::text && value.content.ends_with('%');
}

/// `0.3` or `"30%"`.
double read_share(const TomlValue& value) {
  const double share = is_percentage(value) ? value.duration().amount / 100 : value.number();
  if (share < 0 || share > 1) value.must_be("from 0 to 1, such as 0.3 or \"30%\"");
  return share;
}

void read_risk_cost(const TomlValue& value, Risk& risk) {
  if (std::ranges::none_of(value.list(), is_percentage)) {
    risk.cost = read_range(value, risk.shape, [](const TomlValue& entry) { return entry.decimal().to_double(); });
    return;
  }
  risk.cost_change = read_range(value, risk.shape, [&](const TomlValue& entry) {
    if (!is_percentage(entry)) value.must_be("all amounts or all percentages");
    return entry.duration().amount / 100 - (entry.duration().has_sign ? 0 : 1);
  });
  if (!std::ranges::is_sorted(*risk.cost_change)) value.must_be("in order from least to most");
}

std::array<double, 12> read_weather(const TomlValue& value) {
  const std::vector<std::string_view> months{"Jan", "Feb", "Mar", "Apr", "May", "Jun",
                                             "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};
  value.allow_keys(months);
  std::array<double, 12> days{};
  for (std::size_t month = 0; month < days.size(); ++month) {
    if (const TomlValue* lost = value.find(months[month])) days[month] = lost->number(0, 31);
  }
  if (std::ranges::min(days) > 20) value.refuse("this weather leaves no month in which to work");
  return days;
}

TypedDuration read_risk_delay(const TomlValue& entry) {
  const TypedDuration typed = entry.duration();
  if (typed.amount < 0 || typed.unit == TypedDuration::Unit::percent) entry.must_be("a length such as \"10d\"");
  return typed;
}

Risk read_risk(const TomlValue& table) {
  table.allow_keys(
      {"name", "task", "duration", "shape", "probability", "delay", "cost", "together", "factor", "weather"});
  Risk risk{.task = {"", table.place()}};
  if (const TomlValue* value = table.find("name")) risk.name = value->text();
  if (const TomlValue* value = table.find("task")) risk.task = value->selector();
  if (const TomlValue* value = table.find("shape"))
    risk.shape = static_cast<Shape>(value->choice({"triangular", "pert", "uniform"}));
  if (const TomlValue* value = table.find("probability")) risk.probability = read_share(*value);
  if (const TomlValue* value = table.find("together")) risk.together = read_share(*value);
  if (const TomlValue* value = table.find("factor")) {
    risk.factor = value->text();
    risk.together = read_share(table.at("together"));
  }
  if (const TomlValue* value = table.find("duration")) {
    risk.duration = read_range(*value, risk.shape, [](const TomlValue& entry) { return entry.duration(); });
  }
  if (const TomlValue* value = table.find("delay")) {
    risk.task = table.at("task").selector();
    risk.delay = read_range(*value, risk.shape, read_risk_delay);
  }
  if (const TomlValue* value = table.find("cost")) read_risk_cost(*value, risk);
  if (const TomlValue* value = table.find("weather")) {
    if (risk.probability) value->refuse("weather takes no probability: it gives the days lost on average");
    risk.weather = read_weather(*value);
  }
  if (!risk.duration && !risk.delay && !risk.cost && !risk.cost_change && !risk.weather) {
    table.refuse("a risk needs a duration, a delay, a cost or weather");
  }
  return risk;
}

}  // namespace

RiskOptions read_risks(const TomlValue& document) {
  RiskOptions options;
  for (const TomlValue& table : document.all("risk")) options.risks.push_back(read_risk(table));
  if (const TomlValue* value = document.find("budget")) options.budget = value->decimal();
  if (const TomlValue* value = document.find("iterations")) options.iterations = value->integer(1, most_iterations);
  return options;
}

std::vector<CrashOffer> read_crash_offers(const TomlValue& document) {
  std::vector<CrashOffer> offers;
  for (const TomlValue& table : document.all("crash")) {
    table.allow_keys({"task", "shortest", "cost_per_day"});
    offers.push_back(
        {table.at("task").selector(), table.at("shortest").duration(), table.at("cost_per_day").decimal()});
    if (offers.back().cost_per_day < Decimal()) table.at("cost_per_day").must_be("zero or more");
  }
  return offers;
}

}  // namespace ifcplan
