#include "logic/encoding.hpp"

#include <algorithm>
#include <cstdint>
#include <utility>

namespace ctlfo::core::logic {

void append_utf8(std::string& text, std::uint32_t code) {
  if (code < 0x80) return text.push_back(static_cast<char>(code));
  int continuations = 1;
  if (code >= 0x800) ++continuations;
  if (code >= 0x10000) ++continuations;
  text.push_back(static_cast<char>((0xFF80U >> continuations) | (code >> (6 * continuations))));
  for (int i = continuations - 1; i >= 0; --i) text.push_back(static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F)));
}

// Without a mark, UTF-16 shows in the zero bytes of its first two characters.
void Decoder::recognise() {
  const bool two_units = held_.size() >= 4;
  if (held_.starts_with("\xFF\xFE") || (two_units && held_[0] != 0 && held_[1] == 0 && held_[3] == 0)) {
    encoding_ = Encoding::little_endian;
  } else if (held_.starts_with("\xFE\xFF") || (two_units && held_[0] == 0 && held_[1] != 0 && held_[2] == 0)) {
    encoding_ = Encoding::big_endian;
  } else {
    encoding_ = Encoding::bytes;
  }
  for (const std::string_view mark : {"\xFF\xFE", "\xFE\xFF", "\xEF\xBB\xBF"}) {
    if (held_.starts_with(mark)) return static_cast<void>(held_.erase(0, mark.size()));
  }
}

// The readers look at a wide space as a whole, and none is longer than three bytes.
std::string Decoder::take_bytes(bool last) {
  std::size_t end = held_.size();
  for (std::size_t back = 1; !last && back <= std::min<std::size_t>(2, held_.size()); ++back) {
    const char byte = held_[held_.size() - back];
    if ((byte & 0xC0) == 0xC0) end -= back;
    if (!is_continuation(byte)) break;
  }
  std::string taken = std::exchange(held_, held_.substr(end));
  taken.resize(end);
  return taken;
}

std::string Decoder::take_utf16(bool last) {
  const auto unit = [&](std::size_t offset) {
    const std::uint32_t first = static_cast<unsigned char>(held_[offset]);
    const std::uint32_t second = static_cast<unsigned char>(held_[offset + 1]);
    return encoding_ == Encoding::big_endian ? first << 8 | second : second << 8 | first;
  };
  std::string text;
  std::size_t offset = 0;
  for (; offset + 1 < held_.size(); offset += 2) {
    std::uint32_t code = unit(offset);
    const bool starts_pair = (code & 0xFC00) == 0xD800;
    if (starts_pair && offset + 3 < held_.size()) {
      offset += 2;
      code = 0x10000 + ((code & 0x3FF) << 10) + (unit(offset) & 0x3FF);
    } else if (starts_pair && !last) {
      break;
    }
    append_utf8(text, code);
  }
  held_.erase(0, offset);
  return text;
}

void Decoder::decode(std::string_view bytes, bool last, std::string& text) {
  held_ += bytes;
  if (encoding_ == Encoding::undecided && held_.size() < 4 && !last) return;
  if (encoding_ == Encoding::undecided) recognise();
  std::string piece = encoding_ == Encoding::bytes ? take_bytes(last) : take_utf16(last);
  if (after_return_ || piece.find('\r') != std::string::npos) {
    std::size_t kept = 0;
    for (const char c : piece) {
      if (!std::exchange(after_return_, c == '\r') || c != '\n') piece[kept++] = c == '\r' ? '\n' : c;
    }
    piece.resize(kept);
  }
  if (text.empty()) {
    text = std::move(piece);
  } else {
    text += piece;
  }
}

}  // namespace ctlfo::core::logic
