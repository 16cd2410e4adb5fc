// Random C programs with memory, structures, recursion and bits must do in ctlfo what they do under gcc's sanitizers.
#include <gtest/gtest.h>

#include <regex>
#include <sstream>

#include "support/c_programs.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

// Each name that is declared at file scope ends in `$`, for a suffix, so that many programs fit one compilation. All
// arithmetic is unsigned and all indices are reduced, so the only undefined behaviour is that of `risky()`.
class MemoryWriter {
 public:
  explicit MemoryWriter(Tape& tape) : tape_(tape), is_recursive_(tape.one_in(4)), has_bits_(tape.one_in(3)) {}

  // Defines a function `run$`.
  std::string program(bool is_risky) {
    std::string result = text(
        "typedef ", type(), " T$;\n", "struct ", tape_.one_in(5) ? "__attribute__((aligned(16))) " : "", "S$ { ",
        type(), " a; T$ b[3]; unsigned f : 3; ", tape_.pick({"int", "unsigned", "short"}), " g : ", 1 + tape_.below(12),
        "; struct S$* next;\n  union { unsigned w; unsigned char c[4]; short h[2]; } u; };\n");
    result += text(type(), " v$ = ", literal(), "; T$ t$, few$[4] = {", literal(), ", [2] = ", literal(),
                   "}, many$[40] = {[3 ... 5] = 9};\n");
    result += text("struct S$ s$ = {", literal(), ", {1, 2}, 5, .u.w = ", literal(),
                   "}, pair$[2] = {[1].b[2] = 7}, *q$ = &s$, *head$;\n");
    result += "T$ *p$ = few$ + 1, *heap$; char word$[8] = \"ab\"; short grid$[2][3] = {1, 2, 3, 4};\n";
    result += "static unsigned add$(unsigned x, T$* at) { return x + (unsigned)*at; }\n";
    result += text("static unsigned bump$(unsigned x, T$* at) { *at = (T$)x; return ", expression(1), "; }\n");
    result += "unsigned (*act$[2])(unsigned, T$*) = {add$, &bump$};\n";
    result += text("static struct S$ altered$(struct S$ own, unsigned x) { own.f = x; own.b[x % 3] = (T$)",
                   expression(1), "; return own; }\n");
    if (is_recursive_) {
      result += text("static unsigned down$(unsigned n, T$* at) { T$ own = (T$)n; if (n == 0) return ", expression(1),
                     ";\n  ", simple_statement(), " unsigned r = down$(n - 1, ", tape_.pick({"at", "&own"}),
                     "); *at = (T$)(r + 1); return r + (unsigned)own; }\n");
    }
    result += text("static void run$(void) { heap$ = calloc(4, sizeof(T$));", block(2), block(1),
                   is_risky ? risky() : "", "}\n");
    return result;
  }

  // What is compared at the end.
  static std::vector<std::string> observed() {
    return {"v$",         "t$",         "*p$",
            "few$[0]",    "few$[3]",    "many$[4]",
            "many$[39]",  "s$.a",       "s$.b[1]",
            "s$.f",       "s$.g",       "s$.u.w",
            "q$->a",      "q$->u.h[1]", "pair$[1].b[2]",
            "pair$[0].g", "word$[1]",   "grid$[1][0]",
            "heap$[0]",   "heap$[3]",   "(head$ ? head$->b[0] : 1)",
            "(q$ == &s$)"};
  }

 private:
  std::string type() {
    return tape_.pick({"int", "unsigned", "long long", "short", "unsigned char", "char", "unsigned long"});
  }
  std::string literal() {
    return tape_.pick({"0", "1", "2", "7", "100", "-3", "255", "0x1234", "70000", "0x7F00FF01"});
  }
  std::string below(int bound, int depth = 0) { return text("(", expression(depth), ") % ", bound); }

  // Of the type T. Its index is a plain variable, so that the text is finite.
  std::string element() {
    const std::string index = tape_.one_in(2) ? text(tape_.below(40)) : "(unsigned)v$";
    return tape_.pick({std::string("t$"), std::string("*p$"), text("few$[", index, " % 4]"),
                       text("many$[", index, " % 40]"), text("q$->b[", index, " % 3]"), text("heap$[", index, " % 4]"),
                       text("pair$[", index, " % 2].b[1]")});
  }

  std::string lvalue() {
    if (tape_.one_in(2)) return element();
    const std::string index = tape_.one_in(2) ? text(tape_.below(4)) : "(unsigned)t$";
    return tape_.pick({std::string("v$"), std::string("s$.a"), std::string("q$->a"), std::string("q$->f"),
                       std::string("s$.g"), std::string("q$->u.w"), text("s$.u.c[", index, " % 4]"),
                       text("q$->u.h[", index, " % 2]"), text("word$[", index, " % 3]"),
                       text("grid$[", index, " % 2][1]"), text("((unsigned char*)few$)[", index, " % 4]")});
  }

  // Of the type `unsigned`, and without effects.
  std::string expression(int depth) {
    if (depth == 0) return text("(unsigned)", tape_.one_in(4) ? literal() : "(" + lvalue() + ")");
    std::string left = expression(depth - 1);
    switch (tape_.below(has_bits_ ? 8 : 5)) {
      case 0: return text("(", left, tape_.pick({" + ", " - "}), expression(depth - 1), ")");
      case 1:
        return text("(", left, tape_.pick({" < ", " == ", " && ", " || "}), expression(depth - 1),
                    " ? 3u : ", expression(0), ")");
      case 2:
        return tape_.pick({"(head$ && head$->next ? (unsigned)head$->next->a : 4u)", "(unsigned)(p$ == &t$)",
                           "(unsigned)(q$->f - 4 < 0)", "(unsigned)(&many$[9] - (many$ + (unsigned)v$ % 9))",
                           "(unsigned)\"text\"[(unsigned)v$ % 5]"});
      case 3: return text("(", left, tape_.pick({" & 0xF0u", " >> 3", " * 5u", " | 1u"}), ")");
      case 4: return left;
      case 5: return text("(", left, tape_.pick({" & ", " | ", " ^ "}), expression(0), ")");
      case 6: return text("(", left, tape_.pick({" << ", " >> "}), below(32), ")");
      default:
        return text(
            "(", left,
            tape_.one_in(2) ? text(" * (", below(9), ")") : text(tape_.pick({" / ", " % "}), "(1 + ", below(9), ")"),
            ")");
    }
  }

  std::string simple_statement() {
    switch (tape_.below(6)) {
      case 0: return text("p$ = &", element(), ";");
      case 1:
        return text("q$ = ", tape_.pick({"&s$", "pair$ + 1", "&pair$[(unsigned)v$ % 2]", "head$ ? head$ : pair$"}),
                    ";");
      case 2: return text("{ unsigned x = ", expression(1), "; q$->f ", tape_.pick({"+= x;", "++;", "-= 3;"}), " }");
      default: return text("{ unsigned x = ", expression(2), "; ", lvalue(), " = x; }");
    }
  }

  std::string library_statement() {
    return tape_.pick(
        {text("memset(", tape_.pick({"few$", "many$ + 3", "heap$"}), ", ", tape_.pick({"0", "0x81", "v$"}), ", (",
              below(5), ") * sizeof(T$));"),
         text("memset(&pair$[", below(2), "], 0, sizeof(struct S$));"),
         text("memcpy(heap$, few$, ", tape_.pick({"3", "sizeof few$"}), ");"),
         text("memmove(many$ + ", below(4), ", many$ + 2, ", tape_.pick({"4", "1 + (unsigned)t$ % 4"}),
              " * sizeof(char));"),
         text("{ struct S$ copy; memcpy(&copy, q$, ", tape_.pick({"sizeof copy", "sizeof copy"}), "); s$ = copy; }"),
         std::string("{ T$* r; memcpy(&r, &p$, sizeof r); *r = 6; }"),
         text("strcpy(word$, ", tape_.pick({"\"xyz\"", "\"\""}), ");"),
         std::string("v$ = strlen(word$) + (strcmp(word$, \"ab\") > 0) + 2 * (strchr(word$, 'b') != 0);"),
         std::string("strncpy(word$ + 1, \"pqrs\", 3); word$[4] = 0;"),
         std::string("p$ = &t$; heap$ = realloc(heap$, 6 * sizeof(T$));")});
  }

  std::string statement(int depth) {
    switch (tape_.below(depth == 0 ? 11 : 14)) {
      case 0: return library_statement();
      case 1:
        return tape_.pick({"*q$ = pair$[(unsigned)t$ % 2];", "{ struct S$ r = altered$(*q$, v$); s$ = r; }",
                           "t$ = altered$(s$, 2).b[2];", "pair$[0] = (struct S$){.a = 3, .g = -1};"});
      case 2:
        return text("{ struct S$* n = ", tape_.pick({"malloc(sizeof *n)", "calloc(1, sizeof *n)"}),
                    "; *n = *q$; n->next = head$; head$ = n; }");
      case 3:
        return "if (head$) { struct S$* n = head$; q$ = &s$; p$ = &t$; head$ = n->next; s$.next = pair$[0].next = "
               "pair$[1].next = 0; free(n); }";
      case 4: return text("{ unsigned x = ", expression(1), "; x = act$[x % 2](x, &", element(), "); v$ = x; }");
      case 5: return is_recursive_ ? text("{ unsigned x = down$(", below(3), ", &t$); v$ = x; }") : simple_statement();
      case 6:
        return text(
            "{ unsigned n = 1 + ", below(3),
            "; T$ own[n]; for (T$* r = own; r < own + n; r++) *r = (T$)(r - own); v$ = sizeof own + own[n - 1]; }");
      case 11: return text("if (", below(2, 1), ") ", block(depth - 1), " else ", block(depth - 1));
      case 12:
        return text("for (int i = 0; i < 2; i++) { T$ own[3] = {(T$)i}; T$* old = &own[", below(3), "]; ",
                    block(depth - 1), " t$ = *old; }");
      case 13:
        return text("switch (", below(3),
                    ") { T$ own[2]; case 0: own[1] = 4; t$ = own[1]; break; default: ", block(depth - 1), "}");
      default: return simple_statement();
    }
  }

  std::string block(int depth) {
    std::string body = "{";
    for (int count = 1 + tape_.below(3); count > 0; --count) body += "\n" + statement(depth);
    return body + " }";
  }

  // It may be invalid, in a way that the sanitizers are sure to see.
  std::string risky() {
    const std::string sometimes = text("if (", below(2), ") ");
    return tape_.pick({text("{ T$* r = malloc(3 * sizeof(T$)); r[", below(4), "] = 1; free(r); }"),
                       text("{ T$* r = calloc(1, sizeof(T$)); ", sometimes, "free(r); t$ = *r; }"),
                       text("{ char* r = malloc(2); ", sometimes, "free(r); free(r); }"),
                       std::string("t$ = head$->b[0];"),
                       text("{ T$* r = &t$; { T$ own = 1; ", sometimes, "r = &own; } v$ = *r; }")});
  }

  Tape& tape_;
  bool is_recursive_;
  bool has_bits_;
};

constexpr std::string_view memory_headers = "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>\n";

std::string with_suffix(const std::string& program, std::size_t number) {
  static const std::regex marker("\\$");
  return std::regex_replace(program, marker, text("_", number));
}

// Runs each program in a process of its own. It prints a line: the observed values, or nothing if a sanitizer ends it.
std::string compiled_together(const std::vector<std::string>& programs) {
  std::string all = text(memory_headers, "int fork(void), wait(int*);\n");
  std::string main = "int main(void) {\n";
  for (std::size_t i = 0; i < programs.size(); ++i) {
    std::string shown = "if (fork() == 0) { run$(); long long values[] = {";
    for (const std::string& each : MemoryWriter::observed()) shown += each + ", ";
    shown += "}; show(values); } wait(0); puts(\"\"); fflush(0);\n";
    all += with_suffix(programs[i], i);
    main += with_suffix(shown, i);
  }
  return all +
         text("void show(long long* values) { for (int i = 0; i < ", MemoryWriter::observed().size(),
              "; i++) printf(\"%lld \", values[i]); fflush(0); _Exit(0); }\n") +
         main + "}";
}

std::string claim_of(const std::string& values) {
  std::istringstream numbers(values);
  std::string claim = "1";
  for (const std::string& each : MemoryWriter::observed()) {
    std::string number;
    numbers >> number;
    claim += text(" && (long long)", each, " == ", number, "LL");
  }
  return claim;
}

TEST(Differential, CProgramsUseMemoryAsTheCompiledOnesDo) {
  constexpr int batch = 20;
  const Scratch scratch;
  const std::vector<DataModel> models = scratch.data_models();
  int undecided = 0;
  const int batches = for_all(5, [&](Tape& tape) {
    const DataModel model = tape.pick(models);
    std::vector<std::string> programs;
    for (int i = 0; i < batch; ++i) {
      Tape own = tape.stretched(2000);
      programs.push_back(MemoryWriter(own).program(i % 4 == 0));
    }
    const std::optional<std::string> output = scratch.sanitized_output_of(compiled_together(programs), model);
    require(output.has_value(), "cannot run\n", compiled_together(programs));
    std::istringstream lines(*output);
    for (int i = 0; i < batch; ++i) {
      std::string values;
      std::getline(lines, values);
      // Safety is asked of the risky ones. The others are asked to end with gcc's values, or else to avoid them.
      const bool asks_safety = i % 4 == 0;
      const bool is_true = asks_safety ? !values.empty() : i % 2 == 0;
      require(asks_safety || !values.empty(), "undefined behaviour in\n", programs[i]);
      const std::string assertion =
          asks_safety ? "" : text("assert(", is_true ? "" : "!", "(", claim_of(values), "));");
      const std::string program =
          with_suffix(text(memory_headers, programs[i], "int main(void) { run$(); ", assertion, " }"), 0);
      Options options = test_options();
      options.timeout_seconds = 2;
      options.certificate = false;
      options.detail = Detail::none;
      const Result result = verified(
          {.program = {"a.c", program}, .assertions = !asks_safety, .data_model = model, .memory_safety = asks_safety},
          options);
      if (result.answer == Answer::unknown) RecordProperty(text("undecided_", ++undecided), program);
      require(result.answer == Answer::unknown || result.answer == (is_true ? Answer::holds : Answer::fails),
              to_string(result.answer), model == DataModel::ilp32 ? " with ILP32\n" : " with LP64\n", program);
    }
  });
  RecordProperty("undecided", undecided);
  EXPECT_LE(undecided, batches * batch / 5);
}

}  // namespace
}  // namespace ctlfo::testing
