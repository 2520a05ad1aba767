#include "io/sheet/settings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "calendar/time_text.hpp"
#include "io/sheet/words.hpp"

namespace ifcplan::sheet {
namespace {

/// Calls `visit` with each rule that is a choice: its name, its value, and the words of its values in order.
template <class AnyRules, class Visit>
void for_each_choice(AnyRules& rules, Visit visit) {
  visit("lag_calendar", rules.lag_calendar, split("predecessor successor project elapsed", " "));
  visit("out_of_sequence", rules.out_of_sequence, split("retained override", " "));
  visit("float", rules.float_type, split("finish start smallest", " "));
  visit("critical", rules.critical, split("total_float longest_path", " "));
}

bool read_rule(std::string_view name, std::string_view value, Rules& rules) {
  bool known = false;
  for_each_choice(rules, [&]<class Choice>(std::string_view rule, Choice& choice, const auto& words) {
    const auto word = std::ranges::find(words, value);
    if (rule != name || word == words.end()) return;
    choice = static_cast<Choice>(word - words.begin());
    known = true;
  });
  for (const RuleSwitch& rule : rule_switches) {
    if (rule.name == name && value.empty()) known = rules.*rule.value = true;
  }
  if (const auto hours = parse_typed_duration(value); hours && name == "critical_float_hours") {
    rules.critical_float = WorkTime::of_hours(hours->amount);
    known = true;
  }
  return known;
}

bool read_setting(std::string_view name, std::string_view value, Project& project) {
  const auto time = parse_instant(value, name == "finish_by" ? BareDate::day_end : BareDate::day_start);
  if (name == "name") {
    project.name = value;
  } else if (name == "currency") {
    project.currency = value;
  } else if (name == "start" && time) {
    project.start = *time;
  } else if (name == "data_date" && time) {
    project.data_date = time;
  } else if (name == "finish_by" && time) {
    project.finish_by = time;
  } else {
    return read_rule(name, value, project.rules);
  }
  return true;
}

}  // namespace

std::string settings_text(const Project& project) {
  std::vector<std::string> parts{"start=" + to_iso(project.start)};
  if (project.data_date) parts.push_back("data_date=" + to_iso(*project.data_date));
  if (project.finish_by) parts.push_back("finish_by=" + to_iso(*project.finish_by));
  if (!project.currency.empty()) parts.push_back("currency=" + project.currency);
  for_each_choice(project.rules, [&](std::string_view name, auto choice, const auto& words) {
    if (const auto at = static_cast<std::size_t>(choice); at != 0)
      parts.push_back(fmt::format("{}={}", name, words.at(at)));
  });
  if (!project.rules.critical_float.is_zero()) {
    parts.push_back(fmt::format("critical_float_hours={}", project.rules.critical_float.hours()));
  }
  for (const RuleSwitch& rule : rule_switches) {
    if (project.rules.*rule.value) parts.emplace_back(rule.name);
  }
  std::string name = project.name;
  std::ranges::replace(name, ';', ',');
  parts.push_back("name=" + name);
  return fmt::to_string(fmt::join(parts, "; "));
}

std::string_view read_settings(std::string_view text, Project& project) {
  for (const std::string_view part : split(text, ";")) {
    const std::size_t equals = part.find('=');
    const std::string_view value = equals == std::string_view::npos ? "" : trimmed(part.substr(equals + 1));
    if (!read_setting(trimmed(part.substr(0, equals)), value, project)) return part;
  }
  return {};
}

}  // namespace ifcplan::sheet
