#include "analysis/crash/max_flow.hpp"

#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <numeric>

namespace ifcplan::crashing {

std::vector<std::int64_t> max_flow(Index nodes, const std::vector<Pipe>& pipes, Index source, Index sink) {
  using FlowGraph = boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                                       boost::no_property, Index, Index>;
  // Each pipe is two edges, which the graph wants in the order of their nodes.
  std::vector<Index> next(nodes + 1);
  for (const Pipe& pipe : pipes) {
    ++next[pipe.from + 1];
    ++next[pipe.to + 1];
  }
  std::partial_sum(next.begin(), next.end(), next.begin());
  std::vector<std::pair<Index, Index>> ends(2 * pipes.size());
  std::vector<std::int64_t> room(ends.size());
  std::vector<FlowGraph::edge_descriptor> reverse(ends.size());
  std::vector<Index> edge_of;
  for (const Pipe& pipe : pipes) {
    const Index there = next[pipe.from]++;
    const Index back = next[pipe.to]++;
    ends[there] = {pipe.from, pipe.to};
    ends[back] = {pipe.to, pipe.from};
    room[there] = pipe.room;
    room[back] = pipe.room_back;
    reverse[there] = {pipe.to, back};
    reverse[back] = {pipe.from, there};
    edge_of.push_back(there);
  }

  FlowGraph graph(boost::edges_are_sorted, ends.begin(), ends.end(), nodes);
  std::vector<std::int64_t> left(ends.size());
  const auto by_edge = [&](auto& values) {
    return boost::make_iterator_property_map(values.begin(), get(boost::edge_index, graph));
  };
  boost::boykov_kolmogorov_max_flow(graph, by_edge(room), by_edge(left), by_edge(reverse),
                                    get(boost::vertex_index, graph), source, sink);

  std::vector<std::int64_t> flows;
  flows.reserve(pipes.size());
  for (const Index edge : edge_of) flows.push_back(room[edge] - left[edge]);
  return flows;
}

}  // namespace ifcplan::crashing
