#include "logic/smtlib/script_options.hpp"

#include <charconv>

#include "logic/sequence.hpp"

namespace ctlfo::core::logic::smtlib {
namespace {

struct KnownOption {
  std::string_view keyword;
  std::string_view initial;  // which also tells the kind of its values
};

constexpr std::array<KnownOption, 18> known_options{{
    {":diagnostic-output-channel", "\"stderr\""},
    {":global-declarations", "false"},
    {":incremental", "true"},
    {":print-answer", "false"},
    {":print-certificate", "false"},
    {":print-success", "false"},
    {":produce-assertions", "false"},
    {":produce-assignments", "false"},
    {":produce-models", "false"},
    {":produce-proofs", "false"},
    {":produce-unsat-assumptions", "false"},
    {":produce-unsat-cores", "false"},
    {":random-seed", "0"},
    {":regular-output-channel", "\"stdout\""},
    {":reproducible-resource-limit", "0"},
    {":timeout", "0"},
    {":verbosity", "0"},
    {":auto-config", "true"},
}};

// z3 and older scripts have other names for some options, and write `_` for `-`.
std::string standard_keyword(std::string_view written) {
  static constexpr std::array<std::pair<std::string_view, std::string_view>, 11> aliases{{
      {":interactive-mode", ":produce-assertions"},
      {":global-decls", ":global-declarations"},
      {":rlimit", ":reproducible-resource-limit"},
      {":model", ":produce-models"},
      {":proof", ":produce-proofs"},
      {":unsat-core", ":produce-unsat-cores"},
      {":fp.print-answer", ":print-answer"},
      {":fp.print-certificate", ":print-certificate"},
      {":fixedpoint.print-answer", ":print-answer"},
      {":fixedpoint.print-certificate", ":print-certificate"},
      {":smt.timeout", ":timeout"},
  }};
  std::string keyword(written);
  std::ranges::replace(keyword, '_', '-');
  for (const auto& [alias, standard] : aliases) {
    if (keyword == alias) return std::string(standard);
  }
  return keyword;
}

// The parameters of z3's own search and printing. They change no answer, and z3 takes them without a response.
bool tunes_z3(std::string_view keyword) {
  constexpr std::array<std::string_view, 13> modules{":smt.",   ":sat.",      ":fp.",       ":fixedpoint.", ":pp.",
                                                     ":model.", ":model-",    ":rewriter.", ":nlsat.",      ":nnf.",
                                                     ":opt.",   ":parallel.", ":tactic."};
  return any_of(modules, [&](std::string_view prefix) { return keyword.starts_with(prefix); });
}

const KnownOption* find_option(std::string_view keyword) {
  const auto* const found = std::ranges::find(known_options, keyword, &KnownOption::keyword);
  return found == known_options.end() ? nullptr : found;
}

void require_like(Sexpr value, std::string_view initial) {
  if (initial.starts_with('"')) {
    if (value.token() != Token::string) value.fail("expected a string");
  } else if (is_digit(initial[0])) {
    if (value.token() != Token::numeral || value.text()[0] == '-') value.fail("expected a number that is not negative");
  } else if (!value.is("true") && !value.is("false")) {
    value.fail("expected true or false");
  }
}

}  // namespace

bool ScriptOptions::set(Sexpr keyword, std::optional<Sexpr> value) {
  const std::string name = standard_keyword(keyword.text());
  const KnownOption* const known = find_option(name);
  if (known == nullptr && !tunes_z3(name)) return false;
  if (known != nullptr && value) require_like(*value, known->initial);
  const bool is_flag = known == nullptr || known->initial == "true" || known->initial == "false";
  if (!value && !is_flag) keyword.fail("expected a value after " + in_quotes(keyword.text()));
  values_[name] = value ? value->text() : "true";
  return true;
}

std::optional<std::string> ScriptOptions::get(std::string_view keyword) const {
  const std::string name = standard_keyword(keyword);
  if (const auto found = values_.find(name); found != values_.end()) return found->second;
  const KnownOption* const known = find_option(name);
  return known == nullptr ? std::nullopt : std::optional<std::string>(known->initial);
}

// A number too large to hold is as good as 0, which lifts a limit.
std::uint64_t ScriptOptions::number(std::string_view keyword) const {
  const std::string digits = get(keyword).value();
  std::uint32_t value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

std::string ScriptOptions::text(std::string_view keyword) const {
  const std::string literal = get(keyword).value();
  std::string content;
  for (std::size_t i = 1; i + 1 < literal.size(); i += literal[i] == '"' ? 2 : 1) content += literal[i];
  return content;
}

}  // namespace ctlfo::core::logic::smtlib
