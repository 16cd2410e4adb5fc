// gcc's attributes. Those that change what a program means are obeyed, or recorded as obstacles. The others are
// skipped.
#include "ctlfo/c/parser/keywords.hpp"
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl::c {
namespace {

std::string_view without_underscores(std::string_view word) {
  const bool is_wrapped = word.size() > 4 && word.starts_with("__") && word.ends_with("__");
  return is_wrapped ? word.substr(2, word.size() - 4) : word;
}

// 0 for a mode that is not an integer's.
int bits_of_mode(std::string_view mode, int word_bits) {
  if (mode == "word" || mode == "pointer") return word_bits;
  if (mode == "byte") return 8;
  const std::array<std::string_view, 5> modes{"QI", "HI", "SI", "DI", "TI"};
  const auto* const found = std::ranges::find(modes, mode);
  return found == modes.end() ? 0 : 8 << (found - modes.begin());
}

}  // namespace

std::uint64_t Parser::alignment_of_constant() {
  const Place place = peek().place;
  const Integer bytes = constant();
  if (bytes < 0 || bytes > 1 << 28 || std::popcount(static_cast<std::uint64_t>(bytes.small())) > 1) {
    place.fail("an alignment must be a power of two");
  }
  return static_cast<std::uint64_t>(bytes.small());
}

// The parentheses of `_Alignas` or `aligned`.
void Parser::alignment_specifier(Attributes& attributes) {
  expect("(");
  const std::uint64_t bytes = starts_type() ? alignment_of(type_name()) : alignment_of_constant();
  attributes.aligned_to = std::max(attributes.aligned_to, bytes);
  expect(")");
}

void Parser::attribute(Attributes& attributes) {
  constexpr std::uint64_t largest_alignment = 16;
  const Token& title = name("the name of an attribute");
  const std::string_view word = without_underscores(title.text);
  if (word == "aligned" && peek().is("(")) return alignment_specifier(attributes);
  const std::size_t first = next_;
  if (peek().is("(")) skip_parentheses();
  const auto mentions = [&](std::string_view part) {
    return any_of(std::span(tokens_).subspan(first, next_ - first),
                  [&](const Token& token) { return token.text.find(part) != std::string_view::npos; });
  };
  const auto obstacle = [&] { return Obstacle{title.place, "the attribute " + in_quotes(word) + " is"}; };

  if (word == "aligned") attributes.aligned_to = std::max(attributes.aligned_to, largest_alignment);
  if (word == "packed") attributes.is_packed = true;
  if (word == "noreturn") attributes.never_returns = true;
  if (word == "mode" && next_ > first) {
    attributes.mode_bits = bits_of_mode(without_underscores(tokens_[first + 1].text), types_.word_bits());
  }
  if (word == "vector_size" || (word == "mode" && attributes.mode_bits == 0)) attributes.opaque_as = "vector types are";
  // These promise that equal arguments give equal results.
  if (word == "const" || word == "pure") attributes.obstacle_without_body = obstacle();
  const bool changes_overflow = word == "optimize" && mentions("rapv");
  if (changes_overflow || is_among(word, {"cleanup", "ifunc", "noinit", "persistent", "naked", "returns_twice", "copy",
                                          "alias", "weakref"})) {
    attributes.obstacle = obstacle();
  }
  // These run code that `main` does not call.
  const bool is_start_up_section = word == "section" && (mentions("init") || mentions("fini") || mentions("tors"));
  if (is_start_up_section || is_among(word, {"constructor", "destructor", "ms_struct"})) unit_.obstacle = obstacle();
}

void Parser::read_attributes(Attributes& attributes) {
  while (keyword_of(peek()) == Keyword::attribute) {
    take();
    expect("(");
    expect("(");
    while (!accept(")")) {
      if (!accept(",")) attribute(attributes);
    }
    expect(")");
  }
}

const Type* Parser::with_attributes(const Type* type, const Attributes& attributes) {
  if (!type->is_arithmetic()) return type;
  if (!attributes.opaque_as.empty()) return types_.opaque(attributes.opaque_as);
  if (attributes.mode_bits == 0) return type;
  const Type* const resized = types_.integer_of_width(attributes.mode_bits, type->integer.is_unsigned);
  return types_.qualified(resized, type->is_const, type->is_volatile);
}

}  // namespace ctlfo::core::ctl::c
