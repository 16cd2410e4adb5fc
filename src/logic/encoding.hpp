// From the bytes that people save to UTF-8 with LF line ends. It reads UTF-8 with or without a byte-order mark, UTF-16
// in either order, and any line ending. Other bytes pass unchanged, so comments may be in any 8-bit encoding.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace ctlfo::core::logic {

// The text is the same however the bytes are cut into pieces.
class Decoder {
 public:
  // Appends to `text` what can be decoded so far. What the next piece might complete is held back, unless `last`.
  void decode(std::string_view bytes, bool last, std::string& text);

 private:
  enum class Encoding { undecided, bytes, little_endian, big_endian };

  void recognise();
  std::string take_bytes(bool last);
  std::string take_utf16(bool last);

  Encoding encoding_ = Encoding::undecided;
  std::string held_;
  bool after_return_ = false;
};

void append_utf8(std::string& text, std::uint32_t code);

inline bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

}  // namespace ctlfo::core::logic
