#include <fmt/core.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

std::string replaced(std::string_view text, char letter, std::string_view with) {
  std::string result;
  for (const char one : text) result += one == letter ? std::string(with) : std::string(1, one);
  return result;
}

std::string roff(std::string_view text) { return replaced(replaced(text, '\\', "\\e"), '-', "\\-"); }

bool is_shared(const Flag& flag, const std::vector<Command>& commands) {
  const auto has_it = [&](const Command& command) {
    return std::any_of(command.flags.begin(), command.flags.end(),
                       [&](const Flag& other) { return other.name == flag.name && other.help == flag.help; });
  };
  return std::count_if(commands.begin(), commands.end(), has_it) * 2 > std::ssize(commands);
}

std::string roff_entry(const Flag& flag) {
  return fmt::format(".TP\n\\fB{}\\fR {}\n{}\n", roff(flag.name), roff(flag.value), roff(flag.help));
}

std::string man_page(const std::vector<Command>& commands) {
  std::string page =
      ".TH IFCPLAN 1\n.SH NAME\nifcplan \\- schedule, level and price construction projects\n"
      ".SH SYNOPSIS\n.B ifcplan\n.I COMMAND FILE\n[\\fIFLAGS\\fR]\n.SH DESCRIPTION\n"
      "Reads an IFC model, a Primavera P6 or MS Project export, a task list or a study, computes dates, float, "
      "levelling and cost, and writes reports or the updated project. The format is told from the content.\n"
      ".SH COMMANDS\n";
  for (const Command& command : commands) {
    page += ".SS " + command.name;
    for (const std::string& operand : command.operands) page += " " + operand;
    page += fmt::format("\n{}.\n.IP\n.EX\n{}\n.EE\n", roff(command.summary), roff(command.example));
    for (const Flag& flag : command.flags) page += is_shared(flag, commands) ? "" : roff_entry(flag);
  }
  page += ".SH FLAGS OF MOST COMMANDS\n";
  for (const Flag& flag : commands.front().flags) page += is_shared(flag, commands) ? roff_entry(flag) : "";
  return page +
         ".SH EXIT STATUS\n.TP\n0\nDone.\n.TP\n1\nDone, but a check failed, an overload is left, "
         "\\-\\-finish\\-by was missed, or \\-\\-strict met a warning.\n.TP\n2\nWrong command line.\n"
         ".TP\n3\nInput that cannot be used.\n.TP\n4\nAn output could not be written, or an internal fault.\n"
         ".SH FILES\n.TP\n/usr/share/ifcplan/scenarios\nSample projects and studies.\n"
         ".TP\n/usr/share/doc/ifcplan\nThe manual.\n";
}

/// zsh reads this too, through bashcompinit.
std::string bash_completion(const std::vector<Command>& commands) {
  std::string names;
  std::string flags;
  std::string choices;
  for (const Command& command : commands) {
    names += " " + command.name;
    flags += fmt::format("    {}) words=\"--help", command.name);
    for (const Flag& flag : command.flags) {
      flags += " " + flag.name;
      const std::string choice = fmt::format("    {}) words=\"{}\" ;;\n", flag.name, replaced(flag.value, '|', " "));
      if (flag.has_choices() && choices.find(choice) == std::string::npos) choices += choice;
    }
    flags += "\" ;;\n";
  }
  return fmt::format(R"(_ifcplan() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} words=
  ((COMP_CWORD > 1)) || words="--help --version{}"
  [[ $word != -* ]] || case ${{COMP_WORDS[1]}} in
{}  esac
  case ${{COMP_WORDS[COMP_CWORD - 1]}} in
{}  esac
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}}
complete -o default -F _ifcplan ifcplan
)",
                     names, flags, choices);
}

std::string fish_completion(const std::vector<Command>& commands) {
  std::string script;
  for (const Command& command : commands) {
    script += fmt::format("complete -c ifcplan -n __fish_use_subcommand -f -a {} -d '{}'\n", command.name,
                          replaced(command.summary, '\'', "\\'"));
    for (const Flag& flag : command.flags) {
      const std::string name = flag.name.starts_with("--") ? "-l " + flag.name.substr(2) : "-s " + flag.name.substr(1);
      const std::string value = flag.has_choices()   ? " -x -a '" + replaced(flag.value, '|', " ") + "'"
                                : flag.value.empty() ? ""
                                                     : " -r";
      script += fmt::format("complete -c ifcplan -n '__fish_seen_subcommand_from {}' {}{} -d '{}'\n", command.name,
                            name, value, replaced(flag.help, '\'', "\\'"));
    }
  }
  return script;
}

ExitCode run_manual(const Arguments& arguments) {
  const std::string& kind = arguments.operands[0];
  if (kind != "man" && kind != "bash" && kind != "fish") throw UsageError("manual: KIND is man, bash or fish");
  print((kind == "man" ? man_page : kind == "bash" ? bash_completion : fish_completion)(all_commands()));
  return done;
}

}  // namespace

Command manual_command() {
  return {"manual", "The man page, or completions for bash or fish", "ifcplan manual bash", {"KIND"}, {}, run_manual};
}

}  // namespace ifcplan::cli
