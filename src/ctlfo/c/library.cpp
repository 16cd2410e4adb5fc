#include "ctlfo/c/library.hpp"

namespace ctlfo::core::ctl::c {
namespace {

struct CharacterClass {
  std::string_view test;
  int bit;
  std::string_view ranges;  // the first and the last character of each
};

constexpr std::array<CharacterClass, 12> character_classes{{
    {"isblank", 0x1, "\t\t  "},
    {"iscntrl", 0x2, {"\0\x1F\x7F\x7F", 4}},
    {"ispunct", 0x4, "!/:@[`{~"},
    {"isalnum", 0x8, "09AZaz"},
    {"isupper", 0x100, "AZ"},
    {"islower", 0x200, "az"},
    {"isalpha", 0x400, "AZaz"},
    {"isdigit", 0x800, "09"},
    {"isxdigit", 0x1000, "09AFaf"},
    {"isspace", 0x2000, "\t\r  "},
    {"isprint", 0x4000, " ~"},
    {"isgraph", 0x8000, "!~"},
}};

// A program may declare these itself, and they still do what the standards say. So they must not pass for its inputs.
constexpr std::string_view unsupported_functions =
    " aligned_alloc atexit at_quick_exit getenv system bsearch qsort div ldiv lldiv imaxdiv atof atoi atol atoll strtod"
    " strtof strtold strtol strtoll strtoul strtoull strtoimax strtoumax mblen mbtowc wctomb mbstowcs wcstombs strcoll"
    " strxfrm strtok strerror strcasecmp strncasecmp bcopy bcmp ffs remove rename tmpfile tmpnam fclose fopen freopen"
    " setbuf setvbuf"
    " fscanf sscanf sprintf snprintf vfprintf vfscanf vprintf vscanf vsnprintf vsprintf vsscanf fgets gets getline"
    " ungetc fread fwrite fgetpos fseek fsetpos ftell rewind clearerr feof ferror difftime mktime timespec_get asctime"
    " ctime gmtime localtime strftime setjmp _setjmp longjmp signal raise setlocale localeconv fork vfork execl execv"
    " execve execvp kill alarm pause getpid getppid htonl htons ntohl ntohs rand_r drand48 lrand48 ";
// Each also with the suffix `f` or `l`.
constexpr std::string_view mathematical_functions =
    " acos asin atan atan2 cos sin tan acosh asinh atanh cosh sinh tanh exp exp2 expm1 frexp ilogb ldexp log log10 "
    "log1p"
    " log2 logb modf scalbn scalbln cbrt fabs hypot pow sqrt erf erfc lgamma tgamma ceil floor nearbyint rint lrint "
    "llrint"
    " round lround llround trunc fmod remainder remquo copysign nan nextafter nexttoward fdim fmax fmin fma fpclassify"
    " isfinite isinf isnan isnormal signbit ";

constexpr std::string_view functions_giving_pointers =
    " malloc calloc realloc alloca memcpy memmove memset memchr strcpy strncpy strcat strncat strchr strrchr strstr"
    " strpbrk strdup strndup ";
constexpr std::string_view functions_giving_sizes = " strlen strnlen strspn strcspn ";
constexpr std::string_view other_functions_on_memory = " free bzero strcmp strncmp memcmp ";

bool works_on_memory(std::string_view name) {
  return is_listed(name, functions_giving_pointers) || is_listed(name, functions_giving_sizes) ||
         is_listed(name, other_functions_on_memory);
}

bool is_unsupported(std::string_view name) {
  for (const std::string_view prefix : {"__builtin_", "__sync_", "__atomic_", "pthread_", "thrd_", "mtx_"}) {
    if (name.starts_with(prefix)) return true;
  }
  const bool has_suffix = name.ends_with('f') || name.ends_with('l');
  return is_listed(name, unsupported_functions) || is_listed(name, mathematical_functions) ||
         (has_suffix && is_listed(name.substr(0, name.size() - 1), mathematical_functions));
}

// "uint" for `__VERIFIER_nondet_uint` and `nondet_uint`; empty for other names.
std::string_view input_kind(std::string_view name) {
  for (const std::string_view prefix : {"__VERIFIER_nondet_", "nondet_"}) {
    if (name.starts_with(prefix)) return name.substr(prefix.size());
  }
  return {};
}

Formula is_between(Store& store, const Linear& character, char first, char last) {
  return store.both(store.less_equal(int{first}, character), store.less_equal(character, int{last}));
}

}  // namespace

std::string_view plain_name(std::string_view function) {
  constexpr std::string_view prefix = "__builtin_";
  const bool is_alias = function.starts_with(prefix) && works_on_memory(function.substr(prefix.size()));
  return is_alias ? function.substr(prefix.size()) : function;
}

Behaviour behaviour_of(std::string_view function) {
  function = plain_name(function);
  static constexpr std::array<std::pair<Behaviour, std::string_view>, 18> names{{
      {Behaviour::assertion, " assert __VERIFIER_assert "},
      {Behaviour::assumption, " assume __VERIFIER_assume "},
      {Behaviour::error, " reach_error __VERIFIER_error __assert_fail __assert __assert_perror_fail "},
      {Behaviour::stop, " exit _exit _Exit quick_exit abort __builtin_abort __builtin_trap "},
      {Behaviour::output, " printf fprintf puts fputs putchar putc fputc perror fflush srand srandom "},
      {Behaviour::success, " sleep usleep "},
      {Behaviour::scan, " scanf "},
      {Behaviour::allocation, " malloc calloc realloc alloca "},
      {Behaviour::release, " free "},
      {Behaviour::copy, " memcpy memmove "},
      {Behaviour::fill, " memset bzero "},
      {Behaviour::input, " nondet "},
      {Behaviour::natural_input, " rand random time clock "},
      {Behaviour::character_input, " getchar getc fgetc "},
      {Behaviour::absolute_value, " abs labs llabs imaxabs __builtin_abs __builtin_labs __builtin_llabs "},
      {Behaviour::first_argument, " __builtin_expect "},
      {Behaviour::character_mapping, " toupper tolower toascii isascii "},
      {Behaviour::table_address, " __errno_location __ctype_b_loc "},
  }};
  for (const auto& [behaviour, list] : names) {
    if (is_listed(function, list)) return behaviour;
  }
  if (works_on_memory(function)) return Behaviour::string;
  if (class_mask(function) != 0) return Behaviour::character_test;
  if (!input_kind(function).empty()) return Behaviour::input;
  return is_unsupported(function) ? Behaviour::unsupported : Behaviour::none;
}

const Type* input_type(std::string_view function, Types& types) {
  std::string_view kind = input_kind(function);
  if (is_among(kind, {"bool", "_Bool"})) return types.integer(Rank::boolean);
  if (is_among(kind, {"float", "double"})) return types.floating(kind);
  if (is_among(kind, {"pointer", "pchar", "charp"})) return types.pointer_to(types.none());
  if (kind == "size_t") return types.size_type();
  if (kind == "unsigned") kind = "uint";
  const bool is_unsigned = kind.starts_with('u');
  if (is_unsigned) kind.remove_prefix(1);
  static constexpr std::array<std::pair<std::string_view, Rank>, 6> ranks{{{"char", Rank::character},
                                                                           {"short", Rank::short_int},
                                                                           {"int", Rank::plain_int},
                                                                           {"long", Rank::long_int},
                                                                           {"longlong", Rank::long_long},
                                                                           {"int128", Rank::int128}}};
  for (const auto& [word, rank] : ranks) {
    if (kind == word) return types.integer(rank, is_unsigned);
  }
  return nullptr;
}

const Type* implicit_result(std::string_view function, Types& types) {
  if (const Type* type = input_type(function, types)) return type;
  if (is_listed(plain_name(function), functions_giving_pointers)) return types.pointer_to(types.none());
  if (is_listed(plain_name(function), functions_giving_sizes)) return types.size_type();
  if (is_listed(function, " labs __builtin_labs __builtin_expect ")) return types.integer(Rank::long_int);
  if (is_listed(function, " llabs __builtin_llabs imaxabs ")) return types.integer(Rank::long_long);
  return types.plain_int();
}

int class_mask(std::string_view function) {
  const auto* const found = std::ranges::find(character_classes, function, &CharacterClass::test);
  return found == character_classes.end() ? 0 : found->bit;
}

Term classes_of(Store& store, const Linear& character, std::int64_t mask) {
  Linear bits;
  for (const auto& [test, bit, ranges] : character_classes) {
    if ((mask & bit) == 0) continue;
    Terms cases;
    for (std::size_t i = 0; i < ranges.size(); i += 2) {
      cases.push_back(is_between(store, character, ranges[i], ranges[i + 1]));
    }
    bits += store.linear(store.choice(store.any(cases), store.sum(bit), store.sum(0)));
  }
  return store.sum(bits);
}

Term mapped_character(Store& store, std::string_view function, const Linear& character) {
  if (function == "isascii") return is_between(store, character, '\0', '\x7F');
  if (function == "toascii") return store.sum(character - store.linear(store.floor(character / 128)) * 128);
  const bool raises = function == "toupper";
  const Formula changes = raises ? is_between(store, character, 'a', 'z') : is_between(store, character, 'A', 'Z');
  return store.choice(changes, store.sum(character + (raises ? 'A' - 'a' : 'a' - 'A')), store.sum(character));
}

}  // namespace ctlfo::core::ctl::c
