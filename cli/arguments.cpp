#include <fmt/core.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "model/error.hpp"
#include "model/names.hpp"

namespace ifcplan::cli {
namespace {

void declare(CLI::App& parser, const Flag& flag) {
  if (flag.value.empty()) {
    parser.add_flag(flag.name)->description(flag.help);
    return;
  }
  parser.add_option(flag.name)
      ->description(flag.help)
      ->type_name(flag.value)
      ->allow_extra_args(false)
      ->multi_option_policy(flag.repeatable ? CLI::MultiOptionPolicy::TakeAll : CLI::MultiOptionPolicy::Throw);
}

void declare(CLI::App& app, const Command& command) {
  CLI::App& parser = *app.add_subcommand(command.name, command.summary);
  parser.footer("Example:\n  " + command.example)->allow_extras();
  for (const std::string& operand : command.operands) parser.add_option(operand);
  for (const Flag& flag : command.flags) declare(parser, flag);
}

void check_choice(const Flag& flag, const std::string& value) {
  if (flag.has_choices() && ("|" + flag.value + "|").find("|" + value + "|") == std::string::npos) {
    throw UsageError(fmt::format("{}: \"{}\" is not one of {}", flag.name, value, flag.value));
  }
}

template <class Item>
std::string nearest_name(const std::string& word, const std::vector<Item>& items) {
  std::vector<std::string_view> names;
  names.reserve(items.size());
  for (const Item& item : items) names.emplace_back(item.name);
  return nearest(word, names);
}

Arguments collect(CLI::App& parser, const Command& command) {
  for (const std::string& extra : parser.remaining()) {
    if (extra == "--") continue;
    if (!extra.starts_with('-')) throw UsageError(fmt::format("{} does not expect \"{}\"", command.name, extra));
    throw UsageError(fmt::format("{} has no flag {}; the nearest is {}", command.name, extra,
                                 nearest_name(extra.substr(0, extra.find('=')), command.flags)));
  }
  Arguments arguments{command.name};
  for (const std::string& operand : command.operands) {
    const auto& given = parser.get_option(operand)->results();
    if (given.empty()) throw UsageError(fmt::format("{} needs {}, as in: {}", command.name, operand, command.example));
    arguments.operands.push_back(given.front());
  }
  for (const Flag& flag : command.flags) {
    const auto& given = parser.get_option(flag.name)->results();
    if (given.size() > 1 && !flag.repeatable && !flag.value.empty()) throw UsageError(flag.name + " is given twice");
    for (const std::string& value : given) check_choice(flag, value);
    if (!given.empty()) arguments.values[flag.name] = given;
  }
  return arguments;
}

}  // namespace

std::optional<Arguments> parse_arguments(const std::vector<Command>& commands, int argc, const char* const* argv) {
  CLI::App app("Schedules, levels and prices construction projects from IFC, Primavera P6 and MS Project files.",
               "ifcplan");
  app.set_version_flag("--version", "ifcplan " IFCPLAN_VERSION);
  app.footer("Example:\n  " + commands.front().example + "\n\nEach command has its own --help.");
  app.allow_extras()->require_subcommand(0, 1)->get_formatter()->column_width(38);
  for (const Command& command : commands) declare(app, command);
  try {
    app.parse(argc, argv);
  } catch (const CLI::CallForVersion& version) {
    print(std::string(version.what()) + "\n");
    return {};
  } catch (const CLI::Success&) {
    print(app.help());
    return {};
  } catch (const CLI::ParseError& error) {
    throw UsageError(error.what());
  }

  if (const auto extras = app.remaining(); !extras.empty()) {
    if (extras.front().starts_with('-')) throw UsageError("the command comes first, before " + extras.front());
    throw UsageError(fmt::format("there is no command \"{}\"; the nearest is \"{}\"", extras.front(),
                                 nearest_name(extras.front(), commands)));
  }
  for (const Command& command : commands) {
    if (app.got_subcommand(command.name)) return collect(*app.get_subcommand(command.name), command);
  }
  throw UsageError("a command is needed\n\n" + app.help());
}

}  // namespace ifcplan::cli
