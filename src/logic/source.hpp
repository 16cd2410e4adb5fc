// Input text, and errors that point into it. Every reader gets its text from here, so all of them accept the same
// encodings.
#pragma once

#include <stdexcept>
#include <string>
#include <string_view>

#include "logic/encoding.hpp"

namespace ctlfo::core::logic {

// Limits on input, far above what real inputs need.
inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20;
inline constexpr std::size_t max_digits = 100'000;
inline constexpr std::size_t max_nesting = 1'000;  // in programs and properties; SMT-LIB has no such limit

struct Position {
  std::size_t line = 0;  // from 1; 0 when the error concerns the input as a whole
  std::size_t column = 0;
};

class InputError : public std::runtime_error {
 public:
  InputError(std::string file, Position position, std::string cause, std::string_view excerpt = {});

  const std::string& file() const { return file_; }
  Position position() const { return position_; }
  const std::string& cause() const { return cause_; }

 private:
  std::string file_;
  Position position_;
  std::string cause_;
};

// The content of a file. Throws InputError.
std::string read_bytes(const std::string& path);

class Source {
 public:
  Source(std::string name, std::string_view bytes);
  // For input that arrives piece by piece.
  explicit Source(std::string name) : name_(std::move(name)) {}
  void extend(std::string_view bytes, bool last);

  const std::string& name() const { return name_; }
  const std::string& text() const { return text_; }

  std::size_t line(std::size_t offset) const;
  [[noreturn]] void fail(std::size_t offset, const std::string& cause) const {
    fail_as(name_, line(offset), offset, cause);
  }
  // The same for text that says it comes from another file and line.
  [[noreturn]] void fail_as(const std::string& file, std::size_t line, std::size_t offset,
                            const std::string& cause) const;
  // The number of bytes of white space at `offset`, no-break spaces included; 0 if there is none.
  std::size_t space_at(std::size_t offset) const {
    const char c = text_[offset];
    if (c == ' ' || (c >= '\t' && c <= '\r')) return 1;
    return (c & 0x80) != 0 ? wide_space_at(offset) : 0;
  }
  // The character at `offset`, as an error message should show it.
  std::string describe(std::size_t offset) const;

 private:
  std::size_t wide_space_at(std::size_t offset) const;

  std::string name_;
  std::string text_;
  Decoder decoder_;
  std::size_t received_ = 0;
  // The last line asked for: readers ask in ascending order, and so count each line once.
  mutable std::size_t counted_offset_ = 0;
  mutable std::size_t counted_lines_ = 1;
};

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
// An ASCII letter or the underscore, whatever the locale.
inline bool is_letter(char c) { return ((c | 0x20) >= 'a' && (c | 0x20) <= 'z') || c == '_'; }

// "1 argument", "2 arguments"
inline std::string counted(std::size_t count, std::string_view noun) {
  return std::to_string(count) + " " + std::string(noun) + (count == 1 ? "" : "s");
}

inline std::string in_quotes(std::string_view text) {
  constexpr std::size_t longest = 60;
  return "'" + std::string(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

}  // namespace ctlfo::core::logic
