#include "horn/system_reader.hpp"

#include "horn/clausify.hpp"
#include "logic/smtlib/term_reader.hpp"

namespace ctlfo::core::horn {
namespace {

using smtlib::Sexpr;

class SystemReader {
 public:
  SystemReader(Context& context, const Source& source)
      : context_(context), store_(context.store), source_(source), terms_(context.store) {}

  HornScript read() {
    smtlib::SexprReader reader(source_, context_.budget);
    bool empty = true;
    for (auto command = reader.next(); command && !(*command)[0].is("exit"); command = reader.next()) {
      execute(*command);
      empty = false;
    }
    if (empty) source_.fail(source_.text().size(), "the input has no commands");
    return std::move(script_);
  }

 private:
  void execute(Sexpr command) {
    const std::string_view name = command[0].text();
    const bool adds_constraint = name == "assert" || name == "rule" || name == "query";
    if (adds_constraint && checked_) command.fail("constraints after (check-sat) are not supported");
    if (adds_constraint && command.size() < 2) command.fail("expected a formula after " + in_quotes(name));
    if (name == "assert" || name == "rule") return add(terms_.read_formula(command[1]), command);
    if (name == "query") return add(!read_query(command[1]), command);
    if (name == "declare-fun" || name == "declare-wfp" || name == "declare-rel") return declare(command);
    if (name == "declare-var") {
      return static_cast<void>(
          terms_.declare(command.list(3, "(declare-var NAME SORT)")[1], terms_.read_sort(command[2])));
    }
    if (name == "declare-const") return declare_predicate(command.list(3, "(declare-const NAME Bool)"), {}, command[2]);
    if (name == "define-fun" || name == "define-const") return static_cast<void>(terms_.define_fun(command));
    if (name == "define-sort") return terms_.define_sort(command);
    checked_ = checked_ || name == "check-sat";
    script_.wants_model = script_.wants_model || name == "get-model";
    script_.wants_proof = script_.wants_proof || name == "get-proof";
    if (!name.starts_with("set-") && !name.starts_with("get-") && name != "check-sat" && name != "echo") {
      command[0].fail("the command " + in_quotes(name) + " is not supported in Horn constraints");
    }
  }

  void declare(Sexpr command) {
    const bool relation = command[0].is("declare-rel");
    if (relation ? command.size() < 3 : command.size() != 4) {
      command.fail("expected a name and a list of sorts" + std::string(relation ? "" : ", then Bool"));
    }
    const auto sorts =
        mapped(command[2].list("a list of sorts").elements(), [&](Sexpr sort) { return terms_.read_sort(sort); });
    declare_predicate(command, sorts, relation ? std::nullopt : std::optional(command[3]));
  }

  void declare_predicate(Sexpr command, const std::vector<Sort>& sorts, std::optional<Sexpr> result) {
    if (result && terms_.read_sort(*result) != Sort::boolean) {
      result->fail("uninterpreted functions and constants are not supported: only predicates can be declared");
    }
    Predicate predicate{std::string(command[1].symbol("the name of a predicate")), {}, command[0].is("declare-wfp")};
    const auto middle = sorts.begin() + static_cast<std::ptrdiff_t>(sorts.size() / 2);
    if (predicate.well_founded && !std::equal(sorts.begin(), middle, middle, sorts.end())) {
      command[2].fail("a well-founded predicate relates two states: both halves of its sorts must be the same");
    }
    for (const Sort sort : sorts) predicate.parameters.push_back(parameter(predicate.parameters.size(), sort));
    const Formula application =
        store_.apply(PredicateId(script_.system.predicates.size()), as_terms(predicate.parameters));
    terms_.define(command[1], {predicate.parameters, application, Sort::boolean});
    script_.system.predicates.add(std::move(predicate));
  }

  // Predicates share their parameters by position, so that passing a state along unchanged renames nothing.
  Var parameter(std::size_t position, Sort sort) {
    Var& variable = parameters_[{position, sort}];
    if (!variable.valid()) variable = store_.fresh(sort, "x" + std::to_string(position));
    return variable;
  }

  Formula read_query(Sexpr query) {
    const smtlib::Definition* relation = query.is_list() ? nullptr : terms_.find(query.text());
    if (relation == nullptr || relation->sort != Sort::boolean) return terms_.read_formula(query);
    return Substitution(store_, relation->parameters,
                        as_terms(copies_of(store_, relation->parameters)))(relation->body);
  }

  void add(Formula formula, Sexpr command) {
    const std::string meaning = "the assertion on line " + std::to_string(source_.line(command.offset()));
    try {
      for (Clause& clause : clausify(context_, formula)) {
        clause.meaning = meaning;
        store_.budget().retain(4 * sizeof(clause) + 16 * clause.universals.size());
        script_.system.clauses.add(std::move(clause));
      }
    } catch (const NotHorn& error) {
      command.fail(error.what());
    }
  }

  Context& context_;
  Store& store_;
  const Source& source_;
  smtlib::TermReader terms_;
  HornScript script_;
  std::map<std::pair<std::size_t, Sort>, Var> parameters_;
  bool checked_ = false;
};

}  // namespace

HornScript read_system(Context& context, const Source& source) { return SystemReader(context, source).read(); }

}  // namespace ctlfo::core::horn
