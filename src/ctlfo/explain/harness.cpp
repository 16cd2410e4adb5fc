#include "ctlfo/explain/harness.hpp"

namespace ctlfo::core::ctl {
namespace {

constexpr std::string_view harness_opening =
    R"(/* The inputs of a failing run. Compile this file together with the program, as in
     gcc -fsanitize=address,undefined program.c harness.c && ./a.out
   and with -m32 for the data model ILP32. */
extern int puts(const char*);
extern int fflush(void*);
extern void abort(void);
extern void exit(int);

/* A value, and how many calls in a row return it. After the last, the calls go on returning that. */
struct ctlfo_values {
  unsigned long long value, count;
};

static inline unsigned long long ctlfo_next(struct ctlfo_values** values) {
  if ((*values)->count == 0 && (*values)[1].count != 0) ++*values;
  if ((*values)->count != 0) --(*values)->count;
  return (*values)->value;
}

static inline void ctlfo_fail(void) {
  puts("an assertion has failed");
  fflush(0);
  abort();
}
)";

// In two's complement, which the conversion to the function's type undoes.
std::string as_word(const Integer& value) {
  const Integer half_word = std::int64_t{1} << 32;
  const Integer word = floor_mod(value, half_word * half_word);
  return value < 0 && -value < half_word * half_word ? "-" + (-value).to_string() + "ULL" : word.to_string() + "ULL";
}

std::string input_function(const ExternalFunction& function, const std::vector<Integer>& values) {
  const std::string head = function.result_type + " " + function.name + "() {";
  if (function.result_type == "void") return head + "}\n";
  std::string text = head + "\n  static struct ctlfo_values values[] = {\n";
  for (auto first = values.begin(); first != values.end();) {
    const auto last = std::find_if(first, values.end(), [&](const Integer& value) { return value != *first; });
    text += "      {" + as_word(*first) + ", " + std::to_string(last - first) + "},\n";
    first = last;
  }
  const std::string cast =
      function.result_type == "void*" ? "(void*)(unsigned long)" : "(" + function.result_type + ")";
  return text + "      {0, 0}, {0, 0}};\n  static struct ctlfo_values* next = values;\n  return " + cast +
         "ctlfo_next(&next);\n}\n";
}

}  // namespace

std::string harness_text(const Program& program, const RunInputs& inputs) {
  using Role = ExternalFunction::Role;
  std::string text(harness_opening);
  for (const ExternalFunction& function : program.externals) {
    text += "\n";
    const auto values = inputs.values.find(function.name);
    switch (function.role) {
      case Role::input:
        text += input_function(function, values != inputs.values.end() ? values->second : std::vector<Integer>());
        break;
      case Role::assumption:
        text += "void " + function.name + "(int condition) {\n  if (!condition) exit(0);\n}\n";
        break;
      case Role::assertion:
        text += "void " + function.name + "(int condition) {\n  if (!condition) ctlfo_fail();\n}\n";
        break;
      case Role::error: text += "void " + function.name + "(void) { ctlfo_fail(); }\n"; break;
    }
  }
  return text;
}

}  // namespace ctlfo::core::ctl
