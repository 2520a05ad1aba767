#include <stdexcept>

#include "fuzz/target.hpp"
#include "io/sheet/references.hpp"

namespace ifcplan {

void fuzz(std::string_view input) {
  // Ids that look like link types, lags and lists.
  static const std::vector<Task> tasks{
      {"k1", "1", "Dig"}, {"k2", "12", "Pour, cure"}, {"k3", "A-1", "Dig"}, {"k4", "1FS"}};
  static const sheet::TaskFinder finder(tasks);
  for (const sheet::TypedLink& link : sheet::read_links(input, finder)) {
    if (link.task >= tasks.size() && finder.complaint(link.word).empty())
      throw std::logic_error("a miss has no message");
  }
}

}  // namespace ifcplan
