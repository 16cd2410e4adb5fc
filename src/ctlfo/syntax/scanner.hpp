// The words and signs of properties, T2 programs and models. Tokens are read on demand, because what counts as a name
// depends on where it stands.
#pragma once

#include "ctlfo/layer.hpp"

namespace ctlfo::core::ctl {

enum class NameStyle {
  t2,        // [A-Za-z_$'][A-Za-z0-9_.]*(![A-Za-z0-9_.]+)*
  property,  // the same, but not ending in '.'
  binder,    // without any '.'
};

class Scanner {
 public:
  Scanner(const Source& source, Budget& budget, NameStyle style) : source_(source), budget_(budget), style_(style) {
    skip_space();
  }

  const Source& source() const { return source_; }
  std::size_t offset() const { return offset_; }
  void rewind(std::size_t offset) { offset_ = offset; }
  bool at_end() const { return offset_ == source_.text().size(); }

  bool sees(std::string_view sign) const {
    // The first character settles nearly every such question.
    return (sign.empty() || source_.text()[offset_] == sign[0]) && rest().starts_with(sign);
  }
  bool accept(std::string_view sign);
  bool accept_any(std::initializer_list<std::string_view> signs);
  void expect(std::string_view sign, std::string_view purpose = {});

  // Empty if no name comes next.
  std::string_view peek_name() const { return name_in(style_); }
  bool accept_word(std::string_view word);
  std::string_view name(std::string_view what) { return name(what, style_); }
  std::string_view name(std::string_view what, NameStyle style);
  // A name or a number, as written.
  std::string_view label(std::string_view what);
  bool sees_number() const { return !at_end() && rest()[0] >= '0' && rest()[0] <= '9'; }
  Integer number();
  // A number with a point, such as 0.25, if one comes next.
  std::optional<Rational> accept_decimal();
  void skip_string();

  [[noreturn]] void fail(const std::string& cause) const { source_.fail(offset_, cause); }
  // "expected `what`, not ..."
  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  std::string_view rest() const { return std::string_view(source_.text()).substr(offset_); }
  std::string_view name_in(NameStyle style) const;
  std::string_view take(std::size_t length);
  void skip_space();

  const Source& source_;
  Budget& budget_;
  NameStyle style_;
  std::size_t offset_ = 0;
};

}  // namespace ctlfo::core::ctl
