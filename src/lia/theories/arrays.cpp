#include "lia/theories/arrays.hpp"

#include "logic/sequence.hpp"

namespace ctlfo::core::lia {
namespace {

using ArrayId = Index<struct ArrayTag>;

class ArrayGraph {
 public:
  ArrayGraph(Store& store, Sort sort, const Terms& terms, const std::function<Rational(Term)>& value)
      : store_(store), value_(value) {
    for (const Term term : terms) {
      if (store.sort(term) == sort) add_array(term);
      if (store.kind(term) != Kind::operation || store.sort(store.child(term)) != sort) continue;
      if (store.operator_kind(term) == OperatorKind::select) add_read(store.child(term), store.child(term, 1), term);
      if (store.operator_kind(term) == OperatorKind::equality && !value(term).is_zero()) {
        add_edge(store.child(term), store.child(term, 1), {{}, term, std::nullopt, 0});
      }
    }
  }

  Terms check() {
    // An index at which nothing is written or read sees only the constant arrays.
    ++round_;
    for (const ArrayId id : constants_) carry({id, std::nullopt, store_.child(arrays_[id].term)}, std::nullopt);
    for (const auto& [index, reads] : reads_) {
      ++round_;
      for (const Read& read : reads) carry(read, index);
    }
    return std::move(lemmas_);
  }

  void add_values(IndexMap<Term, Rational>& values) const {
    for (const Array& array : arrays_) values.insert(array.term, store_.number_of(array.value));
  }

 private:
  struct Edge {
    ArrayId target;
    Formula condition;
    std::optional<Term> written;
    Rational written_value;
  };
  struct Read {
    ArrayId array;
    std::optional<Term> index;  // none for "almost everywhere"
    Term element;
  };
  struct Array {
    Term term;
    std::vector<Edge> edges;
    ArrayValue value;
    // In the last round that reached it: which read did, and from where.
    std::size_t round = 0;
    Read read;
    ArrayId previous;
    const Edge* arrival = nullptr;
  };

  ArrayId id_of(Term array) {
    if (ids_.insert(array, ArrayId(arrays_.size()))) arrays_.add({.term = array});
    return ids_.at(array);
  }

  void add_edge(Term from, Term to, Edge edge) {
    const std::array ends{id_of(from), id_of(to)};
    for (const std::size_t i : {0, 1}) {
      edge.target = ends.at(1 - i);
      arrays_[ends.at(i)].edges.push_back(edge);
    }
  }

  void add_read(Term array, Term index, Term element) {
    reads_[value_(index)].push_back({id_of(array), index, element});
  }

  void add_array(Term term) {
    const ArrayId id = id_of(term);
    if (store_.kind(term) == Kind::choice) {
      const bool is_first = !value_(store_.child(term)).is_zero();
      add_edge(term, store_.child(term, is_first ? 1 : 2),
               {{}, store_.child(term).negated_if(!is_first), std::nullopt, 0});
    } else if (store_.is_operation(term, OperatorKind::store)) {
      const Term index = store_.child(term, 1);
      add_edge(term, store_.child(term), {{}, always, index, value_(index)});
      add_read(term, index, store_.child(term, 2));
    } else if (store_.is_operation(term, OperatorKind::constant_array)) {
      constants_.push_back(id);
    }
  }

  // `other` is a read of the array at which it meets an earlier one. They must agree.
  void add_lemma(ArrayId meeting, const Read& other) {
    const Read& read = arrays_[meeting].read;
    if (value_(read.element) == value_(other.element)) return;
    Terms conditions;
    if (read.index && other.index) conditions.push_back(store_.same(*read.index, *other.index));
    for (ArrayId id = meeting; id != read.array; id = arrays_[id].previous) {
      const Edge& edge = *arrays_[id].arrival;
      conditions.push_back(edge.written && read.index ? !store_.same(*edge.written, *read.index) : edge.condition);
    }
    lemmas_.push_back(store_.implies(store_.all(conditions), store_.same(read.element, other.element)));
  }

  // Breadth first, so that lemmas are short.
  void carry(const Read& read, const std::optional<Rational>& index) {
    if (arrays_[read.array].round == round_) return add_lemma(read.array, read);
    const Rational element = value_(read.element);
    std::vector<ArrayId> reached;
    const auto reach = [&](ArrayId id, ArrayId previous, const Edge* arrival) {
      Array& array = arrays_[id];
      std::tie(array.round, array.read, array.previous, array.arrival) = std::tuple(round_, read, previous, arrival);
      if (!index) array.value.usual = element;
      if (index && element != array.value.usual) array.value.exceptions.emplace_back(*index, element);
      reached.push_back(id);
    };
    reach(read.array, {}, nullptr);
    for (std::size_t next = 0; next < reached.size();) {
      const ArrayId id = reached[next++];
      const Term term = arrays_[id].term;
      store_.budget().charge(4 + arrays_[id].edges.size());
      if (index && store_.is_operation(term, OperatorKind::constant_array)) {
        add_lemma(id, {id, std::nullopt, store_.child(term)});
      }
      for (const Edge& edge : arrays_[id].edges) {
        const bool is_overwritten = index && edge.written && edge.written_value == *index;
        if (!is_overwritten && arrays_[edge.target].round != round_) reach(edge.target, id, &edge);
      }
    }
  }

  Store& store_;
  const std::function<Rational(Term)>& value_;
  IndexVector<ArrayId, Array> arrays_;
  IndexMap<Term, ArrayId> ids_;
  std::vector<ArrayId> constants_;
  std::map<Rational, std::vector<Read>> reads_;  // by the value of the index
  std::size_t round_ = 0;
  Terms lemmas_;
};

}  // namespace

Terms check_arrays(Store& store, Sort sort, const Terms& terms, const std::function<Rational(Term)>& value,
                   IndexMap<Term, Rational>& values) {
  ArrayGraph graph(store, sort, terms, value);
  Terms lemmas = graph.check();
  if (lemmas.empty()) graph.add_values(values);
  return lemmas;
}

}  // namespace ctlfo::core::lia
