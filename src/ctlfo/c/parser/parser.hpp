// A recursive-descent parser for C11 with the usual GNU extensions, and with C89's implicit `int` and old-style
// definitions. It refuses only what is not C.
#pragma once

#include <unordered_map>
#include <variant>

#include "ctlfo/c/parser/expression_builder.hpp"
#include "ctlfo/c/preprocessor/preprocessor.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::c {

class Parser {
 public:
  Parser(Store& store, const Preprocessed& input, Unit& unit);

  // Fills the unit.
  void run();

 private:
  using Node = ExpressionBuilder::Node;
  struct Enumerator {
    Integer value;
    const Type* type;
  };
  // What an ordinary name stands for. A type is a typedef's.
  using Meaning = std::variant<Variable*, Function*, const Type*, Enumerator>;
  struct Scope {
    std::unordered_map<std::string_view, Meaning> names;
    std::unordered_map<std::string_view, Tag*> tags;
    std::unordered_map<std::string_view, std::string_view> local_labels;  // each with a name of its own
    std::vector<const Variable*> locals;
  };
  // What attributes, `_Alignas` and an `asm` label say about the thing that is declared.
  struct Attributes {
    bool is_packed = false;
    bool never_returns = false;
    std::uint64_t aligned_to = 0;
    int mode_bits = 0;
    std::string_view opaque_as;
    std::optional<Obstacle> obstacle;
    std::optional<Obstacle> obstacle_without_body;
  };
  struct Specifiers {
    const Type* type = nullptr;  // null for `__auto_type`
    bool is_typedef = false;
    bool is_static = false;
    bool is_extern = false;
    Attributes attributes;
  };
  struct Parameter {
    const Token* name = nullptr;
    const Type* type = nullptr;
    Variable* in_prototype = nullptr;
  };
  struct Declarator {
    const Token* name = nullptr;
    const Type* type = nullptr;
    std::vector<Parameter> parameters;  // if it declares a function
    Attributes attributes;
  };
  // One step from a type to a pointer to it, an array of it, or a function that returns it.
  struct Derivation {
    Type type;  // without its target
    std::vector<Parameter> parameters;
  };
  // Where an initialiser has got to in an array, a structure or a union.
  struct Cursor {
    const Type* type;
    std::uint64_t bit_offset = 0;
    std::uint64_t position = 0;
    std::optional<std::uint64_t> width;  // of a bit-field
  };

  // The built-in headers have the outermost scope to themselves, so that a program may declare their names anew.
  static constexpr std::size_t file_scope = 1;

  // parser.cpp: tokens and scopes
  const Token& peek(std::size_t ahead = 0) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }
  const Token& take();
  bool accept(std::string_view spelling);
  void expect(std::string_view spelling);
  const Token& name(std::string_view what);
  std::span<const Token> take_strings();
  void skip_parentheses();
  [[noreturn]] void fail_expecting(std::string_view what) const;
  Nesting nested();
  const Meaning* lookup(std::string_view text) const;
  Scope& scope_for(const Token& name);
  void declare(const Token& name, Meaning meaning);

  // specifiers.cpp
  bool starts_type(std::size_t ahead = 0) const;
  Specifiers specifiers();
  const Type* named_type(const std::vector<const Token*>& words);
  const Type* type_of_operand();
  Tag* tag(const Token& keyword, Attributes& attributes);
  const Type* record(const Token& keyword);
  void members(Tag& record);
  const Type* enumeration(const Token& keyword);
  const Type* underlying_type(Tag& enumeration, const Integer& least, const Integer& greatest, bool is_packed);

  // attributes.cpp
  void read_attributes(Attributes& attributes);
  void attribute(Attributes& attributes);
  void alignment_specifier(Attributes& attributes);
  std::uint64_t alignment_of_constant();
  const Type* with_attributes(const Type* type, const Attributes& attributes);

  // declarators.cpp
  Declarator declarator(const Specifiers& base);
  std::vector<Derivation> derivations(Declarator& declared);
  bool starts_nested_declarator();
  Derivation array_suffix();
  Derivation function_suffix();
  const Type* type_name();

  // declarations.cpp
  const Statement* declaration();
  void static_assertion();
  Function& function_named(const Token& name, const Type* type);
  Function& declare_function(const Declarator& declared);
  void old_style_parameters(Declarator& declared);
  std::vector<const Statement*> computed_lengths(const Token& name);
  void define_function(Declarator declared);
  Variable& add_variable(const Token& name, const Type* type);
  Variable& declare_variable(const Declarator& declared, const Specifiers& common);
  void variable(Declarator declared, const Specifiers& common, Statement& block);

  // initialisers.cpp
  void initialise(Variable& variable);
  std::uint64_t braced_list(const Cursor& object, Initialiser& values);
  std::uint64_t designation(std::vector<Cursor>& path);
  void list_element(std::vector<Cursor>& path, Initialiser& values);
  void repeat_for_range(std::optional<std::uint64_t> element_size, std::uint64_t further, const Place& place,
                        std::size_t first, Initialiser& values);
  void add_initial_value(const Cursor& part, Node value, Initialiser& values);
  static Cursor part_at(const Cursor& cursor);
  static void advance(Cursor& cursor);
  static bool is_exhausted(Cursor& cursor);

  // statements.cpp
  Statement& add(StatementKind kind, const Token& first);
  Statement* block();
  Statement* scoped_block();
  void open_scope(Statement& scope);
  const Statement* statement();
  const Statement* keyword_statement();
  const Statement* for_loop(const Token& keyword);
  const Statement* labelled();
  const Statement* assembly();
  const Statement* annotation();
  std::string_view label_name();
  bool starts_label() const;

  // expressions.cpp
  Node expression();
  Node assignment();
  Node conditional();
  Node implication();
  Node binary(int least_precedence);
  Node unary();
  Node size_or_alignment();
  Node cast_or_literal(const Token& opening, const Type* type);
  Node postfix(Node operand);
  Node increment(ExpressionKind kind, const Token& sign, Node target);
  Node primary();
  Node identifier();
  Node undeclared(const Token& word);
  Node parenthesised();
  Node statement_expression();
  Node constant_expression();
  Integer constant() { return constant_expression()->value; }

  // extensions.cpp: the expressions that take a type or leave an operand unevaluated
  Node extension();
  Node generic_selection();
  Node offset_of(Place place);

  Budget& budget_;
  const Preprocessed& input_;
  const Tokens& tokens_;
  Unit& unit_;
  Types& types_;
  ExpressionBuilder build_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
  std::vector<Scope> scopes_;
  std::unordered_map<std::string_view, Meaning> linked_;  // the functions and the global variables
  Function* function_ = nullptr;                          // whose body is being read
  Statement* scope_ = nullptr;                            // the innermost
  std::vector<Variable*> variable_lengths_;               // of the arrays in the declarator that is being read
  bool in_annotation_ = false;
};

}  // namespace ctlfo::core::ctl::c
