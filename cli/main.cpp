#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <new>

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

/// A mapped file that another program cuts short faults when it is read.
extern "C" void on_vanished_input(int /*signal*/) {
  constexpr std::string_view message = "ifcplan: an input file was changed or lost while it was being read\n";
  [[maybe_unused]] const auto written = write(STDERR_FILENO, message.data(), message.size());
  _exit(bad_input);
}

/// The layers below the readers know no files, so their errors get the input's name here.
std::string with_file(const std::string& message, const Arguments& arguments) {
  const std::string_view opening = std::string_view(message).substr(0, message.find(':'));
  const bool names_one = opening.size() < message.size() &&
                         (opening.find(' ') == std::string::npos || access(std::string(opening).c_str(), F_OK) == 0);
  const auto is_named = [&](const std::string& operand) { return message.starts_with(operand); };
  if (names_one || arguments.operands.empty() ||
      std::any_of(arguments.operands.begin(), arguments.operands.end(), is_named)) {
    return message;
  }
  return arguments.operands.front() + ": " + message;
}

ExitCode fail(ExitCode code, const std::string& message) {
  print_error("ifcplan: " + message);
  return code;
}

ExitCode run_program(int argc, const char* const* argv) {
  Arguments arguments;
  try {
    const std::vector<Command> commands = all_commands();
    auto parsed = parse_arguments(commands, argc, argv);
    if (!parsed) return done;
    arguments = *std::move(parsed);
    const auto is_chosen = [&](const Command& command) { return command.name == arguments.command; };
    return std::find_if(commands.begin(), commands.end(), is_chosen)->run(arguments);
  } catch (const UsageError& error) {
    return fail(wrong_command_line, error.what());
  } catch (const InputError& error) {
    return fail(bad_input, with_file(error.what(), arguments));
  } catch (const TimeError& error) {
    return fail(bad_input, with_file(error.what(), arguments));
  } catch (const OutputError& error) {
    return fail(failed, error.what());
  } catch (const std::bad_alloc&) {
    return fail(failed, "out of memory");
  } catch (const std::exception& error) {
    return fail(failed, std::string("internal fault: ") + error.what());
  }
}

}  // namespace
}  // namespace ifcplan::cli

int main(int argc, char** argv) {
  // A closed pipe and a file size limit then fail the write, which is reported, and do not kill the program.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  std::signal(SIGBUS, ifcplan::cli::on_vanished_input);
  return ifcplan::cli::run_program(argc, argv);
}
