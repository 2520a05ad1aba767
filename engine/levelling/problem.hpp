#pragma once

#include <array>
#include <vector>

#include "engine/forward_pass.hpp"
#include "engine/levelling/bookings.hpp"

namespace ifcplan::levelling {

/// A node whose place in the order matters, as an index into Problem::nodes.
using Job = Index;
/// Every job, after those that it depends on in the direction of the pass.
using Order = std::vector<Job>;

/// A date that a node's start or finish should not pass. It is never earlier than logic alone allows.
struct Due {
  Node node = none;
  bool of_start = false;
  Instant date;
};

/// Whether the node is a task whose remaining work is whatever ends it on a date.
bool has_expected_finish(const Network& network, Node node);

/// A project as the search sees it. Each node of the network is settled, a job, or a follower.
struct Problem {
  explicit Problem(const Network& logic, PoolsOf scope = PoolsOf::scarce_resources);
  Problem(const Problem&) = delete;  // its passes refer to its releases
  Problem& operator=(const Problem&) = delete;

  [[nodiscard]] Index size() const { return count_of(nodes); }
  [[nodiscard]] bool uses_resources(Job job) const { return !demands.of[nodes[job]].empty(); }
  /// It uses a resource and moves with its predecessors, but cannot wait for the resource.
  [[nodiscard]] bool is_rigid(Job job) const { return uses_resources(job) && !can_wait[nodes[job]]; }
  /// Whether a node holds any resource at the dates that a pass gave it.
  [[nodiscard]] bool holds(const ForwardPass& pass, Node node) const {
    return !demands.of[node].empty() && !pass.work(node).is_zero();
  }
  /// The jobs that come before this one in any order of that direction.
  [[nodiscard]] std::span<const Job> before(Job job, Direction direction) const {
    return direction == Direction::forward ? predecessors[job] : successors[job];
  }
  [[nodiscard]] const WorkCalendar& calendar(Node node) const {
    return *network.activity(network.task_of(node)).calendar;
  }
  /// By how much the dates of a pass miss the dues, in all.
  [[nodiscard]] WorkTime lateness(const ForwardPass& pass) const;
  /// The latest finish of the project's own activities.
  [[nodiscard]] Instant finish(const ForwardPass& pass) const;
  /// The levelling delays that start the tasks which can wait at `starts`, or as soon after as their links allow.
  [[nodiscard]] std::vector<WorkTime> delays_for(const std::vector<Instant>& starts) const;

  const Network& network;
  Schedule unlevelled;
  std::vector<Instant> releases;  // the early starts, which the engine never goes below once there are delays
  ForwardPass early;              // by logic alone
  Instant earliest;               // of all remaining work
  Demands demands;
  const WorkCalendar* common_calendar = nullptr;  // of all lanes, if they have one

  std::vector<Node> settled;    // no delay moves them; all three lists are in the network's order
  std::vector<Node> nodes;      // of the jobs: they use a resource, have a due, or lead to one that does
  std::vector<Node> followers;  // they move with the jobs, and matter only to the finish
  std::vector<Job> job_of;      // by node, or none
  std::vector<bool> can_wait;   // by node: it uses a resource, and takes a levelling delay
  Lists<Job> predecessors, successors;
  std::vector<Due> dues;
  std::vector<Index> own_activities;
};

}  // namespace ifcplan::levelling
