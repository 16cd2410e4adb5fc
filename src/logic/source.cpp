#include "logic/source.hpp"

#include <algorithm>
#include <cstdint>

namespace ctlfo::core::logic {
namespace {

bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), [](char c) { return !is_continuation(c); }));
}

void append_utf8(std::string& text, std::uint32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  const int continuations = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  text.push_back(static_cast<char>((0xFF80U >> continuations) | (code >> (6 * continuations))));
  for (int i = continuations - 1; i >= 0; --i) text.push_back(static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F)));
}

std::string from_utf16(std::string_view bytes, bool big_endian) {
  const auto unit = [&](std::size_t offset) {
    const std::uint32_t first = static_cast<unsigned char>(bytes[offset]);
    const std::uint32_t second = static_cast<unsigned char>(bytes[offset + 1]);
    return big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  for (std::size_t offset = 0; offset + 1 < bytes.size(); offset += 2) {
    std::uint32_t code = unit(offset);
    if ((code & 0xFC00) == 0xD800 && offset + 3 < bytes.size()) {
      offset += 2;
      code = 0x10000 + ((code & 0x3FF) << 10) + (unit(offset) & 0x3FF);
    }
    append_utf8(text, code);
  }
  return text;
}

std::string decode(std::string bytes) {
  const bool two_units = bytes.size() >= 4;
  if (bytes.starts_with("\xFF\xFE") || (two_units && bytes[0] != 0 && bytes[1] == 0 && bytes[3] == 0)) {
    bytes = from_utf16(bytes, false);
  } else if (bytes.starts_with("\xFE\xFF") || (two_units && bytes[0] == 0 && bytes[1] != 0 && bytes[2] == 0)) {
    bytes = from_utf16(bytes, true);
  }
  if (bytes.starts_with("\xEF\xBB\xBF")) bytes.erase(0, 3);
  if (bytes.find('\r') == std::string::npos) return bytes;
  std::string text;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    if (bytes[i] != '\r') {
      text.push_back(bytes[i]);
    } else if (bytes[i + 1] != '\n') {
      text.push_back('\n');
    }
  }
  return text;
}

std::string format_error(const std::string& file, Position position, const std::string& cause,
                         std::string_view excerpt) {
  std::string message = file;
  if (position.line != 0) message += ":" + std::to_string(position.line) + ":" + std::to_string(position.column);
  message += (message.empty() ? "error: " : ": error: ") + cause;
  if (!excerpt.empty()) message += "\n" + std::string(excerpt);
  return message;
}

// The part of the line around `offset`, and a caret under it.
std::string excerpt_at(std::string_view text, std::size_t offset) {
  constexpr std::size_t reach = 80;
  std::size_t begin = offset;
  while (begin > 0 && text[begin - 1] != '\n' && (offset - begin < reach || is_continuation(text[begin]))) --begin;
  std::size_t end = offset;
  while (end < text.size() && text[end] != '\n' && (end - offset < reach || is_continuation(text[end]))) ++end;
  std::string line(text.substr(begin, end - begin));
  std::replace_if(
      line.begin(), line.end(), [](char c) { return static_cast<unsigned char>(c) < ' ' || c == '\x7F'; }, ' ');
  return "  " + line + "\n  " + std::string(count_characters(text.substr(begin, offset - begin)), ' ') + "^";
}

}  // namespace

InputError::InputError(std::string file, Position position, std::string cause, std::string_view excerpt)
    : std::runtime_error(format_error(file, position, cause, excerpt)),
      file_(std::move(file)),
      position_(position),
      cause_(std::move(cause)) {}

Source::Source(std::string name, std::string bytes) : name_(std::move(name)), text_(decode(std::move(bytes))) {}

void Source::extend(std::string_view bytes) {
  if (text_.empty()) {
    text_ = decode(std::string(bytes));
  } else {
    text_ += bytes;
  }
}

Position Source::position(std::size_t offset) const {
  const std::string_view before = std::string_view(text_).substr(0, offset);
  if (before.size() < counted_offset_) {
    counted_offset_ = 0;
    counted_lines_ = 1;
  }
  const std::string_view uncounted = before.substr(counted_offset_);
  counted_lines_ += static_cast<std::size_t>(std::count(uncounted.begin(), uncounted.end(), '\n'));
  counted_offset_ = before.size();
  return {counted_lines_, count_characters(before.substr(before.rfind('\n') + 1)) + 1};
}

void Source::fail(std::size_t offset, const std::string& cause) const {
  throw InputError(name_, position(offset), cause, excerpt_at(text_, std::min(offset, text_.size())));
}

std::size_t Source::wide_space_at(std::size_t offset) const {
  const std::string_view rest = std::string_view(text_).substr(offset);
  for (const std::string_view space : {"\xC2\xA0", "\xE2\x80\xAF", "\xE2\x80\x89", "\xE2\x80\x8B", "\xEF\xBB\xBF"}) {
    if (rest.starts_with(space)) return space.size();
  }
  const bool latin1_space = rest[0] == '\xA0' && (offset == 0 || (text_[offset - 1] & 0x80) == 0);
  return latin1_space ? 1 : 0;
}

std::string Source::describe(std::size_t offset) const {
  const auto byte = static_cast<unsigned char>(text_[offset]);
  std::size_t length = 1;
  while (byte >= 0xC2 && length < 4 && is_continuation(text_[offset + length])) ++length;
  if (length > 1 || (byte > ' ' && byte < 0x7F)) return in_quotes(text_.substr(offset, length));
  constexpr std::string_view hex = "0123456789ABCDEF";
  return std::string("byte 0x") + hex[byte >> 4] + hex[byte & 15];
}

}  // namespace ctlfo::core::logic
