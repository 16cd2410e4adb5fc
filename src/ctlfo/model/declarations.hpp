// The names that a model declares: variables, arrays of them, constants and enumerators.
#pragma once

#include "ctlfo/model/control_expansion.hpp"

namespace ctlfo::core::ctl {

class Declarations {
 public:
  Declarations(Store& store, Scanner& in, PropertyGraph& graph, Program& program, RelationalModel& model)
      : store_(store), in_(in), graph_(graph), program_(program), model_(model) {}

  // Allows what format 2 adds. Each of `overrides` is NAME=NUMBER, and replaces the value of that constant.
  void start_format_2(const std::vector<std::string>& overrides);
  // After `var`, and after `const`.
  void read_variables() { read(false); }
  void read_constants() { read(true); }
  // Reads a name that nothing has yet.
  std::string new_name(std::string_view what);
  // Fails if an override was for no constant.
  void finish() const;

 private:
  struct Type {
    std::optional<Range> range;
    std::vector<std::string> value_names;
    bool is_boolean = false;
    Sort sort = Sort::integer;
  };

  PropertyParser parser() { return {in_, store_, graph_, program_, PropertyParser::Temporal::forbidden}; }
  void read(bool is_constant);
  void read_value_of(const std::string& name);
  std::vector<std::string> read_elements(const std::string& name);
  std::vector<std::string> read_enumerators();
  Type read_type();

  Store& store_;
  Scanner& in_;
  PropertyGraph& graph_;
  Program& program_;
  RelationalModel& model_;
  bool has_format_2_ = false;
  std::map<std::string, Integer> unused_overrides_;
};

}  // namespace ctlfo::core::ctl
