#include "analysis/scenario/study.hpp"

#include <fmt/core.h>

#include "model/error.hpp"
#include "model/names.hpp"

namespace ifcplan {

Index Study::find(std::string_view scenario) const {
  constexpr std::size_t most_listed = 20;
  std::vector<std::string_view> names;
  std::vector<Index> sweep;
  for (Index at = 0; at < scenarios.size(); ++at) {
    if (scenario.empty() || scenarios[at].name == scenario) return at;
    names.emplace_back(scenarios[at].name);
    if (scenarios[at].family == scenario) sweep.push_back(at);
  }
  if (sweep.size() == 1) return sweep.front();
  if (sweep.empty()) {
    throw UsageError(
        fmt::format("{} has no scenario \"{}\"; the nearest is \"{}\"", path, scenario, nearest(scenario, names)));
  }
  std::string message = fmt::format("scenario \"{}\" is a sweep of {} runs; name one of them:", scenario, sweep.size());
  sweep.resize(std::min(sweep.size(), most_listed));
  for (const Index at : sweep) message += "\n  " + scenarios[at].name;
  throw UsageError(message);
}

}  // namespace ifcplan
