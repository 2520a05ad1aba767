#pragma once

#include <string>

#include "engine/schedule.hpp"

// Judges levelled dates by the rules alone. It uses the calendars, and nothing of the passes, the search or the usage.
namespace ifcplan::test {

/// Whether the successor's dates keep the link.
bool link_holds(const Project& project, const Calendars& calendars, const Link& link, Span predecessor, Span successor);

/// The first broken duration, link, earliest date or actual date; empty if there is none.
std::string logic_fault(const Project& project, const Schedule& schedule);

/// The first overload of the remaining work; empty if there is none.
std::string capacity_fault(const Project& project, const Schedule& schedule);

}  // namespace ifcplan::test
