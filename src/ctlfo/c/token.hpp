// C's tokens, and the files and places that they come from.
#pragma once

#include <initializer_list>

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl::c {

// One inclusion of a file.
struct File {
  enum class Role { program, included, built_in };
  // From line `from` of the text on, `#line` or a line marker says where the text really comes from.
  struct Marker {
    std::size_t from = 0;
    std::size_t line = 0;
    std::string name;
    bool is_system_header = false;
  };

  const Source* source = nullptr;
  Role role = Role::program;
  std::vector<Marker> markers;  // ascending
};

// Where something was written. What a macro expands to stands where the macro was used.
struct Place {
  const File* file = nullptr;
  std::uint32_t offset = 0;
  std::uint32_t line = 0;  // in the text, whatever its markers say

  // The file and the line that people know it by, which are those of the markers.
  const std::string& presumed_file() const;
  std::size_t presumed_line() const;
  // "file.c:12", without the file's directory.
  std::string brief() const;
  bool is_built_in() const { return file->role == File::Role::built_in; }
  bool is_in_system_header() const;
  [[noreturn]] void fail(const std::string& cause) const;
};

// `annotation` opens a comment such as `//@ assert x > 0;`, whose tokens follow, and `annotation_end` closes it.
enum class TokenKind : std::uint8_t { name, number, character, string, sign, annotation, annotation_end, end };

struct Token {
  TokenKind kind = TokenKind::end;
  bool starts_line = false;
  bool follows_space = false;
  bool is_painted = false;  // it named a macro during that macro's own expansion, and so never expands
  std::string_view text;
  Place place;

  bool is(std::string_view spelling) const { return text == spelling; }
};
using Tokens = std::vector<Token>;

inline bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return contains(words, word);
}

// Whether the word is one of `words`, which has a space before and after each.
inline bool is_listed(std::string_view word, std::string_view words) {
  return words.find(" " + std::string(word) + " ") != std::string_view::npos;
}

// How tightly a binary operator binds, from 1 for `||` up. 0 for any other token.
int precedence_of(const Token& token);

}  // namespace ctlfo::core::ctl::c
