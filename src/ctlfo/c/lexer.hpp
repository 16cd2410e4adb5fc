// C's preprocessing tokens.
#pragma once

#include "ctlfo/layer.hpp"
#include "logic/sequence.hpp"

namespace ctlfo::core::ctl::c {

enum class TokenKind { name, number, character, string, sign, end };

// Where something was written. What a macro expands to stands where the macro was used.
struct Place {
  const Source* source = nullptr;
  std::size_t offset = 0;

  [[noreturn]] void fail(const std::string& cause) const { source->fail(offset, cause); }
  [[noreturn]] void unsupported(const std::string& construct) const { fail(construct + " not supported"); }
};

struct Token {
  TokenKind kind = TokenKind::end;
  std::string text;
  Place place;
  std::size_t line = 0;
  bool starts_line = false;
  bool follows_space = false;

  bool is(std::string_view spelling) const { return text == spelling; }
};

using Tokens = std::vector<Token>;

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return contains(words, word);
}

// Ends with an `end` token. A stray character is a sign of its own, so that it is harmless under `#if 0`.
Tokens tokenise(const Source& source, Budget& budget);

}  // namespace ctlfo::core::ctl::c
