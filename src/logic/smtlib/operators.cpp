#include "logic/smtlib/operators.hpp"

#include "logic/sequence.hpp"

namespace ctlfo::core::logic::smtlib {
namespace {

std::optional<std::string> sort_mismatch(const Store& store, Term term, Sort expected) {
  const Sort actual = store.sort(term);
  if (actual.fits(expected)) return std::nullopt;
  const std::string wanted = expected == Sort::real ? "Int or Real" : store.sorts().text(expected);
  return "expected a term of sort " + wanted + ", not " + store.sorts().text(actual);
}

class Call {
 public:
  Call(Store& store, std::span<const Term> arguments) : store_(store), arguments_(arguments) {}

  void require(std::size_t position, Sort sort) const {
    if (auto cause = sort_mismatch(store_, arguments_[position], sort)) {
      throw OperatorError{position, std::move(*cause)};
    }
  }

  Term conjunction() { return store_.all(arguments_); }
  Term disjunction() { return store_.any(arguments_); }
  Term negation() { return !arguments_[0]; }

  Term implication() {
    Terms disjuncts = mapped(arguments_, [](Formula premise) { return !premise; });
    disjuncts.back() = arguments_.back();
    return store_.any(disjuncts);
  }

  Term exclusive_or() {
    Formula result = never;
    for (const Formula argument : arguments_) result = !store_.iff(result, argument);
    return result;
  }

  Term choice() {
    require(0, Sort::boolean);
    require_alike(1);
    return store_.choice(arguments_[0], arguments_[1], arguments_[2]);
  }

  Term equality() {
    require_alike(0);
    return chain([&](Term a, Term b) { return store_.same(a, b); });
  }

  Term distinct() {
    require_alike(0);
    Terms differences;
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) differences.push_back(!store_.same(arguments_[j], arguments_[i]));
    }
    return store_.all(differences);
  }

  template <bool strict, bool reversed>
  Term comparison() {
    return chain([&](Term a, Term b) {
      Linear difference = store_.linear(reversed ? b : a) - store_.linear(reversed ? a : b);
      return strict ? store_.negative(std::move(difference)) : store_.nonpositive(std::move(difference));
    });
  }

  Term addition() { return combine(1); }
  Term subtraction() { return arguments_.size() == 1 ? store_.sum(-linear(0)) : combine(-1); }

  Term product() {
    Linear result = linear(0);
    for (std::size_t i = 1; i < arguments_.size(); ++i) {
      if (!result.is_constant() && !linear(i).is_constant()) {
        throw OperatorError{{}, "a product of variables is not supported: the arithmetic must be linear", true};
      }
      result = result.is_constant() ? linear(i) * result.constant() : std::move(result) * linear(i).constant();
    }
    return store_.sum(std::move(result));
  }

  Term division() {
    Linear result = linear(0);
    for (std::size_t i = 1; i < arguments_.size(); ++i) result = std::move(result) / divisor(i);
    return store_.sum(std::move(result));
  }

  Term quotient() {
    Linear result = linear(0);
    for (std::size_t i = 1; i < arguments_.size(); ++i) {
      result = store_.linear(store_.floor(result / abs(divisor(i)))) * divisor(i).sign();
    }
    return store_.sum(std::move(result));
  }

  Term modulo() { return store_.sum(linear(0) - store_.linear(quotient()) * divisor(1)); }
  Term remainder() { return store_.sum(store_.linear(modulo()) * divisor(1).sign()); }
  Term absolute() { return store_.choice(store_.negative(linear(0)), store_.sum(-linear(0)), arguments_[0]); }
  Term select() {
    require(1, store_.sorts().index_of(array_sort()));
    return store_.select(arguments_[0], arguments_[1]);
  }

  Term store() {
    require(1, store_.sorts().index_of(array_sort()));
    require(2, store_.sorts().element_of(array_sort()));
    return store_.store(arguments_[0], arguments_[1], arguments_[2]);
  }

  Term to_real() { return arguments_[0]; }
  Term to_int() { return store_.floor(linear(0)); }
  Term is_int() { return store_.same(to_int(), arguments_[0]); }

 private:
  const Linear& linear(std::size_t position) const { return store_.linear(arguments_[position]); }

  Sort array_sort() const {
    const Sort sort = store_.sort(arguments_[0]);
    if (!store_.sorts().is_array(sort)) throw OperatorError{0, "expected an array, not " + store_.sorts().text(sort)};
    return sort;
  }

  const Rational& divisor(std::size_t position) const {
    if (!linear(position).is_constant()) {
      throw OperatorError{position, "division by a variable is not supported: the arithmetic must be linear", true};
    }
    if (linear(position).is_zero()) throw OperatorError{position, "division by zero is not supported"};
    return linear(position).constant();
  }

  void require_alike(std::size_t first) const {
    const Sort sort = store_.sort(arguments_[first]).is_numeric() ? Sort::real : store_.sort(arguments_[first]);
    for (std::size_t i = first + 1; i < arguments_.size(); ++i) require(i, sort);
  }

  template <class Relation>
  Formula chain(Relation relation) {
    if (arguments_.size() == 2) return relation(arguments_[0], arguments_[1]);
    Terms links;
    for (std::size_t i = 1; i < arguments_.size(); ++i) links.push_back(relation(arguments_[i - 1], arguments_[i]));
    return store_.all(links);
  }

  Term combine(int sign) {
    LinearSum total;
    for (std::size_t i = 0; i < arguments_.size(); ++i) {
      store_.budget().charge(linear(i).monomials().size() + linear(i).spilled_words());
      total.add(linear(i), i == 0 ? 1 : sign);
    }
    return store_.sum(total.take());
  }

  Store& store_;
  std::span<const Term> arguments_;
};

struct Operator {
  std::string_view name;
  std::size_t fewest;
  std::size_t most;
  std::optional<Sort> operands;
  Term (Call::*meaning)();
};

constexpr std::size_t many = std::numeric_limits<std::size_t>::max();

constexpr std::array<Operator, 26> operators{{
    {"and", 0, many, Sort::boolean, &Call::conjunction},
    {"not", 1, 1, Sort::boolean, &Call::negation},
    {"=", 2, many, std::nullopt, &Call::equality},
    {"or", 0, many, Sort::boolean, &Call::disjunction},
    {"+", 1, many, Sort::real, &Call::addition},
    {"-", 1, many, Sort::real, &Call::subtraction},
    {"*", 1, many, Sort::real, &Call::product},
    {"<=", 2, many, Sort::real, &Call::comparison<false, false>},
    {">=", 2, many, Sort::real, &Call::comparison<false, true>},
    {"<", 2, many, Sort::real, &Call::comparison<true, false>},
    {">", 2, many, Sort::real, &Call::comparison<true, true>},
    {"ite", 3, 3, std::nullopt, &Call::choice},
    {"=>", 2, many, Sort::boolean, &Call::implication},
    {"implies", 2, many, Sort::boolean, &Call::implication},
    {"xor", 1, many, Sort::boolean, &Call::exclusive_or},
    {"distinct", 1, many, std::nullopt, &Call::distinct},
    {"/", 2, many, Sort::real, &Call::division},
    {"div", 2, many, Sort::integer, &Call::quotient},
    {"mod", 2, 2, Sort::integer, &Call::modulo},
    {"rem", 2, 2, Sort::integer, &Call::remainder},
    {"abs", 1, 1, Sort::real, &Call::absolute},
    {"select", 2, 2, std::nullopt, &Call::select},
    {"store", 3, 3, std::nullopt, &Call::store},
    {"to_real", 1, 1, Sort::real, &Call::to_real},
    {"to_int", 1, 1, Sort::real, &Call::to_int},
    {"is_int", 1, 1, Sort::real, &Call::is_int},
}};

// z3's constraints on how many of some formulas hold: `at-most` and `at-least` count them, the others weigh them.
Formula pseudo_boolean(Store& store, Sexpr call, std::span<const Term> arguments) {
  const Sexpr head = call[0];
  const bool is_weighted = head[1].text().starts_with("pb");
  if (head.size() != 3 + (is_weighted ? arguments.size() : 0)) {
    head.fail(in_quotes(head[1].text()) +
              (is_weighted ? " takes a bound, and a weight for each argument" : " takes one bound"));
  }
  const auto index = [&](std::size_t position) {
    if (head[position].token() != Token::numeral) head[position].fail("expected an integer");
    return read_number(head[position]);
  };
  LinearSum excess(-index(2));
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    require_sort(store, arguments[i], Sort::boolean, call[i + 1]);
    excess.add(store.linear(store.choice(arguments[i], store.sum(1), store.sum(0))), is_weighted ? index(i + 3) : 1);
  }
  if (head[1].is("pbeq")) return store.zero(excess.take());
  return head[1].is("at-most") || head[1].is("pble") ? store.nonpositive(excess.take())
                                                     : !store.negative(excess.take());
}

}  // namespace

std::optional<Term> apply_operator(Store& store, std::string_view name, std::span<const Term> arguments) {
  for (const Operator& candidate : operators) {
    if (candidate.name != name) continue;
    if (arguments.size() < candidate.fewest || arguments.size() > candidate.most) {
      throw OperatorError{{},
                          in_quotes(name) + " takes " + (candidate.most == many ? "at least " : "") +
                              counted(candidate.fewest, "argument")};
    }
    Call call(store, arguments);
    for (std::size_t i = 0; candidate.operands && i < arguments.size(); ++i) call.require(i, *candidate.operands);
    return (call.*candidate.meaning)();
  }
  return std::nullopt;
}

// A division by zero is some function of the dividend, as in z3.
Term apply_nonlinear_operator(Store& store, std::string_view name, std::span<const Term> arguments) {
  Term result = arguments[0];
  const Sort sort = name == "/" ? Sort::real : Sort::integer;
  for (const Term operand : arguments.subspan(1)) {
    const Linear& by = store.linear(operand);
    if (name == "*") {
      result = store.product(store.linear(result), by);
      continue;
    }
    Term defined = store.quotient(sort, result, operand);
    if (name == "mod" || name == "rem") {
      defined = store.sum(store.linear(result) - store.linear(store.product(store.linear(defined), by)));
    }
    const std::string at_zero = (name == "rem" ? "mod" : std::string(name)) + "0";
    const Term undefined = store.operate(store.declare({at_zero, {sort}, sort}), std::array{result});
    if (name == "rem") defined = store.choice(store.negative(by), store.sum(-store.linear(defined)), defined);
    result = store.choice(store.zero(by), undefined, defined);
  }
  return result;
}

Term apply_indexed_operator(Store& store, Sexpr call, std::span<const Term> arguments) {
  const Sexpr head = call[0];
  const std::string_view name = head.size() >= 3 && head[0].is_reserved("_") ? head[1].text() : "";
  if (contains(std::array{"at-most", "at-least", "pble", "pbge", "pbeq"}, name)) {
    return pseudo_boolean(store, call, arguments);
  }
  if (name != "divisible" || head.size() != 3) {
    head.fail("the operator " + in_quotes(head.text()) + " is not supported");
  }
  if (head[2].token() != Token::numeral || read_number(head[2]).sign() <= 0) {
    head[2].fail("expected a positive divisor");
  }
  if (arguments.size() != 1) call.fail("'divisible' takes 1 argument");
  require_sort(store, arguments[0], Sort::integer, call[1]);
  return store.divides(read_number(head[2]).numerator(), store.linear(arguments[0]));
}

Rational read_number(std::string_view text) {
  const int sign = text[0] == '-' ? -1 : 1;
  if (sign < 0) text.remove_prefix(1);
  const std::size_t point = text.find('.');
  if (point == std::string_view::npos) return Integer::parse(text) * sign;
  const std::string fraction(text.substr(point + 1));
  return {Integer::parse(std::string(text.substr(0, point)) + fraction) * sign,
          Integer::parse("1" + std::string(fraction.size(), '0'))};
}

void require_sort(const Store& store, Term term, Sort expected, Sexpr place) {
  if (const auto cause = sort_mismatch(store, term, expected)) place.fail(*cause);
}

}  // namespace ctlfo::core::logic::smtlib
