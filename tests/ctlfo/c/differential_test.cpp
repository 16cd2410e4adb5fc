// Random C programs must compute in ctlfo what they compute when gcc compiles them.
#include <gtest/gtest.h>

#include "support/c_programs.hpp"
#include "support/tape.hpp"

namespace ctlfo::testing {
namespace {

// The programs are free of undefined behaviour by construction: a statement has at most one effect between sequence
// points, and an operand of signed arithmetic is first reduced to a small remainder, which keeps its type.
class CWriter {
 public:
  static constexpr int variables = 4;

  explicit CWriter(Tape& tape) : tape_(tape) {}

  // Defines the globals v0, v1, ... and a function `run` that changes them.
  std::string program() {
    std::string result =
        "#include <limits.h>\n#include <stdint.h>\n#include <stdlib.h>\n"
        "enum natural { zero, large = 100000 }; enum whole { minus = -3, plus = 3 }; enum wide { huge = 0x80000000 };\n"
        "#define SAME(e) e\n#define FIRST(a, ...) (a)\n#define LAST(rest...) (0, ## rest)\n#define JOIN(a, b) a ## b\n"
        "#define LENGTH(e) sizeof #e\n#define SPELT(e) LENGTH(e)\n";
    result += text("#if ", condition(2), "\n#define PICKED ", literal(), "\n#elif ", condition(1), "\n#define PICKED ",
                   literal(), "\n#else\n#define PICKED 5\n#endif\n");
    result += structure();
    for (int i = 0; i < variables; ++i) result += text(type(), " v", i, " = ", literal(), ";\n");
    result += "int own = 4;\n#define own (own + 1)\n";
    result += text("static ", type(), " twist(", type(), " v0, ", type(), " v1) { if (", expression(1),
                   ") return v1; return ", expression(1), "; }\n");
    return result + "static void run(void) " + block(2) + "\n";
  }

 private:
  std::string type() {
    return tape_.pick({"int", "unsigned", "long", "unsigned long", "long long", "unsigned long long", "short",
                       "unsigned short", "char", "signed char", "unsigned char", "_Bool", "enum natural", "enum whole",
                       "enum wide", "size_t", "int16_t", "uint64_t", "int_fast32_t"});
  }
  std::string wrapping_type() { return tape_.pick({"(unsigned)", "(unsigned long)", "(unsigned long long)"}); }
  std::string variable() { return text("v", tape_.below(variables)); }

  // Not 0, and not -1 in any type.
  std::string number() {
    const std::string digits = tape_.pick({"2",
                                           "3",
                                           "7",
                                           "010",
                                           "100",
                                           "128",
                                           "255",
                                           "0x100",
                                           "32767",
                                           "0x8000",
                                           "65536",
                                           "2147483647",
                                           "2147483648",
                                           "0x7FFFFFFF",
                                           "0x80000000",
                                           "4294967295",
                                           "0xFFFFFFFF",
                                           "037777777777",
                                           "4294967296",
                                           "0x100000001",
                                           "9223372036854775807",
                                           "0x8000000000000000",
                                           "0xFFFFFFFFFFFFFFFF",
                                           "0b101"});
    return digits + tape_.pick({"", "", "", "u", "l", "UL", "ll", "uLL"});
  }

  std::string literal() {
    if (!tape_.one_in(3)) return number();
    return tape_.pick({"0", "1", "(-1)", "(-5)", "(-129)", "'a'", "'\\377'", "'\\x80'", "INT_MIN", "INT_MAX",
                       "UINT_MAX", "LONG_MAX", "LLONG_MIN", "SIZE_MAX", "CHAR_MIN", "UINT32_C(9)"});
  }

  // For #if, where all operands have 64 bits.
  std::string condition(int depth) {
    if (depth == 0) {
      return tape_.one_in(5)
                 ? tape_.pick({"defined(SAME)", "defined NOTHING", "NOTHING", "__SIZEOF_LONG__", "__STDC__"})
                 : literal();
    }
    const std::string left = condition(depth - 1);
    switch (tape_.below(5)) {
      case 0: return text("(", left, " % 1000", tape_.pick({" + ", " - ", " * "}), condition(depth - 1), " % 1000)");
      case 1: return text("(", left, tape_.pick({" / ", " % ", " & ", " | ", " ^ "}), number(), ")");
      case 2:
        return text("(", left, tape_.pick({" + 1u", " * 4294967296u", " >> 31", " ? -1 : 0u"}),
                    tape_.pick({" > 0)", " > 4294967295)"}));
      default: return text("(", tape_.pick({"", "!", "~"}), left, comparison(), condition(depth - 1), ")");
    }
  }

  std::string comparison() { return tape_.pick({" < ", " > ", " <= ", " >= ", " == ", " != ", " && ", " || "}); }

  std::string structure() {
    std::string members;
    for (int i = 0, count = 1 + tape_.below(5); i < count; ++i) {
      const std::string name = text(" m", i);
      if (tape_.one_in(3)) {
        members += tape_.pick({"int", "unsigned char", "long long", "short"}) +
                   (tape_.one_in(4) ? " : 0; " : text(name, " : ", 1 + tape_.below(8), "; "));
      } else {
        members += (tape_.one_in(4) ? tape_.pick({"double", "void *", "long double"}) : type()) + name +
                   tape_.pick({"", "", "[3]"}) + "; ";
      }
    }
    return text("typedef ", tape_.pick({"struct", "struct", "union", "struct __attribute__((packed))"}), " { ", members,
                "char last; } record;\n");
  }

  std::string leaf() {
    if (!tape_.one_in(3)) return tape_.one_in(3) ? literal() : variable();
    return tape_.pick({"PICKED", "own", "SAME(own)", "large", "minus", "huge", "sizeof(record)", "sizeof(long)",
                       "JOIN(v, 1)", "JOIN(0x, 80000000)", "LAST()", "LAST(v2)", "SPELT(own)"});
  }

  std::string small(int depth) { return expression(depth) + " % 1000"; }

  std::string expression(int depth) {
    if (depth == 0 || tape_.below(6) == 0) return leaf();
    const int inner = depth - 1;
    switch (tape_.below(11)) {
      case 0: return text("(", small(inner), tape_.pick({" + ", " - "}), small(inner), ")");
      case 1: return text("(", expression(inner), tape_.pick({" / ", " % ", " & ", " | ", " ^ "}), number(), ")");
      case 2: return text("((", type(), ")", expression(inner), ")");
      case 3: return text("(", expression(inner), " ? ", expression(0), " : ", expression(inner), ")");
      case 4: return text("(", tape_.pick({"!", "~", "+"}), expression(inner), ")");
      case 5: return text("(", tape_.pick({"-", "-3 * ", "abs", "labs"}), "(", small(inner), "))");
      case 6: {
        const std::string cast = wrapping_type();
        return text("(", cast, expression(inner),
                    tape_.one_in(2) ? tape_.pick({" + ", " - "}) + cast + expression(inner)
                                    : tape_.pick({" << 1", " << 31", " * 65537"}),
                    ")");
      }
      case 7: return text("(", expression(inner), tape_.pick({" >> 1", " >> 7", " >> 31"}), ")");
      case 8: return text(tape_.pick({"SAME(", "FIRST(", "sizeof("}), expression(inner), ")");
      default: return text("(", expression(inner), comparison(), expression(inner), ")");
    }
  }

  std::string statement(int depth) {
    const std::string target = variable();
    const std::string value = expression(2);
    switch (tape_.below(depth == 0 ? 6 : 11)) {
      case 0:
      case 1: return text(target, " = ", value, ";");
      case 2: return text(target, " %= 1000; ", target, tape_.pick({" += ", " -= "}), value, " % 1000;");
      case 3:
        return text(target, " %= 1000; ", value, tape_.pick({" && ", " || ", " ? 0 : ", ", "}), target,
                    tape_.pick({"++;", "--;"}));
      case 4: return text(target, " = twist(", value, ", ", expression(0), ");");
      case 5: return text(target, " = ({ ", type(), " t = ", value, "; t; });");
      case 6: return text("if (", value, ") ", block(depth - 1), " else ", block(depth - 1));
      case 7:
        return text("for (int i = 0; i < 2; i++) { if (", value, tape_.pick({") continue; ", ") break; "}),
                    block(depth - 1), "}");
      case 8: return text("{ int n = 2; do { ", type(), " ", target, " = n; ", block(depth - 1), "} while (--n); }");
      case 9:
        return text("switch (", value, " % 3) { case 0: ", statement(0), " default: ", statement(0),
                    " break; case -1: case 1: ", block(depth - 1), "}");
      default: {
        const std::string label = text("skip", ++labels_);
        return text("if (", value, ") goto ", label, "; ", statement(0), label, ": ;");
      }
    }
  }

  std::string block(int depth) {
    std::string body = "{";
    for (int count = 1 + tape_.below(3); count > 0; --count) body += "\n" + statement(depth);
    return body + " }";
  }

  Tape& tape_;
  int labels_ = 0;
};

// A `main` that prints, as a condition, what the globals are at the end.
std::string printing_main() {
  std::string body = "#include <stdio.h>\nint main(void) { run(); printf(\"true\");";
  for (int i = 0; i < CWriter::variables; ++i) {
    body += text("printf(v", i, " < 0 ? \" && g", i, " = %lld\" : \" && g", i, " = %llu\", (long long)v", i, ");");
  }
  return body + "}";
}

// Locals may shadow the globals, so the property speaks of copies.
std::string copying_main() {
  std::string body = "int main(void) { run();";
  for (int i = 0; i < CWriter::variables; ++i) body += text(" typeof(v", i, ") g", i, " = v", i, ";");
  return body + " }";
}

TEST(Differential, CProgramsComputeWhatTheCompiledOnesDo) {
  const Scratch scratch;
  const std::vector<DataModel> models = scratch.data_models();
  int undecided = 0;
  const int cases = for_all(100, [&](Tape& tape) {
    const DataModel model = tape.pick(models);
    const std::string program = CWriter(tape).program();
    const std::optional<std::string> values = scratch.output_of(program + printing_main(), model);
    require(values.has_value(), "cannot run\n", program);
    // Sometimes the claim is negated, which a reader that lost the program's one path would also call true.
    const bool is_right = !tape.one_in(4);
    const std::string property = text("AF(terminated && ", is_right ? "" : "!", "(", *values, "))");
    Options options = test_options();
    options.timeout_seconds = 20;
    const Result result =
        verified({.program = {"a.c", program + copying_main()}, .property = property, .data_model = model}, options);
    if (result.answer == Answer::unknown) {
      RecordProperty(text("undecided_", ++undecided), program);
      return;
    }
    require(result.answer == (is_right ? Answer::holds : Answer::fails), to_string(result.answer), " for ", property,
            model == DataModel::ilp32 ? " with ILP32 " : " with LP64 ", result.reason, "\n", program);
  });
  // Loops over wrapping arithmetic may outlast the time limit, but only rarely.
  RecordProperty("undecided", undecided);
  EXPECT_LE(undecided, cases / 50);
}

}  // namespace
}  // namespace ctlfo::testing
