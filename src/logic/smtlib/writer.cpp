#include "logic/smtlib/writer.hpp"

#include "logic/smtlib/operators.hpp"
#include "logic/walk.hpp"

namespace ctlfo::core::logic::smtlib {

bool is_reserved(std::string_view name) {
  static constexpr std::string_view words =
      " ! _ as let exists forall match par lambda true false and or not xor ite if iff implies distinct = => + - * /"
      " < <= > >= div mod rem abs to_real to_int is_int divisible select store pi e exp sin cos tan sqrt min max push "
      "pop assert"
      " exit echo reset concat member union subset insert card choose join product tuple bag set seq nil cons head"
      " tail is const char pto sep wand emp Int Real Bool ";
  for (auto at = words.find(name); at != std::string_view::npos; at = words.find(name, at + 1)) {
    if (at > 0 && words[at - 1] == ' ' && at + name.size() < words.size() && words[at + name.size()] == ' ') {
      return true;
    }
  }
  return false;
}

std::string printable_name(std::string name) {
  const auto is_forbidden = [](char c) { return c == '|' || c == '\\' || c < ' '; };
  std::ranges::replace_if(name, is_forbidden, '_');
  const bool is_for_solvers = name.starts_with('.') || name.starts_with('@');
  return name.empty() || is_for_solvers ? "v" : name;
}

std::string symbol(std::string_view name) {
  const auto plain = [](char c) {
    return is_letter(c) || is_digit(c) || contains(std::string_view("~!@$%^&*_+=<>.?/-"), c);
  };
  const bool simple = !name.empty() && !is_digit(name[0]) && name[0] != '-' && all_of(name, plain) &&
                      !contains(std::array{"!", "_", "as", "let", "exists", "forall", "match", "par", "lambda"}, name);
  return simple ? std::string(name) : "|" + std::string(name) + "|";
}

std::string number(const Rational& value, Sort sort) {
  if (sort == Sort::boolean) return value.is_zero() ? "false" : "true";
  if (value.sign() < 0) return "(- " + number(-value, sort) + ")";
  if (value.is_integer()) return value.to_string() + (sort == Sort::real ? ".0" : "");
  return "(/ " + value.numerator().to_string() + ".0 " + value.denominator().to_string() + ".0)";
}

std::string string_literal(std::string_view text) {
  std::string literal = "\"";
  for (const char c : text) literal.append(c == '"' ? 2 : 1, c);
  return literal + "\"";
}

std::string as_list(const std::vector<std::string>& items, std::string_view separator) {
  std::string text = "(";
  for (const std::string& item : items) text += (text.size() > 1 ? std::string(separator) : "") + item;
  return text + ")";
}

std::string comment(std::string_view text) {
  std::string line = "; ";
  for (const char c : text) line.push_back(static_cast<unsigned char>(c) < ' ' ? ' ' : c);
  return line + "\n";
}

std::string Writer::unused_name(std::string base) {
  base = printable_name(std::move(base));
  std::string name = base;
  for (std::size_t i = used_.size(); is_reserved(name) || signature_.taken.contains(name) || used_.contains(name);
       ++i) {
    name = base + "_" + std::to_string(i);
  }
  used_.insert(name);
  return symbol(name);
}

std::string Writer::name(Var variable) {
  if (!variables_.contains(variable)) variables_.insert(variable, unused_name(store_.name(variable)));
  return variables_.at(variable);
}

void Writer::set_name(Var variable, const std::string& name) {
  assert(!used_.contains(name) && !variables_.contains(variable));
  used_.insert(name);
  variables_.insert(variable, symbol(name));
}

std::string Writer::call_of(const Abbreviation& abbreviation) {
  std::string text = "(" + abbreviation.symbol;
  for (const Var parameter : abbreviation.parameters) text += " " + name(parameter);
  return abbreviation.parameters.empty() ? abbreviation.symbol : text + ")";
}

std::string Writer::declarations(std::span<const Var> variables) {
  std::string text = "(";
  for (const Var variable : variables) {
    text += (text.size() > 1 ? " (" : "(") + name(variable) + " " + store_.sorts().text(store_.sort(variable)) + ")";
  }
  return text + ")";
}

// The compound nodes with several parents, in layers that refer to earlier layers only.
std::vector<Terms> Writer::shared_layers(Term root) const {
  IndexMap<Term, std::uint32_t> parents;
  pre_order(store_, std::array{root}, [&](Term node) {
    if (signature_.abbreviations.contains(node)) return false;
    for (const Term child : store_.children(node)) ++parents[child.positive()];
    return true;
  });
  const auto is_small = [&](Term node) {
    const bool arithmetic = store_.kind(node) == Kind::sum || store_.is_comparison(node);
    return store_.children(node).empty() || signature_.abbreviations.contains(node) ||
           (arithmetic && !store_.has(node, Feature::choice) && !store_.has(node, Feature::floor) &&
            !store_.has(node, Feature::operation));
  };
  std::vector<Terms> layers;
  IndexMap<Term, std::size_t> depth;
  post_order(
      store_, root, [&](Term node) { return is_small(node) || depth.contains(node); },
      [&](Term node) {
        std::size_t below = 0;
        for (const Term child : store_.children(node)) {
          if (const std::size_t* known = depth.find(child.positive())) below = std::max(below, *known);
        }
        const bool shared = parents[node] > 1 && store_.kind(node) != Kind::sum;
        if (shared && layers.size() == below) layers.emplace_back();
        if (shared) layers[below].push_back(node);
        depth.insert(node, below + (shared ? 1 : 0));
      });
  return layers;
}

void Writer::expand_sum(const Linear& sum, Sort sort, Pieces& out) const {
  if (sum.is_constant()) return out.push_back({number(sum.constant(), sort), {}});
  const bool several = sum.monomials().size() > 1 || !sum.constant().is_zero();
  if (several) out.push_back({"(+", {}});
  for (const auto& [var, coefficient] : sum.monomials()) {
    const std::string factor = coefficient == -1 ? "(- " : "(* " + number(coefficient, sort) + " ";
    out.push_back({(several ? " " : "") + (coefficient.is_one() ? "" : factor), var, sort});
    if (!coefficient.is_one()) out.push_back({")", {}});
  }
  if (!sum.constant().is_zero()) out.push_back({" " + number(sum.constant(), sort), {}});
  if (several) out.push_back({")", {}});
}

// Negative monomials move to the right, where they read as the user wrote them.
void Writer::expand_comparison(Formula atom, Pieces& out) const {
  const Term form = store_.child(atom);
  const Linear& difference = store_.linear(form);
  const Linear left(filtered(difference.monomials(), [](const Monomial& m) { return m.coefficient.sign() > 0; }), 0);
  std::array<const char*, 2> signs{"(= ", "(distinct "};
  if (store_.kind(atom) == Kind::at_most) signs = {"(<= ", "(> "};
  if (store_.kind(atom) == Kind::below) signs = {"(< ", "(>= "};
  out.push_back({signs[atom.negated() ? 1 : 0], {}});
  expand_sum(left, store_.sort(form), out);
  out.push_back({" ", {}});
  expand_sum(left - difference + store_.constant(atom), store_.sort(form), out);
  out.push_back({")", {}});
}

void Writer::expand_floor(Term floor, Pieces& out) const {
  const Linear& argument = store_.linear(store_.child(floor));
  const Integer divisor = argument.denominator();
  if (!store_.is_integral(argument * divisor)) {
    out.push_back({"(to_int ", {}});
    expand_sum(argument, Sort::real, out);
    return out.push_back({")", {}});
  }
  out.push_back({"(div ", {}});
  expand_sum(argument * divisor, Sort::integer, out);
  out.push_back({" " + divisor.to_string() + ")", {}});
}

void Writer::expand(Term term, Pieces& out) {
  const auto children = store_.children(term);
  const auto call = [&](const std::string& head, auto operand) {
    out.push_back({"(" + head, {}});
    for (std::size_t i = 0; i < children.size(); ++i) out.push_back(operand(i));
    out.push_back({")", {}});
  };
  switch (store_.kind(term)) {
    case Kind::truth: return out.push_back({term.is_true() ? "true" : "false", {}});
    case Kind::variable: return out.push_back({name(term.var()), {}});
    case Kind::sum: return expand_sum(store_.linear(term), store_.sort(term), out);
    case Kind::floor: return expand_floor(term, out);
    case Kind::choice:
      return call("ite", [&](std::size_t i) {
        return Piece{" ", children[i], i == 0 ? Sort::boolean : store_.sort(term)};
      });
    case Kind::at_most:
    case Kind::below:
    case Kind::equals: return expand_comparison(term, out);
    case Kind::divides:
      out.push_back({"(= (mod ", children[0], Sort::integer});
      return out.push_back({" " + store_.constant(term).to_string() + ") 0)", {}});
    case Kind::conjunction:
      return call(term.negated() ? "or" : "and", [&](std::size_t i) {
        return Piece{" ", children[i].negated_if(term.negated())};
      });
    case Kind::equivalence: return call("=", [&](std::size_t i) { return Piece{" ", children[i]}; });
    case Kind::application: {
      const FunctionSymbol& function = signature_.functions[store_.predicate(term)];
      if (children.empty()) return out.push_back({function.symbol, {}});
      return call(function.symbol, [&](std::size_t i) { return Piece{" ", children[i], function.parameters[i]}; });
    }
    case Kind::operation: {
      const OperatorSignature& function = store_.signature_of(store_.operator_of(term));
      if (children.empty()) return out.push_back({symbol(function.name), {}});
      const bool is_constant = function.kind == OperatorKind::constant_array;
      return call(is_constant ? "(as const " + store_.sorts().text(function.result) + ")" : symbol(function.name),
                  [&](std::size_t i) {
                    return Piece{" ", children[i], function.parameters[i]};
                  });
    }
    case Kind::exists: throw std::logic_error("the writer takes quantifier-free terms");
  }
}

void Writer::write(std::string& out, Pieces stack) {
  std::reverse(stack.begin(), stack.end());
  Pieces parts;
  while (!stack.empty()) {
    const Piece piece = std::move(stack.back());
    stack.pop_back();
    store_.budget().charge(8 + piece.text.size() / 8);
    out += piece.text;
    if (!piece.term) continue;
    const Term term = *piece.term;
    const std::string* const alias = shared_.find(term.positive());
    const Abbreviation* const abbreviation = signature_.abbreviations.find(term.positive());
    const Kind kind = store_.kind(term);
    const bool negates_itself = kind == Kind::truth || kind == Kind::conjunction || store_.is_comparison(term);
    parts.clear();
    if (kind == Kind::sum) {
      expand_sum(store_.linear(term), piece.sort, parts);
    } else if (piece.sort != store_.sort(term)) {
      parts = {{"(to_real ", term, Sort::integer}, {")", {}}};
    } else if (term.negated() && (alias != nullptr || abbreviation != nullptr || !negates_itself)) {
      parts = {{"(not ", !term}, {")", {}}};
    } else if (alias != nullptr) {
      out += *alias;
    } else if (abbreviation != nullptr) {
      out += call_of(*abbreviation);
    } else {
      expand(term, parts);
    }
    std::move(parts.rbegin(), parts.rend(), std::back_inserter(stack));
  }
}

std::string Writer::term(Term term, Sort sort) {
  std::string out;
  const std::vector<Terms> layers = shared_layers(term);
  shared_.clear();
  for (const Terms& layer : layers) {
    out += "(let (";
    for (const Term node : layer) {
      const std::string alias = unused_name("?" + std::to_string(shared_.size()));
      write(out, {{(node == layer.front() ? "(" : " (") + alias + " ", node, store_.sort(node)}, {")", {}}});
      shared_.insert(node, alias);
    }
    out += ") ";
  }
  write(out, {{"", term, sort}});
  return out + std::string(layers.size(), ')');
}

std::string to_text(const Store& store, Term term) {
  const Signature signature;
  return Writer(store, signature).term(term, store.sort(term));
}

}  // namespace ctlfo::core::logic::smtlib
