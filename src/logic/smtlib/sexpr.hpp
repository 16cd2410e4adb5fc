// S-expressions, read one top-level command at a time into a flat array.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "logic/budget.hpp"
#include "logic/source.hpp"

namespace ctlfo::core::logic::smtlib {

enum class Token : std::uint8_t { list, symbol, keyword, numeral, decimal, string };

class SexprReader;

// A view that lasts until the next command is read.
class Sexpr {
 public:
  Sexpr(const SexprReader& reader, std::uint32_t node) : reader_(&reader), node_(node) {}

  Token token() const;
  bool is_list() const { return token() == Token::list; }
  bool is(std::string_view symbol) const { return token() == Token::symbol && text() == symbol; }
  // In bars, a reserved word such as `let` is an ordinary symbol.
  bool is_reserved(std::string_view word) const { return as_written() == word; }
  std::string_view as_written() const;
  // The same, except that a symbol loses its bars.
  std::string_view text() const;
  std::size_t offset() const;
  std::size_t line() const;
  // The number of elements of a list; 0 for an atom.
  std::size_t size() const;
  Sexpr operator[](std::size_t position) const;
  std::vector<Sexpr> elements(std::size_t first = 0) const;

  [[noreturn]] void fail(const std::string& cause) const;
  // These fail with "expected `what`" unless the expression has the shape that they name.
  std::string_view symbol(std::string_view what) const;
  Sexpr list(std::string_view what) const;
  Sexpr list(std::size_t length, std::string_view what) const;

 private:
  const SexprReader* reader_;
  std::uint32_t node_;
};

class SexprReader {
 public:
  // `refill` extends the source, and returns false at its end. It is called only when a command is incomplete, so
  // that a command on a pipe is answered before the next one is awaited.
  SexprReader(const Source& source, Budget& budget, std::function<bool()> refill = {})
      : source_(source), budget_(budget), memory_(budget.limits()), refill_(std::move(refill)) {}

  // The next command, which is a list that starts with a symbol; nothing at the end of the input.
  std::optional<Sexpr> next();
  bool at_end() { return !skip_space(); }
  void skip_to(std::size_t offset) { offset_ = offset; }
  const Source& source() const { return source_; }

 private:
  friend class Sexpr;
  struct Node {
    Token token;
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t first_element = 0;
    std::uint32_t size = 0;
  };

  bool available() { return offset_ < source_.text().size() || fetch(); }
  bool fetch();
  bool skip_space();
  void skip_quoted(char delimiter);
  Token read_word();
  std::uint32_t read_atom();
  std::uint32_t add(Token token, std::size_t begin);

  const Source& source_;
  Budget& budget_;
  MemoryAccount memory_;
  std::function<bool()> refill_;
  std::size_t offset_ = 0;
  std::vector<Node> nodes_;
  std::vector<std::uint32_t> elements_;  // the elements of each list, side by side
  std::vector<std::uint32_t> pending_;   // the elements of the lists that are still open
  std::vector<std::uint32_t> open_;
};

inline Token Sexpr::token() const { return reader_->nodes_[node_].token; }
inline std::size_t Sexpr::offset() const { return reader_->nodes_[node_].begin; }
inline std::size_t Sexpr::size() const { return reader_->nodes_[node_].size; }

inline Sexpr Sexpr::operator[](std::size_t position) const {
  return {*reader_, reader_->elements_[reader_->nodes_[node_].first_element + position]};
}

inline std::string_view Sexpr::as_written() const {
  const auto& node = reader_->nodes_[node_];
  return {reader_->source_.text().data() + node.begin, node.end - node.begin};
}
inline std::string_view Sexpr::text() const {
  const std::string_view text = as_written();
  return text[0] == '|' ? text.substr(1, text.size() - 2) : text;
}

}  // namespace ctlfo::core::logic::smtlib
