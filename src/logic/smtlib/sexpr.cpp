#include "logic/smtlib/sexpr.hpp"

#include <algorithm>

namespace ctlfo::core::logic::smtlib {
namespace {

bool ends_word(char c) {
  return static_cast<unsigned char>(c) <= ' ' || c == '(' || c == ')' || c == ';' || c == '"' || c == '|';
}

}  // namespace

std::vector<Sexpr> Sexpr::elements(std::size_t first) const {
  std::vector<Sexpr> result;
  for (std::size_t i = first; i < size(); ++i) result.push_back((*this)[i]);
  return result;
}

std::size_t Sexpr::line() const { return reader_->source_.line(offset()); }

void Sexpr::fail(const std::string& cause) const { reader_->source_.fail(offset(), cause); }

std::string_view Sexpr::symbol(std::string_view what) const {
  if (token() != Token::symbol) fail("expected " + std::string(what));
  return text();
}

Sexpr Sexpr::list(std::string_view what) const {
  if (!is_list()) fail("expected " + std::string(what));
  return *this;
}

Sexpr Sexpr::list(std::size_t length, std::string_view what) const {
  if (!is_list() || size() != length) fail("expected " + std::string(what));
  return *this;
}

bool SexprReader::fetch() {
  while (offset_ >= source_.text().size()) {
    if (!refill_ || !refill_()) return false;
  }
  return true;
}

bool SexprReader::skip_space() {
  while (available()) {
    if (source_.text()[offset_] == ';') {
      while (available() && source_.text()[offset_] != '\n') ++offset_;
    } else if (const std::size_t length = source_.space_at(offset_); length != 0) {
      offset_ += length;
    } else {
      return true;
    }
  }
  return false;
}

void SexprReader::skip_quoted(char delimiter) {
  const std::size_t begin = offset_++;
  while (available() && source_.text()[offset_] != delimiter) ++offset_;
  if (!available()) source_.fail(begin, delimiter == '|' ? "this '|' is never closed" : "this string is never closed");
  ++offset_;
}

Token SexprReader::read_word() {
  const std::size_t begin = offset_;
  while (available() && !ends_word(source_.text()[offset_]) && source_.space_at(offset_) == 0) ++offset_;
  if (offset_ == begin) source_.fail(begin, "unexpected " + source_.describe(begin));
  const std::string_view word = std::string_view(source_.text()).substr(begin, offset_ - begin);
  if (word[0] == ':') return Token::keyword;
  const std::string_view digits = word.substr(word[0] == '-' ? 1 : 0);
  if (digits.empty() || !is_digit(digits[0])) return Token::symbol;
  const auto others = std::count_if(digits.begin(), digits.end(), [](char c) { return !is_digit(c); });
  const bool decimal = others == 1 && digits.find('.') != std::string_view::npos;
  if (others != 0 && !decimal) return Token::symbol;
  if (digits.size() > max_digits) source_.fail(begin, "a number may have at most 100000 digits");
  return decimal ? Token::decimal : Token::numeral;
}

std::uint32_t SexprReader::add(Token token, std::size_t begin) {
  nodes_.push_back({token, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(offset_)});
  return static_cast<std::uint32_t>(nodes_.size() - 1);
}

std::uint32_t SexprReader::read_atom() {
  const std::size_t begin = offset_;
  if (source_.text()[begin] == '|') {
    skip_quoted('|');
    return add(Token::symbol, begin);
  }
  if (source_.text()[begin] != '"') return add(read_word(), begin);
  do {
    skip_quoted('"');
  } while (available() && source_.text()[offset_] == '"');
  return add(Token::string, begin);
}

std::optional<Sexpr> SexprReader::next() {
  nodes_.clear();
  elements_.clear();
  pending_.clear();
  open_.clear();
  if (!skip_space()) return std::nullopt;
  if (source_.text()[offset_] != '(') {
    source_.fail(offset_, "expected '(' to start a command, not " + source_.describe(offset_));
  }
  do {
    budget_.charge(2);
    memory_.set(nodes_.capacity() * (sizeof(Node) + 8));
    if (!skip_space()) source_.fail(nodes_[open_.back()].begin, "this '(' is never closed");
    const char c = source_.text()[offset_];
    if (c == '(') {
      open_.push_back(add(Token::list, offset_++));
      pending_.push_back(open_.back());
      nodes_.back().first_element = static_cast<std::uint32_t>(pending_.size());
    } else if (c == ')') {
      Node& list = nodes_[open_.back()];
      open_.pop_back();
      const std::uint32_t start = std::exchange(list.first_element, static_cast<std::uint32_t>(elements_.size()));
      list.size = static_cast<std::uint32_t>(pending_.size()) - start;
      list.end = static_cast<std::uint32_t>(++offset_);
      elements_.insert(elements_.end(), pending_.begin() + start, pending_.end());
      pending_.resize(start);
    } else {
      pending_.push_back(read_atom());
    }
  } while (!open_.empty());
  const Sexpr command(*this, 0);
  if (command.size() == 0 || command[0].token() != Token::symbol) command.fail("expected the name of a command");
  return command;
}

}  // namespace ctlfo::core::logic::smtlib
