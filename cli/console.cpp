#include "cli/console.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "model/error.hpp"

namespace ifcplan::cli {
namespace {

std::string_view variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

}  // namespace

void print(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw OutputError("standard output cannot be written: " + std::generic_category().message(errno));
  }
}

void print_error(std::string_view lines) {
  std::string text;
  while (!lines.empty()) {
    const std::size_t end = std::min(lines.find('\n'), lines.size());
    text += printable(lines.substr(0, end)) + '\n';
    lines.remove_prefix(std::min(end + 1, lines.size()));
  }
  std::fputs(text.c_str(), stderr);
}

Terminal terminal() {
  constexpr int piped_width = 160;
  const bool is_terminal = isatty(STDOUT_FILENO) != 0;
  winsize window{};
  long width = std::strtol(std::string(variable("COLUMNS")).c_str(), nullptr, 10);
  if (width <= 0 && is_terminal && ioctl(STDOUT_FILENO, TIOCGWINSZ, &window) == 0) width = window.ws_col;
  return {width > 0 ? static_cast<int>(std::min(width, 10'000L)) : piped_width,
          is_terminal && variable("NO_COLOR").empty() && variable("TERM") != "dumb"};
}

}  // namespace ifcplan::cli
