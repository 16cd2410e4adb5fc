#include "ctlfo/c/preprocessor/macros.hpp"

#include "logic/nesting.hpp"

namespace ctlfo::core::ctl::c {
namespace {

constexpr std::size_t most_expanded_tokens = 2'000'000;
constexpr std::size_t deepest_arguments = 200;

std::optional<std::size_t> parameter_of(const Macro& macro, const Token& token) {
  const auto found = std::ranges::find(macro.parameters, token.text);
  if (found == macro.parameters.end()) return std::nullopt;
  return static_cast<std::size_t>(found - macro.parameters.begin());
}

// `rest` starts after the opening parenthesis. Returns what follows the closing one.
std::span<const Token> read_parameters(Macro& macro, std::span<const Token> rest, const Token& name) {
  const auto accept = [&](std::string_view sign) {
    const bool found = !rest.empty() && rest[0].is(sign);
    if (found) rest = rest.subspan(1);
    return found;
  };
  if (accept(")")) return rest;
  do {
    const bool is_named = !rest.empty() && rest[0].kind == TokenKind::name;
    macro.parameters.push_back(is_named ? rest[0].text : "__VA_ARGS__");
    if (is_named) rest = rest.subspan(1);
    macro.is_variadic = accept("...");
    if (!is_named && !macro.is_variadic) name.place.fail("expected the name of a parameter of this macro");
  } while (!macro.is_variadic && accept(","));
  if (!accept(")")) name.place.fail("the macro's parameters are never closed");
  return rest;
}

// The number of tokens up to and including the parenthesis that closes the first one.
std::size_t group_length(std::span<const Token> tokens, Place place) {
  std::size_t depth = 0;
  for (std::size_t i = 0; i < tokens.size() && tokens[0].is("("); ++i) {
    if (tokens[i].is("(")) ++depth;
    if (tokens[i].is(")") && --depth == 0) return i + 1;
  }
  place.fail("expected '(' and ')' after '__VA_OPT__'");
}

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
  }
  return result;
}

}  // namespace

TokenStream::TokenStream(std::span<const Token> tokens, Place end)
    : supplier_([tokens, end]() mutable {
        return tokens.empty() ? Token{.place = end} : std::exchange(tokens, tokens.subspan(1)).front();
      }) {}

Token TokenStream::take() {
  if (returned_) return *std::exchange(returned_, std::nullopt);
  for (; !expansions_.empty(); expansions_.pop_back()) {
    Expansion& innermost = expansions_.back();
    if (innermost.next < innermost.tokens.size()) return innermost.tokens[innermost.next++];
    innermost.macro->is_expanding = false;
  }
  return supplier_();
}

void TokenStream::put_back(const std::shared_ptr<Macro>& macro, Tokens expansion) {
  assert(!returned_);
  macro->is_expanding = true;
  expansions_.push_back({macro, std::move(expansion)});
}

void Macros::define(const Token& name, std::span<const Token> rest) {
  auto macro = std::make_shared<Macro>();
  macro->is_function = !rest.empty() && rest[0].is("(") && !rest[0].follows_space;
  if (macro->is_function) rest = read_parameters(*macro, rest.subspan(1), name);
  if (!rest.empty() && (rest.front().is("##") || rest.back().is("##"))) {
    name.place.fail("'##' cannot stand at either end of a macro");
  }
  append(macro->body, rest);
  budget_.retain(sizeof(Macro) + (rest.size() + 2) * sizeof(Token));
  table_[name.text] = std::move(macro);
}

bool Macros::is_defined(std::string_view name) const {
  return table_.contains(name) || is_among(name, {"__LINE__", "__FILE__", "__COUNTER__", "__has_include"});
}

void Macros::save(const std::string& name) {
  const auto found = table_.find(name);
  saved_[name].push_back(found == table_.end() ? nullptr : found->second);
}

void Macros::restore(const std::string& name) {
  const auto saved = saved_.find(name);
  if (saved == saved_.end() || saved->second.empty()) return;
  undefine(name);
  if (saved->second.back()) table_[saved->first] = saved->second.back();
  saved->second.pop_back();
}

// Paints the token if its macro is switched off.
std::shared_ptr<Macro> Macros::expandable(Token& token) const {
  if (token.kind != TokenKind::name || token.is_painted) return nullptr;
  const auto found = table_.find(token.text);
  if (found == table_.end()) return nullptr;
  token.is_painted = found->second->is_expanding;
  return token.is_painted ? nullptr : found->second;
}

std::optional<Token> Macros::dynamic_value(const Token& name) {
  const auto as = [&](TokenKind kind, std::string text) {
    return Token{kind, false, name.follows_space, false, spellings_.emplace_back(std::move(text)), name.place};
  };
  if (name.is("__LINE__")) return as(TokenKind::number, std::to_string(name.place.presumed_line()));
  if (name.is("__COUNTER__")) return as(TokenKind::number, std::to_string(counter_++));
  if (name.is("__FILE__")) return as(TokenKind::string, '"' + escaped(name.place.presumed_file()) + '"');
  return std::nullopt;
}

// The opening parenthesis has been read.
void Macros::read_arguments(TokenStream& input, Use& use) {
  const std::size_t wanted = use.macro.parameters.size();
  std::vector<Tokens>& arguments = use.arguments;
  arguments.emplace_back();
  for (std::size_t depth = 0;;) {
    budget_.charge(4);
    Token token = input.take();
    if (token.kind == TokenKind::end) {
      use.name.place.fail("the arguments of " + in_quotes(use.name.text) + " are never closed");
    }
    if (token.is(")") && depth-- == 0) break;
    if (token.is("(")) ++depth;
    const bool takes_commas = depth > 0 || (use.macro.is_variadic && arguments.size() == wanted);
    if (token.is(",") && !takes_commas) {
      arguments.emplace_back();
    } else {
      expandable(token);
      arguments.back().push_back(token);
    }
  }
  const bool has_none = arguments.size() == 1 && arguments[0].empty();
  use.omits_variadic = use.macro.is_variadic && (arguments.size() + 1 == wanted || (has_none && wanted == 1));
  if (use.omits_variadic || (has_none && wanted == 0)) arguments.resize(wanted);
  if (arguments.size() != wanted) {
    use.name.place.fail("the macro " + in_quotes(use.name.text) + " takes " + counted(wanted, "argument"));
  }
  use.expanded_arguments.resize(wanted);
}

void Macros::count(std::size_t tokens, const Token& name) {
  produced_ += tokens;
  budget_.charge(4 * tokens);
  if (produced_ + held_ > most_expanded_tokens) name.place.fail("macros may expand to at most 2000000 tokens");
}

const Tokens& Macros::expanded_argument(Use& use, std::size_t parameter) {
  std::optional<Tokens>& known = use.expanded_arguments[parameter];
  if (known) return *known;
  const Nesting nesting(depth_, deepest_arguments,
                        [&] { use.name.place.fail("macro arguments may be nested at most 200 deep"); });
  const Tokens& argument = use.arguments[parameter];
  held_ += argument.size();
  count(0, use.name);
  Tokens expansion = expand(argument, use.name.place);
  held_ -= argument.size();
  return known.emplace(std::move(expansion));
}

Token Macros::stringified(const Tokens& argument, Place place) {
  std::string text;
  for (const Token& token : argument) {
    if (token.follows_space && !text.empty()) text += ' ';
    const bool is_quoted = token.kind == TokenKind::string || token.kind == TokenKind::character;
    text += is_quoted ? escaped(token.text) : std::string(token.text);
  }
  return {TokenKind::string, false, false, false, spellings_.emplace_back('"' + text + '"'), place};
}

Token Macros::pasted(Token left, const Token& right) {
  const std::string& text = spellings_.emplace_back(std::string(left.text) + std::string(right.text));
  const auto [kind, length] = first_token(text);
  if (length != text.size()) {
    left.place.fail("pasting " + in_quotes(left.text) + " and " + in_quotes(right.text) + " does not give one token");
  }
  count(text.size(), left);
  return {kind, false, left.follows_space, false, text, left.place};
}

// What the first element of `body` stands for: a token, a parameter, `# parameter` or `__VA_OPT__(...)`.
Tokens Macros::take_operand(Use& use, std::span<const Token>& body, bool after_paste) {
  Token first = body.front();
  first.place = use.name.place;
  body = body.subspan(1);
  if (first.is("#") && use.macro.is_function) {
    const auto parameter = body.empty() ? std::nullopt : parameter_of(use.macro, body.front());
    if (!parameter) first.place.fail("in " + in_quotes(use.name.text) + ", '#' is not followed by a parameter");
    body = body.subspan(1);
    return {stringified(use.arguments[*parameter], first.place)};
  }
  if (first.is("__VA_OPT__") && use.macro.is_variadic) {
    const std::size_t length = group_length(body, first.place);
    const auto content = std::exchange(body, body.subspan(length)).subspan(1, length - 2);
    if (any_of(content, [](const Token& token) { return token.is("__VA_OPT__"); })) {
      first.place.fail("'__VA_OPT__' cannot be nested");
    }
    return expanded_argument(use, use.arguments.size() - 1).empty() ? Tokens() : substitute(use, content);
  }
  const auto parameter = parameter_of(use.macro, first);
  if (!parameter) return {first};
  const bool is_pasted = after_paste || (!body.empty() && body.front().is("##"));
  return is_pasted ? use.arguments[*parameter] : expanded_argument(use, *parameter);
}

Tokens Macros::substitute(Use& use, std::span<const Token> body) {
  Tokens result;
  bool left_is_empty = true;  // an empty operand of `##` leaves the other one as it is
  while (!body.empty()) {
    const bool pastes = body.front().is("##") && body.size() > 1;
    if (pastes) body = body.subspan(1);
    const Token& written = body.front();
    // gcc's `, ## __VA_ARGS__` pastes nothing. It drops the comma if there are no such arguments.
    const bool follows_comma = pastes && !left_is_empty && result.back().is(",") && use.macro.is_variadic &&
                               written.text == use.macro.parameters.back();
    if (follows_comma && use.omits_variadic) result.pop_back();

    Tokens operand = take_operand(use, body, pastes);
    if (!operand.empty()) operand.front().follows_space = written.follows_space;
    if (pastes && !follows_comma && !left_is_empty && !operand.empty()) {
      operand.front() = pasted(result.back(), operand.front());
      result.pop_back();
    }
    for (const Token& token : operand) count(1 + token.text.size() / sizeof(Token), use.name);
    append(result, operand);
    left_is_empty = operand.empty() && (left_is_empty || !pastes || follows_comma);
  }
  return result;
}

Token Macros::next(TokenStream& input) {
  while (true) {
    budget_.charge(4);
    Token token = input.take();
    const std::shared_ptr<Macro> macro = expandable(token);
    if (!macro) return token.text.starts_with("__") ? dynamic_value(token).value_or(token) : token;
    Use use{token, *macro};
    if (macro->is_function) {
      if (const Token following = input.take(); !following.is("(")) {
        input.put_back(following);
        return token;
      }
      read_arguments(input, use);
    }
    Tokens expansion = substitute(use, macro->body);
    if (!expansion.empty()) expansion.front().follows_space = token.follows_space;
    input.put_back(macro, std::move(expansion));
  }
}

Tokens Macros::expand(std::span<const Token> tokens, Place place) {
  Tokens result;
  TokenStream input(tokens, place);
  for (Token token = next(input); token.kind != TokenKind::end; token = next(input)) result.push_back(token);
  return result;
}

}  // namespace ctlfo::core::ctl::c
