#include "ctlfo/c/preprocessor.hpp"

#include <map>

#include "ctlfo/c/parser.hpp"
#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::c {
namespace {

constexpr std::size_t most_expanded_tokens = 2'000'000;
constexpr std::size_t deepest_arguments = 200;

struct Macro {
  std::optional<std::vector<std::string>> parameters;
  bool variadic = false;
  Tokens body;
  bool expanding = false;
};

// Tokens still to be read: what macros have expanded to, and then the rest of the text.
class TokenQueue {
 public:
  explicit TokenQueue(std::span<const Token> text) : text_(text) {}

  // Null at the end. A macro whose expansion has been read may expand again from then on.
  const Token* peek() {
    for (; !expansions_.empty() && expansions_.back().reversed.empty(); expansions_.pop_back()) {
      expansions_.back().macro->expanding = false;
    }
    return !expansions_.empty() ? &expansions_.back().reversed.back() : text_.empty() ? nullptr : text_.data();
  }
  // Requires that peek() gave a token.
  Token take() {
    if (expansions_.empty()) return std::exchange(text_, text_.subspan(1)).front();
    Token token = std::move(expansions_.back().reversed.back());
    expansions_.back().reversed.pop_back();
    return token;
  }
  void put_back(Macro& macro, Tokens expansion) {
    macro.expanding = true;
    std::reverse(expansion.begin(), expansion.end());
    expansions_.push_back({&macro, std::move(expansion)});
  }

 private:
  struct Expansion {
    Macro* macro;
    Tokens reversed;
  };

  std::span<const Token> text_;
  std::vector<Expansion> expansions_;
};

class Preprocessor {
 public:
  explicit Preprocessor(Store& store) : store_(store) {}

  Tokens run(std::span<const Source* const> sources) {
    Token end;
    for (const Source* source : sources) {
      const Tokens tokens = tokenise(*source, store_.budget());
      end = tokens.back();
      const auto is_directive = [](const Token& token) {
        return token.starts_line && (token.is("#") || token.kind == TokenKind::end);
      };
      for (auto next = tokens.begin(); next->kind != TokenKind::end;) {
        const bool directive = is_directive(*next);
        const auto stop = std::find_if(next + 1, tokens.end(), [&](const Token& token) {
          return directive ? token.starts_line : is_directive(token);
        });
        if (directive) {
          obey({next + 1, stop});
        } else if (is_active()) {
          expand({next, stop}, output_);
        }
        next = stop;
      }
      if (!conditions_.empty()) conditions_.back().place.fail("this conditional has no '#endif'");
    }
    output_.push_back(end);
    store_.budget().retain(output_.size() * sizeof(Token));
    return std::move(output_);
  }

 private:
  struct Condition {
    Place place;
    bool active;
    bool decided;  // some branch was taken, or none may be
  };

  bool is_active() const { return conditions_.empty() || conditions_.back().active; }

  bool evaluate(std::span<const Token> line) {
    const Token& keyword = line[0];
    if (line.size() < 2) keyword.place.fail("expected a condition after '#" + keyword.text + "'");
    if (keyword.text.ends_with("def")) return macros_.contains(line[1].text) != keyword.text.ends_with("ndef");
    Tokens tokens;
    for (std::size_t i = 1; i < line.size(); ++i) {
      tokens.push_back(line[i]);
      if (!line[i].is("defined")) continue;
      const bool bracketed = i + 1 < line.size() && line[i + 1].is("(");
      i += bracketed ? 3 : 1;
      if (i >= line.size()) tokens.back().place.fail("expected the name of a macro after 'defined'");
      tokens.back().kind = TokenKind::number;
      tokens.back().text = macros_.contains(line[i - (bracketed ? 1 : 0)].text) ? "1" : "0";
    }
    expand(std::exchange(tokens, {}), tokens);
    for (Token& token : tokens) {
      if (token.kind == TokenKind::name) token = {TokenKind::number, token.is("true") ? "1" : "0", token.place};
    }
    tokens.push_back({TokenKind::end, {}, line.back().place});
    return !parse_constant(store_, tokens).is_zero();
  }

  bool obey_conditional(std::span<const Token> line) {
    const Token& keyword = line[0];
    if (keyword.is("if") || keyword.is("ifdef") || keyword.is("ifndef")) {
      conditions_.push_back({keyword.place, false, !is_active()});
    } else if (!keyword.text.starts_with("elif") && !keyword.is("else") && !keyword.is("endif")) {
      return false;
    }
    if (conditions_.empty()) keyword.place.fail("this '#" + keyword.text + "' has no '#if'");
    if (keyword.is("endif")) {
      conditions_.pop_back();
      return true;
    }
    Condition& condition = conditions_.back();
    condition.active = !condition.decided && (keyword.is("else") || evaluate(line));
    condition.decided = condition.decided || condition.active;
    return true;
  }

  void obey(std::span<const Token> line) {
    if (line.empty() || obey_conditional(line) || !is_active()) return;
    const Token& keyword = line[0];
    if (keyword.is("define") || keyword.is("undef")) {
      if (line.size() < 2 || line[1].kind != TokenKind::name) keyword.place.fail("expected the name of a macro");
      macros_.erase(line[1].text);
      if (keyword.is("define")) macros_[line[1].text] = read_macro(line.subspan(2), line[1].place);
    } else if (keyword.is("include")) {
      const bool standard =
          line.size() > 1 && (line[1].is("<") || contains(std::array{"\"assert.h\"", "\"stdlib.h\"", "\"stdio.h\"",
                                                                     "\"stdbool.h\"", "\"limits.h\""},
                                                          line[1].text));
      if (!standard) {
        keyword.place.fail(
            "only standard headers can be included: run the file through 'cc -E' first, or paste the header in");
      }
    } else if (keyword.is("error")) {
      keyword.place.fail("this '#error' is reached");
    } else if (!keyword.is("pragma") && !keyword.is("line") && !keyword.is("warning") &&
               keyword.kind != TokenKind::number) {
      keyword.place.unsupported("the directive '#" + keyword.text + "' is");
    }
  }

  static Macro read_macro(std::span<const Token> rest, Place place) {
    Macro macro;
    std::size_t next = 0;
    if (!rest.empty() && rest[0].is("(") && !rest[0].follows_space) {
      macro.parameters.emplace();
      for (++next; next < rest.size() && !rest[next].is(")"); ++next) {
        macro.variadic = rest[next].is("...");
        if (!rest[next].is(",")) macro.parameters->push_back(macro.variadic ? "__VA_ARGS__" : rest[next].text);
      }
      if (next++ == rest.size()) place.fail("the macro's parameters are never closed");
    }
    append(macro.body, rest.subspan(next));
    return macro;
  }

  static std::vector<Tokens> read_arguments(TokenQueue& input, const Token& name, const Macro& macro,
                                            std::size_t count) {
    std::vector<Tokens> arguments(1);
    input.take();
    for (int depth = 0;;) {
      if (input.peek() == nullptr) name.place.fail("the arguments of " + in_quotes(name.text) + " are never closed");
      Token token = input.take();
      depth += token.is("(") ? 1 : token.is(")") ? -1 : 0;
      if (depth < 0) break;
      if (depth == 0 && token.is(",") && !(macro.variadic && arguments.size() == count)) {
        arguments.emplace_back();
      } else {
        arguments.back().push_back(std::move(token));
      }
    }
    if (macro.variadic && arguments.size() + 1 == count) arguments.emplace_back();
    if (arguments.size() != count && !(count == 0 && arguments.size() == 1 && arguments[0].empty())) {
      name.place.fail("the macro " + in_quotes(name.text) + " takes " + counted(count, "argument"));
    }
    return arguments;
  }

  Tokens instantiate(const Macro& macro, const Token& name, const std::vector<Tokens>& arguments) {
    const std::vector<std::string> parameters = macro.parameters.value_or(std::vector<std::string>());
    Tokens result;
    bool pasting = false;
    for (std::size_t i = 0; i < macro.body.size(); ++i) {
      const bool quoted = macro.body[i].is("#") && macro.parameters && i + 1 < macro.body.size();
      const Token& token = macro.body[i += quoted ? 1 : 0];
      if (token.is("##")) {
        pasting = !result.empty();
        continue;
      }
      const auto position =
          static_cast<std::size_t>(std::find(parameters.begin(), parameters.end(), token.text) - parameters.begin());
      const bool raw = pasting || (i + 1 < macro.body.size() && macro.body[i + 1].is("##"));
      Tokens part{{quoted ? TokenKind::string : token.kind, quoted ? "\"\"" : token.text, name.place, name.line}};
      if (position < parameters.size() && !quoted) {
        part = raw ? arguments[position] : expand_argument(arguments[position], name);
      }
      const bool joins = std::exchange(pasting, false) && !part.empty();
      if (joins) result.back().text += part[0].text;
      result.insert(result.end(), part.begin() + (joins ? 1 : 0), part.end());
      expanded_ += joins ? result.back().text.size() : 0;
      for (const Token& each : part) expanded_ += 1 + each.text.size() / sizeof(Token);
      store_.budget().charge(4 * part.size());
      check_size(name);
    }
    return result;
  }

  void check_size(const Token& name) const {
    if (expanded_ + held_ > most_expanded_tokens) name.place.fail("macros may expand to at most 2000000 tokens");
  }

  Tokens expand_argument(const Tokens& argument, const Token& name) {
    const Nesting nesting(depth_, deepest_arguments,
                          [&] { name.place.fail("macro arguments may be nested at most 200 deep"); });
    held_ += argument.size();
    check_size(name);
    Tokens result;
    expand(argument, result);
    held_ -= argument.size();
    return result;
  }

  void expand(std::span<const Token> tokens, Tokens& result) {
    MemoryAccount memory(store_.budget().limits());
    for (TokenQueue input(tokens); input.peek() != nullptr;) {
      store_.budget().charge(4);
      memory.set((tokens.size() + result.size()) * sizeof(Token));
      Token token = input.take();
      const auto found = token.kind == TokenKind::name ? macros_.find(token.text) : macros_.end();
      Macro* const macro = found != macros_.end() && !found->second.expanding ? &found->second : nullptr;
      if (macro != nullptr && !macro->parameters) {
        input.put_back(*macro, instantiate(*macro, token, {}));
      } else if (macro != nullptr && input.peek() != nullptr && input.peek()->is("(")) {
        input.put_back(*macro,
                       instantiate(*macro, token, read_arguments(input, token, *macro, macro->parameters->size())));
      } else if (token.is("__LINE__")) {
        result.push_back({TokenKind::number, std::to_string(token.line), token.place, token.line});
      } else {
        result.push_back(std::move(token));
      }
    }
  }

  Store& store_;
  std::map<std::string, Macro> macros_;
  std::vector<Condition> conditions_;
  Tokens output_;
  std::size_t expanded_ = 0;
  std::size_t held_ = 0;  // the tokens of the arguments that are being expanded
  std::size_t depth_ = 0;
};

}  // namespace

Tokens preprocess(Store& store, std::span<const Source* const> sources) { return Preprocessor(store).run(sources); }

}  // namespace ctlfo::core::ctl::c
