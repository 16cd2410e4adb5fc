// Macros and their expansion (C11 6.10.3), with gcc's variadic forms.
//
// An expansion is put back in front of the input and read again. While its tokens are being read its macro is switched
// off, and the macro's name, if it turns up, is *painted*: it will never expand, wherever it is carried afterwards.
#pragma once

#include <functional>
#include <map>
#include <unordered_map>

#include "ctlfo/c/preprocessor/lexer.hpp"

namespace ctlfo::core::ctl::c {

struct Macro {
  bool is_function = false;
  bool is_variadic = false;  // the last parameter takes all further arguments
  std::vector<std::string_view> parameters;
  Tokens body;
  bool is_expanding = false;
};

// Tokens still to be read: what macros have expanded to, and then those of a supplier, which ends with `end` tokens.
class TokenStream {
 public:
  explicit TokenStream(std::function<Token()> supplier) : supplier_(std::move(supplier)) {}
  // `tokens` must outlive the stream. Its `end` token stands at `end`.
  TokenStream(std::span<const Token> tokens, Place end);

  Token take();
  void put_back(const Token& token) { returned_ = token; }
  void put_back(const std::shared_ptr<Macro>& macro, Tokens expansion);

 private:
  struct Expansion {
    std::shared_ptr<Macro> macro;
    Tokens tokens;
    std::size_t next = 0;
  };

  std::function<Token()> supplier_;
  std::vector<Expansion> expansions_;
  std::optional<Token> returned_;
};

class Macros {
 public:
  Macros(Budget& budget, Spellings& spellings) : budget_(budget), spellings_(spellings) {}

  // `rest` is what follows the name in a `#define`.
  void define(const Token& name, std::span<const Token> rest);
  void undefine(std::string_view name) { table_.erase(name); }
  bool is_defined(std::string_view name) const;
  // For `#pragma push_macro` and `pop_macro`.
  void save(const std::string& name);
  void restore(const std::string& name);

  // The next token that is no use of a macro.
  Token next(TokenStream& input);
  Tokens expand(std::span<const Token> tokens, Place place);

 private:
  // One use of a macro.
  struct Use {
    Token name;
    const Macro& macro;
    std::vector<Tokens> arguments;
    std::vector<std::optional<Tokens>> expanded_arguments;
    bool omits_variadic = false;
  };

  std::shared_ptr<Macro> expandable(Token& token) const;
  std::optional<Token> dynamic_value(const Token& name);
  void read_arguments(TokenStream& input, Use& use);
  const Tokens& expanded_argument(Use& use, std::size_t parameter);
  Tokens substitute(Use& use, std::span<const Token> body);
  Tokens take_operand(Use& use, std::span<const Token>& body, bool after_paste);
  Token stringified(const Tokens& argument, Place place);
  Token pasted(Token left, const Token& right);
  void count(std::size_t tokens, const Token& name);

  Budget& budget_;
  Spellings& spellings_;
  std::unordered_map<std::string_view, std::shared_ptr<Macro>> table_;
  std::map<std::string, std::vector<std::shared_ptr<Macro>>> saved_;
  std::size_t counter_ = 0;
  std::size_t produced_ = 0;
  std::size_t held_ = 0;  // the tokens of the arguments that are being expanded
  std::size_t depth_ = 0;
};

}  // namespace ctlfo::core::ctl::c
