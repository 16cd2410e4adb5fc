#include "logic/source.hpp"

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <system_error>
#include <utility>

namespace ctlfo::core::logic {
namespace {

std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::count_if(text.begin(), text.end(), [](char c) { return !is_continuation(c); }));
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

std::string read_bytes(const std::string& path) {
  const auto close = [](std::FILE* file) { static_cast<void>(std::fclose(file)); };
  const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "rb"));
  std::string bytes;
  std::array<char, 1 << 12> buffer{};
  while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
    bytes.append(buffer.data(), std::fread(buffer.data(), 1, buffer.size(), file.get()));
    if (bytes.size() > max_file_bytes) throw InputError(path, {}, "an input may have at most 256 MiB");
  }
  if (!file || std::ferror(file.get()) != 0) {
    throw InputError(path, {}, "cannot read the file: " + std::generic_category().message(errno));
  }
  return bytes;
}

Source::Source(std::string name, std::string_view bytes) : name_(std::move(name)) { extend(bytes, true); }

void Source::extend(std::string_view bytes, bool last) {
  received_ += bytes.size();
  if (received_ > max_file_bytes) throw InputError(name_, {}, "an input may have at most 256 MiB");
  decoder_.decode(bytes, last, text_);
}

std::size_t Source::line(std::size_t offset) const {
  const auto newlines = [&](std::size_t from, std::size_t to) {
    return static_cast<std::size_t>(std::ranges::count(std::string_view(text_).substr(from, to - from), '\n'));
  };
  offset = std::min(offset, text_.size());
  const std::size_t before = std::exchange(counted_offset_, offset);
  return offset < before ? counted_lines_ -= newlines(offset, before) : counted_lines_ += newlines(before, offset);
}

void Source::fail_as(const std::string& file, std::size_t line, std::size_t offset, const std::string& cause) const {
  const std::string_view before = std::string_view(text_).substr(0, offset);
  const Position position{line, count_characters(before.substr(before.rfind('\n') + 1)) + 1};
  throw InputError(file, position, cause, excerpt_at(text_, before.size()));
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
