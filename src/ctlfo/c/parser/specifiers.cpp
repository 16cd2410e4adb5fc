// Declaration specifiers (C11 6.7.1 to 6.7.5): the words before a declarator, with structures, unions and enumerations.
#include "ctlfo/c/parser/keywords.hpp"
#include "ctlfo/c/parser/parser.hpp"

namespace ctlfo::core::ctl::c {

bool Parser::starts_type(std::size_t ahead) const {
  const Token& token = peek(ahead);
  if (token.kind != TokenKind::name) return false;
  if (const Meaning* meaning = lookup(token.text)) return std::holds_alternative<const Type*>(*meaning);
  return is_specifier(keyword_of(token));
}

// The type that words such as `unsigned long int` name. No word at all is `int`.
const Type* Parser::named_type(const std::vector<const Token*>& words) {
  const auto count = [&](std::string_view text) {
    return std::ranges::count_if(words, [&](const Token* word) { return word->is(text); });
  };
  if (count("_Complex") + count("__complex__") > 0) return types_.opaque("complex numbers are");
  if (count("void") > 0) return types_.none();
  if (count("float") > 0) return types_.floating("float");
  if (count("double") > 0) return types_.floating(count("long") > 0 ? "long double" : "double");
  const bool is_unsigned = count("unsigned") > 0;
  Rank rank = Rank::plain_int;
  if (count("_Bool") > 0) rank = Rank::boolean;
  if (count("char") > 0) rank = words.size() == 1 ? Rank::plain_char : Rank::character;
  if (count("short") > 0) rank = Rank::short_int;
  if (count("long") > 0) rank = count("long") == 1 ? Rank::long_int : Rank::long_long;
  if (count("__int128") > 0) rank = Rank::int128;
  return types_.integer(rank, is_unsigned);
}

// What stands in the parentheses of `typeof` or `_Atomic`.
const Type* Parser::type_of_operand() {
  expect("(");
  const Type* const type = starts_type() ? type_name() : expression()->type;
  expect(")");
  return type;
}

Parser::Specifiers Parser::specifiers() {
  const Nesting nesting = nested();
  Specifiers result;
  std::vector<const Token*> words;
  bool is_inferred = false;
  bool is_const = false;
  bool is_volatile = false;
  while (starts_type()) {
    const Keyword keyword = lookup(peek().text) != nullptr ? Keyword::none : keyword_of(peek());
    // Once there is a type, a name that is also a type's is the one being declared.
    if (keyword == Keyword::none && (result.type != nullptr || !words.empty() || is_inferred)) break;
    if (keyword == Keyword::attribute) {
      read_attributes(result.attributes);
      continue;
    }
    const Token& word = take();
    switch (keyword) {
      case Keyword::none: result.type = std::get<const Type*>(*lookup(word.text)); break;
      case Keyword::type_word: words.push_back(&word); break;
      case Keyword::tag: result.type = word.is("enum") ? enumeration(word) : record(word); break;
      case Keyword::type_of: result.type = type_of_operand(); break;
      case Keyword::atomic: result.type = peek().is("(") ? type_of_operand() : result.type; break;
      case Keyword::alignment: alignment_specifier(result.attributes); break;
      case Keyword::constant: is_const = true; break;
      case Keyword::changing: is_volatile = true; break;
      default: break;
    }
    is_inferred = is_inferred || word.is("__auto_type");
    result.is_typedef = result.is_typedef || word.is("typedef");
    result.is_static = result.is_static || word.is("static");
    result.is_extern = result.is_extern || word.is("extern");
    result.attributes.never_returns = result.attributes.never_returns || word.is("_Noreturn");
  }
  if (is_inferred) return result;
  if (result.type != nullptr && !words.empty()) {
    words[0]->place.fail(in_quotes(words[0]->text) + " cannot be added to this type");
  }
  if (result.type == nullptr) result.type = named_type(words);
  result.type =
      types_.qualified(result.type, is_const || result.type->is_const, is_volatile || result.type->is_volatile);
  return result;
}

// Reads up to the brace, if there is one. A definition, or a tag that stands alone, belongs to the current scope.
Tag* Parser::tag(const Token& keyword, Attributes& attributes) {
  read_attributes(attributes);
  if (peek().is("{")) return types_.add_tag(keyword.text);
  const Token& title = name("a tag or '{'");
  const bool is_own = peek().is("{") || peek().is(";");
  Tag* found = nullptr;
  for (auto scope = scopes_.rbegin(); found == nullptr && !is_own && scope != scopes_.rend(); ++scope) {
    if (const auto entry = scope->tags.find(title.text); entry != scope->tags.end()) found = entry->second;
  }
  if (found == nullptr) {
    Tag*& own = scope_for(title).tags[title.text];
    if (own == nullptr) own = types_.add_tag(keyword.text);
    found = own;
  }
  if (found->keyword != keyword.text) title.place.fail(in_quotes(title.text) + " is a tag of another kind");
  if (found->is_complete && peek().is("{")) title.place.fail(in_quotes(title.text) + " is already defined");
  return found;
}

void Parser::members(Tag& record) {
  if (accept(";")) return;
  if (peek().is("_Static_assert")) return static_assertion();
  if (!starts_type()) fail_expecting("the type of a member");
  const bool has_no_tag = peek(1).is("{") || (peek().is("__extension__") && peek(2).is("{"));
  const Specifiers common = specifiers();
  if (accept(";")) {
    if (has_no_tag && common.type != nullptr && common.type->is(TypeKind::record)) {
      record.members.push_back({{}, common.type});
    }
    return;
  }
  do {
    Declarator declared = declarator(common);
    Member member{declared.name != nullptr ? declared.name->text : "", declared.type};
    if (const Token& colon = peek(); accept(":")) {
      const Integer width = constant();
      const bool fits = declared.type->is(TypeKind::integer) && width >= 0 && width <= declared.type->integer.bits;
      if (!fits) colon.place.fail("this bit-field does not fit its type");
      member.width = static_cast<std::uint64_t>(width.small());
    } else if (declared.name == nullptr) {
      fail_expecting("the name of a member");
    }
    read_attributes(declared.attributes);
    member.aligned_to = declared.attributes.aligned_to;
    member.is_packed = declared.attributes.is_packed;
    record.members.push_back(member);
  } while (accept(","));
  if (!peek().is("}")) expect(";");
}

const Type* Parser::record(const Token& keyword) {
  Attributes attributes;
  Tag& defined = *tag(keyword, attributes);
  if (!accept("{")) return defined.type;
  while (!accept("}")) members(defined);
  if (defined.is_complete) keyword.place.fail("this type is defined inside itself");
  const auto later_packing = input_.packing.lower_bound(next_);
  const std::uint64_t packing = later_packing == input_.packing.begin() ? 0 : std::prev(later_packing)->second;
  read_attributes(attributes);
  for (Member& member : defined.members) member.is_packed = member.is_packed || attributes.is_packed;
  lay_out(defined, packing, attributes.aligned_to);
  return defined.type;
}

// gcc takes the smallest type that will do, from `int` up unless the enumeration is packed, and unsigned if it can be.
const Type* Parser::underlying_type(Tag& enumeration, const Integer& least, const Integer& greatest, bool is_packed) {
  const Type* type = nullptr;
  for (int bits = is_packed ? 8 : 32; bits <= 128; bits *= 2) {
    type = types_.integer_of_width(bits, least >= 0);
    if (type->integer.holds(least) && type->integer.holds(greatest)) break;
  }
  if (types_.model() != DataModel::unbounded || type->rank < Rank::plain_int) return type;
  enumeration.is_unsigned_in_gcc = type->integer.is_unsigned;
  return types_.integer(type->rank);
}

const Type* Parser::enumeration(const Token& keyword) {
  Attributes attributes;
  Tag& defined = *tag(keyword, attributes);
  if (!accept("{")) return defined.type;
  Integer least = 0;
  Integer greatest = 0;
  std::vector<std::pair<const Token*, Integer>> beyond_int;
  for (Integer value = 0; !accept("}"); value += 1) {
    const Token& title = name("an enumerator");
    Attributes ignored;
    read_attributes(ignored);
    const Type* type = types_.plain_int();
    if (accept("=")) {
      const Node given = constant_expression();
      value = given->value;
      if (title.place.is_built_in()) type = given->type;
    }
    if (!title.place.is_built_in() && !type->integer.holds(value)) {
      type = types_.integer(Rank::int128);
      beyond_int.emplace_back(&title, value);
    }
    declare(title, Enumerator{value, type});
    if (!title.place.is_in_system_header()) unit_.enumerators.emplace(title.text, value);
    least = std::min(least, value);
    greatest = std::max(greatest, value);
    if (!peek().is("}")) expect(",");
  }
  read_attributes(attributes);
  types_.complete_enumeration(defined, underlying_type(defined, least, greatest, attributes.is_packed));
  // An enumerator is an `int` if it fits one, and otherwise has the type of its enumeration.
  for (const auto& [title, value] : beyond_int) declare(*title, Enumerator{value, defined.type});
  return defined.type;
}

}  // namespace ctlfo::core::ctl::c
