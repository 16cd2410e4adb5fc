#include "ctlfo/explain/notation.hpp"

namespace ctlfo::core::ctl {

// An operand is in parentheses unless it binds more tightly than its context.
class Notation::Printer {
 public:
  enum class Binding { loosest, disjunction, conjunction, prefix };

  explicit Printer(const Notation& notation)
      : store_(notation.store_), program_(notation.program_), limit_(notation.limit_) {}

  std::string take() { return cut_ ? out_.substr(0, limit_) + "..." : std::move(out_); }

  void term(Term t, Binding context) {
    nested([&] { store_.is_boolean(t) ? formula(t, context) : sum(store_.linear(t)); });
  }

  void subformula(const PropertyGraph& graph, SubformulaId id, Binding context) {
    nested([&] { write_subformula(graph, graph[id], context); });
  }

  void negation(const PropertyGraph& graph, SubformulaId id, Binding context) {
    nested([&] { write_negation(graph, id, context); });
  }

 private:
  template <class Write>
  void nested(Write write) {
    cut_ = cut_ || out_.size() > limit_ || depth_ > max_nesting / 2;
    if (cut_) return;
    ++depth_;
    write();
    --depth_;
  }

  template <class Items, class Write>
  void list(const Items& items, bool disjunctive, Binding context, Write write) {
    const Binding own = disjunctive ? Binding::disjunction : Binding::conjunction;
    out_ += context > own ? "(" : "";
    for (auto item = items.begin(); item != items.end(); ++item) {
      if (item != items.begin()) out_ += disjunctive ? " || " : " && ";
      write(*item, own);
    }
    out_ += context > own ? ")" : "";
  }

  void leaf(Var variable) {
    if (store_.kind(variable) == Kind::variable) {
      out_ += store_.name(variable);
    } else if (store_.kind(variable) == Kind::choice) {
      choice(variable);
    } else if (store_.kind(variable) == Kind::operation) {
      operation(variable);
    } else {
      const Linear& fraction = store_.linear(store_.child(variable));
      out_ += "floor(";
      factor(fraction * fraction.denominator());
      out_ += " / " + fraction.denominator().to_string() + ")";
    }
  }

  // The name of an array has "[]" where the index goes, if it stands for the cells of one object.
  void operation(Term t) {
    const auto operand = [&](std::size_t position) { term(store_.child(t, position), Binding::loosest); };
    if (store_.is_operation(t, OperatorKind::select) && store_.is_variable(store_.child(t))) {
      const std::string& name = store_.name(store_.child(t).var());
      const std::size_t brackets = std::min(name.rfind("[]"), name.size());
      out_ += name.substr(0, brackets) + "[";
      operand(1);
      out_ += "]" + name.substr(std::min(brackets + 2, name.size()));
    } else if (store_.is_operation(t, OperatorKind::product)) {
      leaf(store_.child(t).var());
      out_ += " * ";
      leaf(store_.child(t, 1).var());
    } else {
      out_ += store_.signature_of(store_.operator_of(t)).name;
      for (std::size_t i = 0; i < store_.children(t).size(); ++i) {
        out_ += i == 0 ? "(" : ", ";
        operand(i);
      }
      out_ += ")";
    }
  }

  void choice(Term t) {
    for (const auto& [word, position] : {std::pair{"(if ", 0}, {" then ", 1}, {" else ", 2}}) {
      out_ += word;
      term(store_.child(t, static_cast<std::size_t>(position)).negated_if(position > 0 && t.negated()),
           Binding::loosest);
    }
    out_ += ")";
  }

  // Without the point, a fraction would be read back as a division of integers.
  static std::string number(const Rational& value) {
    return value.is_integer() ? value.to_string()
                              : value.numerator().to_string() + ".0/" + value.denominator().to_string();
  }

  void sum(const Linear& value) {
    std::vector<Monomial> monomials = value.monomials();
    std::stable_partition(monomials.begin(), monomials.end(),
                          [](const Monomial& m) { return m.coefficient.sign() > 0; });
    const bool constant_first =
        monomials.empty() || (monomials[0].coefficient.sign() < 0 && value.constant().sign() > 0);
    bool first = !constant_first;
    if (constant_first) out_ += number(value.constant());
    for (const Monomial& monomial : monomials) {
      const bool negative = monomial.coefficient.sign() < 0;
      if (!std::exchange(first, false)) {
        out_ += negative ? " - " : " + ";
      } else if (negative) {
        out_ += "-";
      }
      if (!abs(monomial.coefficient).is_one()) out_ += number(abs(monomial.coefficient)) + " * ";
      nested([&] { leaf(monomial.var); });
    }
    if (!constant_first && !value.constant().is_zero()) {
      out_ += (value.constant().sign() < 0 ? " - " : " + ") + number(abs(value.constant()));
    }
  }

  void factor(const Linear& value) {
    const bool bare = value.monomials().size() == 1 && value == Linear(value.monomials()[0].var);
    out_ += bare ? "" : "(";
    sum(value);
    out_ += bare ? "" : ")";
  }

  struct NamedValues {
    std::vector<std::string> failing;
    std::vector<std::string> passing;
  };

  // Nothing unless the formula compares a model's Boolean or enumerated variable with a number.
  std::optional<NamedValues> named_values(Formula atom) const {
    const Kind kind = store_.kind(atom);
    if (kind != Kind::equals && kind != Kind::at_most) return std::nullopt;
    const ValueNames* names = program_.value_names.find(store_.child(atom).var());
    if (names == nullptr) return std::nullopt;
    NamedValues values;
    for (const auto& [value, name] : *names) {
      const bool holds = kind == Kind::equals ? store_.constant(atom) == value : store_.constant(atom) >= value;
      (holds != atom.negated() ? values.passing : values.failing).push_back(name);
    }
    return values;
  }

  // The truth of the formula, if the ranges of such variables alone decide it.
  std::optional<bool> settled(Formula root) {
    const auto truth_of = [&](Formula f) -> std::optional<bool> {
      const std::optional<bool> truth = settled_.at(f.positive());
      return truth ? std::optional(*truth != f.negated()) : std::nullopt;
    };
    const auto decide = [&](Term node) -> std::optional<bool> {
      if (store_.kind(node) == Kind::truth) return node.is_true();
      if (store_.kind(node) == Kind::conjunction) {
        const auto operands = store_.children(node);
        if (any_of(operands, [&](Formula f) { return truth_of(f) == false; })) return false;
        if (all_of(operands, [&](Formula f) { return truth_of(f) == true; })) return true;
      }
      const std::optional<NamedValues> values = named_values(node);
      if (values && (values->failing.empty() || values->passing.empty())) return values->failing.empty();
      return std::nullopt;
    };
    const auto is_done = [&](Term node) { return settled_.contains(node); };
    post_order(store_, root, is_done, [&](Term node) { settled_.insert(node, decide(node)); });
    return truth_of(root);
  }

  // Such a variable is compared with names.
  bool named_comparison(Formula atom) {
    const std::optional<NamedValues> values = named_values(atom);
    if (!values) return false;
    const Term form = store_.child(atom);
    const auto& [failing, passing] = *values;
    const std::string& name = store_.name(form.var());
    assert(!failing.empty() && !passing.empty());
    if (program_.booleans.contains(form.var())) {
      out_ += (passing[0] == "true" ? "" : "!") + name;
    } else if (passing.size() == 1 || failing.size() == 1) {
      out_ += passing.size() == 1 ? name + " = " + passing[0] : name + " != " + failing[0];
    } else {
      return false;
    }
    return true;
  }

  // Of "x <= y - 1" and "x < y", the one without a constant.
  void comparison(Formula atom) {
    if (named_comparison(atom)) return;
    const Linear& form = store_.linear(store_.child(atom));
    const Linear left(filtered(form.monomials(), [](const Monomial& m) { return m.coefficient.sign() > 0; }), 0);
    Linear right = left - form + store_.constant(atom);
    bool below = store_.kind(atom) == Kind::below;
    if (store_.kind(atom) == Kind::at_most && store_.is_integral(form) &&
        (right.constant() == -1 || (atom.negated() && !right.constant().is_zero()))) {
      right += 1;
      below = true;
    }
    sum(left);
    if (store_.kind(atom) == Kind::equals) {
      out_ += atom.negated() ? " != " : " = ";
    } else if (below) {
      out_ += atom.negated() ? " >= " : " < ";
    } else {
      out_ += atom.negated() ? " > " : " <= ";
    }
    sum(right);
  }

  void formula(Formula f, Binding context) {
    if (const std::optional<bool> truth = settled(f)) {
      out_ += *truth ? "true" : "false";
      return;
    }
    switch (store_.kind(f)) {
      case Kind::variable: out_ += (f.negated() ? "!" : "") + store_.name(f.var()); return;
      case Kind::choice: return choice(f);
      case Kind::conjunction: {
        const Terms open = filtered(store_.children(f), [&](Formula child) { return !settled(child).has_value(); });
        if (open.size() == 1) return term(open[0].negated_if(f.negated()), context);
        return list(open, f.negated(), context,
                    [&](Formula child, Binding own) { term(child.negated_if(f.negated()), own); });
      }
      case Kind::equivalence:
        out_ += f.negated() ? "!(" : "(";
        term(store_.child(f), Binding::disjunction);
        out_ += " <-> ";
        term(store_.child(f, 1), Binding::disjunction);
        out_ += ")";
        return;
      case Kind::divides:
        factor(store_.linear(store_.child(f)));
        out_ += " % " + store_.constant(f).to_string() + (f.negated() ? " != 0" : " = 0");
        return;
      case Kind::operation: out_ += f.negated() ? "!" : ""; return operation(f.positive());
      case Kind::exists:
        out_ += f.negated() ? "(forall" : "(exists";
        for (const Var variable : store_.bound_variables(f)) out_ += " " + store_.name(variable);
        out_ += ". ";
        term(store_.body(f).negated_if(f.negated()), Binding::loosest);
        out_ += ")";
        return;
      default: return comparison(f);
    }
  }

  void places(const Subformula& node, bool absent, Binding context) {
    if (node.locations.empty()) return term(Term::truth(absent), context);
    std::vector<std::string> violations =
        mapped(node.locations, [&](LocationId id) { return program_.locations[id].violation; });
    sort_unique(violations);
    if (!contains(violations, "") && (node.locations == program_.blocked || any_of(node.locations, [&](LocationId id) {
                                        return contains(program_.failed, id);
                                      }))) {
      return list(violations, !absent, violations.size() == 1 ? Binding::loosest : context,
                  [&](const std::string& name, Binding) { out_ += (absent ? "!" : "") + name; });
    }
    list(node.locations, !absent, node.locations.size() == 1 ? Binding::loosest : context,
         [&](LocationId location, Binding) {
           out_ += (absent ? "!at(" : "at(") + display_name(program_, location) + ")";
         });
  }

  void temporal(const PropertyGraph& graph, const Subformula& node) {
    if (node.paths != Paths::current) out_ += node.paths == Paths::all ? "A" : "E";
    const auto prefix = [&](std::string_view letter, SubformulaId operand) {
      out_.append(letter).append("(");
      subformula(graph, operand, Binding::loosest);
      out_ += ")";
    };
    const SubformulaId first = node.operands.front();
    const SubformulaId last = node.operands.back();
    if (node.op == Operator::quantified_path) return quantified_path(graph, first);
    if (node.op == Operator::next) return prefix("X", first);
    if (node.op == Operator::until && graph.is_constant(first, true)) return prefix("F", last);
    if (node.op == Operator::weak_until && graph.is_constant(last, false)) return prefix("G", first);
    const bool is_bare = node.paths == Paths::current;
    const Binding own = is_bare ? Binding::prefix : Binding::loosest;
    out_ += is_bare ? "(" : "[";
    subformula(graph, first, own);
    out_ += node.op == Operator::until ? " U " : " W ";
    subformula(graph, last, own);
    out_ += is_bare ? ")" : "]";
  }

  // A temporal operator brings its own parentheses.
  void quantified_path(const PropertyGraph& graph, SubformulaId formula) {
    const bool is_enclosed = graph[formula].is_path_formula && graph[formula].op >= Operator::next;
    out_ += is_enclosed ? "" : "(";
    subformula(graph, formula, Binding::loosest);
    out_ += is_enclosed ? "" : ")";
  }

  // Without the operands that cannot change it.
  void junction(const PropertyGraph& graph, const Subformula& node, Binding context) {
    const bool is_disjunction = node.op == Operator::disjunction;
    const auto open = filtered(node.operands, [&](SubformulaId id) {
      return graph[id].op != Operator::assertion || settled(graph[id].assertion) != !is_disjunction;
    });
    if (open.empty()) return term(Term::truth(!is_disjunction), context);
    if (open.size() == 1) return subformula(graph, open[0], context);
    list(open, is_disjunction, context, [&](SubformulaId operand, Binding own) { subformula(graph, operand, own); });
  }

  void write_subformula(const PropertyGraph& graph, const Subformula& node, Binding context) {
    switch (node.op) {
      case Operator::assertion: return term(node.assertion, context);
      case Operator::at:
      case Operator::not_at: return places(node, node.op == Operator::not_at, context);
      case Operator::terminated: out_ += "terminated"; return;
      case Operator::not_terminated: out_ += "!terminated"; return;
      case Operator::conjunction:
      case Operator::disjunction: return junction(graph, node, context);
      case Operator::forall:
      case Operator::exists: return quantified(graph, node, false, context);
      default: return temporal(graph, node);
    }
  }

  // `!(p && q && r)` reads best as `p && q -> !r`, if r is the one temporal operand.
  void negated_junction(const PropertyGraph& graph, const Subformula& node, Binding context) {
    const auto is_temporal = [&](SubformulaId id) { return graph[id].op >= Operator::forall; };
    const auto temporal_ones = filtered(node.operands, is_temporal);
    if (node.op == Operator::disjunction || temporal_ones.size() != 1) {
      return list(node.operands, node.op == Operator::conjunction, context,
                  [&](SubformulaId operand, Binding own) { negation(graph, operand, own); });
    }
    out_ += context > Binding::loosest ? "(" : "";
    list(filtered(node.operands, std::not_fn(is_temporal)), false, Binding::disjunction,
         [&](SubformulaId operand, Binding own) { subformula(graph, operand, own); });
    out_ += " -> ";
    negation(graph, temporal_ones[0], Binding::disjunction);
    out_ += context > Binding::loosest ? ")" : "";
  }

  void negated_temporal(const PropertyGraph& graph, SubformulaId id) {
    const Subformula& node = graph[id];
    const bool is_eventually = node.op == Operator::until && graph.is_constant(node.operands[0], true);
    const bool is_always = node.op == Operator::weak_until && graph.is_constant(node.operands[1], false);
    if (!is_eventually && !is_always && node.op != Operator::quantified_path) {
      const std::optional<SubformulaId> stated = graph.known_negation(id);
      out_ += stated ? "" : "!";
      return subformula(graph, stated.value_or(id), Binding::prefix);
    }
    if (node.paths != Paths::current) out_ += node.paths == Paths::all ? "E" : "A";
    if (node.op != Operator::quantified_path) out_ += is_eventually ? "G" : "F";
    out_ += "(";
    negation(graph, node.operands[is_eventually ? 1 : 0], Binding::loosest);
    out_ += ")";
  }

  void write_negation(const PropertyGraph& graph, SubformulaId id, Binding context) {
    const Subformula& node = graph[id];
    switch (node.op) {
      case Operator::assertion: return term(!node.assertion, context);
      case Operator::at:
      case Operator::not_at: return places(node, node.op == Operator::at, context);
      case Operator::terminated: out_ += "!terminated"; return;
      case Operator::not_terminated: out_ += "terminated"; return;
      case Operator::conjunction:
      case Operator::disjunction: return negated_junction(graph, node, context);
      case Operator::forall:
      case Operator::exists: return quantified(graph, node, true, context);
      default: return negated_temporal(graph, id);
    }
  }

  void quantified(const PropertyGraph& graph, const Subformula& node, bool is_negated, Binding context) {
    out_ += context > Binding::loosest ? "(" : "";
    out_ += (node.op == Operator::forall) != is_negated ? "forall " : "exists ";
    for (const Var variable : node.bound) out_ += store_.name(variable) + (variable == node.bound.back() ? ". " : ", ");
    if (is_negated) {
      negation(graph, node.operands[0], Binding::loosest);
    } else {
      subformula(graph, node.operands[0], Binding::loosest);
    }
    out_ += context > Binding::loosest ? ")" : "";
  }

  const Store& store_;
  const Program& program_;
  std::size_t limit_;
  std::string out_;
  std::size_t depth_ = 0;
  bool cut_ = false;
  IndexMap<Term, std::optional<bool>> settled_;
};

std::string Notation::term(Term term) const {
  Printer printer(*this);
  printer.term(term, Printer::Binding::loosest);
  return printer.take();
}

std::string Notation::negation(const PropertyGraph& graph, SubformulaId id) const {
  Printer printer(*this);
  printer.negation(graph, id, Printer::Binding::loosest);
  return printer.take();
}

std::string Notation::subformula(const PropertyGraph& graph, SubformulaId id) const {
  Printer printer(*this);
  printer.subformula(graph, id, Printer::Binding::loosest);
  return printer.take();
}

std::string Notation::step(const Step& step) const {
  std::string text = step.guard.is_true() ? "" : "[" + term(step.guard) + "]";
  for (const auto& [variable, value] : step.updates) {
    text += (text.empty() ? "" : "\n") + store_.name(variable) + " := " + term(value);
  }
  return text;
}

}  // namespace ctlfo::core::ctl
