#include "ctlfo/c/reader.hpp"

#include "ctlfo/c/inlined_size.hpp"
#include "ctlfo/c/lowering.hpp"
#include "ctlfo/c/parser.hpp"
#include "ctlfo/c/preprocessor.hpp"

namespace ctlfo::core::ctl {
namespace {

// What the standard headers would declare. A program may declare any of these names itself.
constexpr std::string_view prelude = R"(
typedef _Bool bool;
typedef signed char int8_t; typedef short int16_t; typedef int int32_t; typedef long int64_t, ssize_t;
typedef unsigned char uint8_t; typedef unsigned short uint16_t; typedef unsigned uint32_t;
typedef unsigned long uint64_t, size_t;
enum { false, true, NULL = 0, EXIT_SUCCESS = 0, EXIT_FAILURE = 1, CHAR_BIT = 8, CHAR_MIN = -128, CHAR_MAX = 127,
       UCHAR_MAX = 255, SHRT_MIN = -32768, SHRT_MAX = 32767, USHRT_MAX = 65535, INT_MIN = -2147483648,
       INT_MAX = 2147483647, LONG_MIN = -9223372036854775808, LONG_MAX = 9223372036854775807 };
#define UINT_MAX 4294967295u
#define ULONG_MAX 18446744073709551615ul
#define __FILE__ ""
#define __func__ ""
#define __PRETTY_FUNCTION__ ""
)";

}  // namespace

Program read_c(Context& context, const Source& source, const std::vector<std::string>& macros) {
  std::string definitions;
  for (std::string macro : macros) {
    std::replace(macro.begin(), macro.end(), '\n', ' ');
    const std::size_t equals = macro.find('=');
    definitions += "#define " + (equals == std::string::npos ? macro + " 1" : macro.replace(equals, 1, " ")) + "\n";
  }
  const Source standard("<standard headers>", prelude);
  const Source command_line("<command line>", definitions);
  const c::Tokens tokens = c::preprocess(context.store, std::array{&standard, &command_line, &source});
  const c::Unit unit = c::parse_unit(context.store, tokens);
  c::check_inlined_size(unit);
  Program program = c::Lowering(context.store, unit).run();
  program.file = source.name().substr(source.name().rfind('/') + 1);
  return program;
}

}  // namespace ctlfo::core::ctl
