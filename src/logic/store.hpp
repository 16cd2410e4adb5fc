// The hash-consed graph of all terms and formulas. Equal structure means equal handle, and every constructor
// normalises, so that most equal meanings have equal handles too.
//
// An atom compares a *form* with a constant. A form is a linear term without constant, whose coefficients are coprime
// integers and whose first coefficient is positive. So all bounds on one direction share their form, and comparing
// two of them is comparing two numbers. Over the integers only `at_most` and `equals` occur, with whole constants.
#pragma once

#include <boost/container/small_vector.hpp>
#include <deque>
#include <memory>
#include <span>
#include <string>

#include "logic/array_values.hpp"
#include "logic/budget.hpp"
#include "logic/linear.hpp"

// A folder is compiled as one unit, in which the compiler uses up its allowance for inlining before it gets to these.
#ifdef __OPTIMIZE_SIZE__
#define CTLFO_HOT_ACCESSOR
#else
#define CTLFO_HOT_ACCESSOR [[gnu::always_inline]]
#endif

namespace ctlfo::core::logic {

enum class Kind : std::uint8_t {
  truth,
  variable,
  sum,          // children: the variables of a linear term
  floor,        // child: a numeric term
  choice,       // children: condition, then, else; of any sort
  at_most,      // child <= constant
  below,        // child < constant
  equals,       // child = constant
  divides,      // constant divides child
  conjunction,  // a disjunction is a negated conjunction
  equivalence,
  application,  // children: the arguments of a predicate
  exists,       // children: the bound variables, then the body
  operation,    // children: the arguments of a theory's operator
};

// A constant, a variable or a connective, if the term is Boolean. Every other formula is an atom.
constexpr bool is_propositional(Kind kind) {
  return kind == Kind::truth || kind == Kind::variable || kind == Kind::conjunction || kind == Kind::equivalence ||
         kind == Kind::choice;
}
constexpr bool is_comparison(Kind kind) { return kind == Kind::at_most || kind == Kind::below || kind == Kind::equals; }
constexpr bool is_arithmetic_atom(Kind kind) { return is_comparison(kind) || kind == Kind::divides; }

enum class OperatorKind : std::uint8_t {
  function,        // uninterpreted
  equality,        // on a sort that is not built in
  select,          // array, index
  store,           // array, index, element
  constant_array,  // the element that it has everywhere
  product,         // of two leaves of linear terms
  quotient,        // over the integers as SMT-LIB's `div`, and exact over the reals; 0 if the divisor is
};

// A function symbol that a theory adds, such as `select` on one sort of array, or an uninterpreted function.
struct OperatorSignature {
  std::string name;
  std::vector<Sort> parameters;
  Sort result;
  OperatorKind kind = OperatorKind::function;

  friend auto operator<=>(const OperatorSignature&, const OperatorSignature&) = default;
};

// What occurs somewhere in a term.
enum class Feature : std::uint8_t { choice = 1, floor = 2, application = 4, quantifier = 8, operation = 16 };

class Store {
 public:
  explicit Store(Budget& budget);
  // Shares the full chunks of `other`, whose nodes never change.
  Store(const Store& other, Budget& budget);

  Var fresh(Sort sort, std::string name = {});
  Var fresh_like(Var var) { return fresh(sort(var), name(var)); }

  Term sum(Linear value);
  Term floor(const Linear& value);
  Term choice(Formula condition, Term then, Term otherwise);
  Term maximum(Term a, Term b) { return choice(less_equal(linear(a), linear(b)), b, a); }

  Formula nonpositive(Linear value) { return inequality(std::move(value), false); }
  Formula negative(Linear value) { return inequality(std::move(value), true); }
  Formula zero(Linear value);
  // `value` compared with 0, by a kind of comparison.
  Formula compare(Kind kind, Linear value);
  Formula less_equal(const Linear& a, const Linear& b) { return nonpositive(a - b); }
  Formula less(const Linear& a, const Linear& b) { return negative(a - b); }
  Formula equal(const Linear& a, const Linear& b) { return zero(a - b); }
  // Equality of two terms of any sort. For the sort of a theory, it is an operator named "=".
  Formula same(Term a, Term b);
  // That each of `terms` equals the one at its position in `others`.
  template <class First, class Second>
  Formula pairwise_same(const First& terms, const Second& others) {
    assert(terms.size() <= others.size());
    Terms equalities;
    for (std::size_t i = 0; i < terms.size(); ++i) equalities.push_back(same(terms[i], others[i]));
    return all(equalities);
  }
  // `value` must be over integer variables; fractions in it are multiplied out.
  Formula divides(const Integer& modulus, const Linear& value);
  // An atom on a term that already is a form.
  Formula atom(Kind kind, Term form, const Rational& constant);

  Formula all(std::span<const Formula> conjuncts) { return conjunction(conjuncts, false); }
  Formula any(std::span<const Formula> disjuncts) { return !conjunction(disjuncts, true); }
  Formula both(Formula a, Formula b) { return all(std::array{a, b}); }
  Formula either(Formula a, Formula b) { return !both(!a, !b); }
  Formula implies(Formula a, Formula b) { return !both(a, !b); }
  Formula iff(Formula a, Formula b);
  Formula apply(PredicateId predicate, std::span<const Term> arguments);
  Formula exists(std::span<const Var> variables, Formula body);
  // The same signature gives the same operator.
  OperatorId declare(const OperatorSignature& signature);
  Term operate(OperatorId function, std::span<const Term> arguments);
  // These are in operations.cpp. A read passes over the writes that are plainly to other indices.
  Term select(Term array, Term index);
  Term store(Term array, Term index, Term element);
  Term constant_array(Sort sort, Term element);
  // Multiplied out, so that equal polynomials are equal terms.
  Term product(const Linear& a, const Linear& b);
  Term quotient(Sort sort, Term dividend, Term divisor);
  // Models name the values of arrays by their numbers here. Numbering one changes no term.
  Rational number_of(const ArrayValue& value) const;
  const ArrayValue& array_value(const Rational& number) const { return array_values_[number]; }
  Sorts& sorts() { return sorts_; }
  const Sorts& sorts() const { return sorts_; }

  // The node of `term`, without its negation, over other children.
  Term rebuild(Term term, std::span<const Term> children);

  // References and spans stay valid for the life of the store.
  CTLFO_HOT_ACCESSOR Kind kind(Term term) const { return node(term).kind; }
  Sort sort(Term term) const { return node(term).sort; }
  std::span<const Term> children(Term term) const { return {node(term).children.data(), node(term).children.size()}; }
  CTLFO_HOT_ACCESSOR Term child(Term term, std::size_t position = 0) const { return node(term).children[position]; }
  const Rational& constant(Formula atom) const { return node(atom).value.constant(); }
  // Any numeric term as a linear one.
  const Linear& linear(Term term) const { return node(term).value; }
  OperatorId operator_of(Term operation) const { return OperatorId(node(operation).payload); }
  const OperatorSignature& signature_of(OperatorId function) const { return operators_[function]; }
  OperatorKind operator_kind(Term operation) const { return signature_of(operator_of(operation)).kind; }
  bool is_operation(Term term, OperatorKind which) const {
    return kind(term) == Kind::operation && operator_kind(term) == which;
  }
  bool is_array(Term term) const { return sorts_.is_array(sort(term)); }
  PredicateId predicate(Formula application) const { return PredicateId(node(application).payload); }
  Vars bound_variables(Formula quantifier) const;
  Formula body(Formula quantifier) const { return children(quantifier).back(); }
  const std::string& name(Var var) const { return names_[node(var).payload]; }

  bool has(Term term, Feature feature) const { return (node(term).features & static_cast<unsigned>(feature)) != 0; }
  bool is_boolean(Term term) const { return sort(term) == Sort::boolean; }
  bool is_variable(Term term) const { return kind(term) == Kind::variable && !term.negated(); }
  bool is_number(Term term) const { return kind(term) == Kind::sum && linear(term).is_constant(); }
  bool is_comparison(Formula formula) const { return logic::is_comparison(kind(formula)); }
  bool is_bound(Formula formula) const { return kind(formula) == Kind::at_most || kind(formula) == Kind::below; }
  // Whether the term is an integer for all values of its variables.
  bool is_integral(const Linear& value) const;
  // One bit for each variable of the term. Terms with disjoint signatures share no variable.
  CTLFO_HOT_ACCESSOR std::uint64_t signature(Term term) const { return node(term).signature; }
  std::size_t size() const { return size_; }
  Budget& budget() const { return *budget_; }

 private:
  using Children = boost::container::small_vector<Term, 4>;
  struct Node {  // NOLINT(bugprone-exception-escape): moving a small_vector of words does not throw
    Kind kind = Kind::truth;
    std::uint8_t features = 0;
    Sort sort;
    std::uint32_t payload = 0;  // a variable's name, an application's predicate, or an operation's operator
    std::uint64_t signature = 0;
    Children children;
    Linear value;  // a numeric term as a linear one, or an atom's constant
  };
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t node = 0;  // zero when free
  };
  static constexpr std::size_t chunk_size = 128;
  using Chunk = std::array<Node, chunk_size>;

  [[gnu::always_inline]] const Node& node(Term term) const {
    assert(term.var().raw() < size_);
    return (*chunks_[term.var().raw() / chunk_size])[term.var().raw() % chunk_size];
  }
  Term append(Node node);
  Term intern(Kind kind, Sort sort, std::span<const Term> children, Linear value = {}, std::uint32_t payload = 0);
  Term operation(const OperatorSignature& signature, std::span<const Term> arguments);
  Term product_of_leaves(Term a, Term b);
  void grow_table();
  Formula inequality(Linear value, bool strict);
  Formula comparison_with(Kind kind, Term term, const Rational& constant);
  Formula boolean_choice(Formula condition, Formula then, Formula otherwise);
  Formula conjunction(std::span<const Formula> operands, bool negate_operands);
  std::optional<Formula> remainder_test(const Linear& value);

  Budget* budget_;
  MemoryAccount memory_;
  std::vector<std::shared_ptr<Chunk>> chunks_;  // so that nodes never move
  std::size_t size_ = 0;
  std::vector<Slot> table_;
  std::deque<std::string> names_;
  Sorts sorts_;
  IndexVector<OperatorId, OperatorSignature> operators_;
  std::map<OperatorSignature, OperatorId> operator_numbers_;
  mutable ArrayValues array_values_;
};

}  // namespace ctlfo::core::logic
