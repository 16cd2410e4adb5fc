// Cuts the text of one file into preprocessing tokens (C11 5.1.1.2, phases 2 and 3).
#pragma once

#include <deque>

#include "ctlfo/c/token.hpp"

namespace ctlfo::core::ctl::c {

// Holds the text of tokens that no file has as it stands. Its strings never move.
using Spellings = std::deque<std::string>;

// The kind and the length of the token at the start of `text`. A stray character is a sign of its own, so that it is
// harmless under `#if 0`.
std::pair<TokenKind, std::size_t> first_token(std::string_view text);

class Lexer {
 public:
  // With `annotations`, a comment that starts with `@ assert` gives tokens.
  Lexer(const File& file, Spellings& spellings, bool annotations);

  // An `end` token at the end, as often as it is asked for.
  Token next();
  // The tokens up to the end of the line.
  Tokens rest_of_line();
  // Where the last call stopped.
  Place place();

 private:
  // A backslash at the end of a line, which joins the next line to it.
  struct Splice {
    std::size_t offset;   // in text_
    std::size_t removed;  // by it and those before it
  };

  void join_lines(Spellings& spellings);
  std::string_view rest() const { return text_.substr(offset_); }
  bool skip_blanks();
  std::size_t comment_length();
  bool starts_annotation() const;
  Token take(TokenKind kind, std::size_t length);
  Token next_in_annotation(std::size_t end);

  const File* file_;
  bool annotations_;
  std::string_view text_;
  std::vector<Splice> splices_;
  std::size_t offset_ = 0;
  std::size_t counted_ = 0;  // the offset in the source up to which lines have been counted
  std::uint32_t line_ = 1;
  bool at_line_start_ = true;
  bool after_space_ = false;
  std::optional<std::size_t> annotation_end_;
};

}  // namespace ctlfo::core::ctl::c
