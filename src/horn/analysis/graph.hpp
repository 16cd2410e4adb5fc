// Directed graphs on dense indices, and their strongly connected components.
#pragma once

#include "horn/layer.hpp"

namespace ctlfo::core::horn {

template <class Vertex>
using Graph = IndexVector<Vertex, std::vector<Vertex>>;

// Tarjan's algorithm. A component comes after all that it reaches, and its vertices in the order in which a
// depth-first search finishes them, so that most edges inside it point backward too.
template <class Vertex>
std::vector<std::vector<Vertex>> components_of(const Graph<Vertex>& graph) {
  constexpr std::uint32_t unvisited = 0;
  constexpr std::uint32_t finished = std::numeric_limits<std::uint32_t>::max();
  struct Frame {
    Vertex vertex;
    std::uint32_t number;
    std::size_t first_member;
    std::size_t next = 0;
  };
  IndexVector<Vertex, std::uint32_t> low(graph.size(), unvisited);
  std::vector<std::vector<Vertex>> components;
  std::vector<Vertex> members;
  std::vector<Frame> stack;
  std::uint32_t count = 0;
  const auto enter = [&](Vertex vertex) { stack.push_back({vertex, low[vertex] = ++count, members.size()}); };
  for (const Vertex root : graph.ids()) {
    if (low[root] == unvisited) enter(root);
    while (!stack.empty()) {
      Frame& frame = stack.back();
      if (frame.next < graph[frame.vertex].size()) {
        const Vertex successor = graph[frame.vertex][frame.next];
        if (low[successor] == unvisited) {
          enter(successor);
        } else {
          low[frame.vertex] = std::min(low[frame.vertex], low[successor]);
          ++frame.next;
        }
        continue;
      }
      members.push_back(frame.vertex);
      if (low[frame.vertex] == frame.number) {
        components.emplace_back(members.begin() + static_cast<std::ptrdiff_t>(frame.first_member), members.end());
        members.resize(frame.first_member);
        for (const Vertex member : components.back()) low[member] = finished;
      }
      stack.pop_back();
    }
  }
  return components;
}

// The position of each vertex's component.
template <class Vertex>
IndexVector<Vertex, std::size_t> numbered(const std::vector<std::vector<Vertex>>& components, std::size_t vertices) {
  IndexVector<Vertex, std::size_t> numbers(vertices, 0);
  for (std::size_t i = 0; i < components.size(); ++i) {
    for (const Vertex member : components[i]) numbers[member] = i;
  }
  return numbers;
}

template <class Vertex>
bool is_cyclic(const Graph<Vertex>& graph, const std::vector<Vertex>& component) {
  return component.size() > 1 || contains(graph[component[0]], component[0]);
}

// The edges that lie on cycles, by strongly connected component. `ends` gives an edge's two vertices.
template <class Edge, class Ends>
std::vector<std::vector<Edge>> cyclic_parts(const std::vector<Edge>& edges, Ends ends) {
  using Vertex = typename decltype(ends(edges[0]))::value_type;
  IndexMap<Vertex, Vertex> numbers;
  for (const Edge& edge : edges) {
    for (const Vertex end : ends(edge)) numbers.insert(end, Vertex(numbers.size()));
  }
  Graph<Vertex> graph(numbers.size());
  for (const Edge& edge : edges) graph[numbers.at(ends(edge)[0])].push_back(numbers.at(ends(edge)[1]));
  const auto component = numbered(components_of(graph), graph.size());
  std::vector<std::vector<Edge>> parts(graph.size());
  for (const Edge& edge : edges) {
    const std::size_t part = component[numbers.at(ends(edge)[0])];
    if (part == component[numbers.at(ends(edge)[1])]) parts[part].push_back(edge);
  }
  std::erase_if(parts, [](const std::vector<Edge>& part) { return part.empty(); });
  return parts;
}

// The vertices in an order in which only edges into `cuts` point forward, and those cuts: they break every cycle.
template <class Vertex>
struct Feedback {
  std::vector<Vertex> order;
  IndexVector<Vertex, bool> is_cut;
};

template <class Vertex>
Feedback<Vertex> feedback_of(const Graph<Vertex>& graph) {
  Feedback<Vertex> feedback{{}, IndexVector<Vertex, bool>(graph.size(), false)};
  for (const auto& component : components_of(graph)) append(feedback.order, component);
  IndexVector<Vertex, bool> placed(graph.size(), false);
  for (const Vertex vertex : feedback.order) {
    for (const Vertex successor : graph[vertex]) {
      if (!placed[successor]) feedback.is_cut[successor] = true;
    }
    placed[vertex] = true;
  }
  return feedback;
}

}  // namespace ctlfo::core::horn
