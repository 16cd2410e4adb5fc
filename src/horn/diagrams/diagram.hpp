// Reduced ordered binary decision diagrams (Bryant, 1986), with complement edges and a cache of results (Brace, Rudell
// and Bryant, 1990).
//
// A diagram is a Boolean function of numbered *levels*, and equal functions are the same node. The order of the levels
// is fixed. Operations recurse once for each level, and the number of those is limited.
#pragma once

#include "horn/layer.hpp"

namespace ctlfo::core::horn::diagrams {

using Level = std::uint32_t;
inline constexpr Level most_levels = 16'384;

// The diagrams need more nodes than they may have.
struct TooLarge {};

class Diagrams;

// A handle that keeps its nodes alive. It must not outlive its Diagrams.
class Diagram {
 public:
  // `false`
  Diagram() = default;
  Diagram(const Diagram& other) : Diagram(other.owner_, other.edge_) {}
  Diagram(Diagram&& other) noexcept : owner_(std::exchange(other.owner_, nullptr)), edge_(other.edge_) {}
  Diagram& operator=(Diagram other) noexcept {
    std::swap(owner_, other.owner_);
    std::swap(edge_, other.edge_);
    return *this;
  }
  ~Diagram();

  static Diagram truth(bool value) { return {nullptr, value ? 0U : 1U}; }
  bool is_true() const { return edge_ == 0; }
  bool is_false() const { return edge_ == 1; }
  bool is_constant() const { return edge_ <= 1; }
  // Equal for equal functions, while they are alive.
  std::uint32_t raw() const { return edge_; }
  friend bool operator==(const Diagram& a, const Diagram& b) { return a.edge_ == b.edge_; }

  Diagram operator!() const { return {owner_, edge_ ^ 1}; }
  friend Diagram operator&(const Diagram& a, const Diagram& b);
  friend Diagram operator|(const Diagram& a, const Diagram& b) { return !((!a) & (!b)); }
  friend Diagram operator-(const Diagram& a, const Diagram& b) { return a & (!b); }

 private:
  friend class Diagrams;
  Diagram(Diagrams* owner, std::uint32_t edge);

  Diagrams* owner_ = nullptr;  // may be null for a constant
  std::uint32_t edge_ = 1;     // twice the node, plus one for its complement
};

// Whatever makes nodes may throw TooLarge.
class Diagrams {
 public:
  explicit Diagrams(Budget& budget);
  Diagrams(const Diagrams&) = delete;
  Diagrams& operator=(const Diagrams&) = delete;
  ~Diagrams() = default;

  Diagram bit(Level level);
  // The conjunction of the bits, which is how a set of levels is passed.
  Diagram levels(std::vector<Level> members);
  Diagram choice(const Diagram& condition, const Diagram& then, const Diagram& otherwise);
  Diagram iff(const Diagram& a, const Diagram& b) { return choice(a, b, !b); }
  // `exists levels. a && b`, without building the conjunction.
  Diagram exists(const Diagram& levels, const Diagram& a, const Diagram& b = Diagram::truth(true));
  // With each of the levels exchanged for its *twin*, which differs from it in the lowest bit. The function must not
  // depend on those twins.
  Diagram to_twins(const Diagram& levels, const Diagram& function);
  // A function, usually a smaller one, that agrees with the given one where `care` holds (Coudert and Madre, 1990).
  Diagram restricted(const Diagram& function, const Diagram& care);
  // One assignment to the levels that satisfies the function, which is not false and depends on no others.
  Diagram example(const Diagram& levels, const Diagram& function);
  bool intersect(const Diagram& a, const Diagram& b) { return !are_disjoint(a.edge_, b.edge_); }

  std::vector<Level> support(const Diagram& function);
  std::size_t size(const Diagram& function) { return nodes_under(function).size(); }
  // The first level on which the function depends; most_levels for a constant.
  Level top(const Diagram& function) const { return level_of(function.edge_); }
  // The function with that value at a level that is not below its top.
  Diagram given(const Diagram& function, Level level, bool value) {
    return {this, branch(function.edge_, level, value)};
  }

 private:
  friend class Diagram;
  friend Diagram operator&(const Diagram& a, const Diagram& b);
  using Edge = std::uint32_t;
  enum class Operation : std::uint32_t { none, conjunction, choice, exists, twins, restriction, disjointness };

  // The high edge is never complemented. Node 0 is `true`.
  struct Node {
    Level level;
    Edge low;
    Edge high;
    std::uint32_t next;  // in its bucket, or among the free nodes; 0 at the end
  };
  struct Result {
    Operation operation = Operation::none;
    std::array<Edge, 3> operands{};
    Edge edge = 0;
  };

  Level level_of(Edge edge) const { return nodes_[edge >> 1].level; }
  Edge branch(Edge edge, Level level, bool value) const {
    const Node& node = nodes_[edge >> 1];
    return node.level != level ? edge : (value ? node.high : node.low) ^ (edge & 1);
  }
  std::uint32_t& bucket_of(Level level, Edge low, Edge high);
  Edge node(Level level, Edge low, Edge high);
  template <class Compute>
  Edge cached(Operation operation, std::array<Edge, 3> operands, Compute compute);
  void resize_tables();
  void collect_garbage_if_due();
  std::vector<std::uint32_t> nodes_under(const Diagram& function);

  Edge conjunction(Edge a, Edge b);
  Edge disjunction(Edge a, Edge b) { return conjunction(a ^ 1, b ^ 1) ^ 1; }
  Edge choice(Edge condition, Edge then, Edge otherwise);
  Edge exists(Edge levels, Edge a, Edge b);
  Edge to_twins(Edge levels, Edge function);
  Edge restricted(Edge function, Edge care);
  bool are_disjoint(Edge a, Edge b);

  Budget& budget_;
  MemoryAccount memory_;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> handles_;  // of each node
  std::vector<std::uint32_t> visits_;   // the last walk that met each node
  std::vector<std::uint32_t> buckets_;
  std::vector<Result> cache_;
  std::uint32_t first_free_ = 0;
  std::uint32_t walks_ = 0;
  std::size_t used_ = 1;
  std::size_t next_collection_;
};

inline Diagram::Diagram(Diagrams* owner, std::uint32_t edge) : owner_(owner), edge_(edge) {
  if (owner_ != nullptr) ++owner_->handles_[edge_ >> 1];
}
inline Diagram::~Diagram() {
  if (owner_ != nullptr) --owner_->handles_[edge_ >> 1];
}

}  // namespace ctlfo::core::horn::diagrams
