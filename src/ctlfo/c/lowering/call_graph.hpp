// Which functions a program may call, and which of them are *procedures*: those whose calls are not inlined.
#pragma once

#include <unordered_set>

#include "ctlfo/c/syntax_tree.hpp"

namespace ctlfo::core::ctl::c {

// The function that a call names, perhaps under `*` or `&`. Null if it calls through a pointer.
const Function* direct_callee(const Expression& call);

class CallGraph {
 public:
  // A recursive function is a procedure. With `may_summarise`, so are large ones that would be inlined many times.
  // Fails if the program is too large all the same.
  CallGraph(Budget& budget, const Unit& unit, bool may_summarise);

  bool is_procedure(const Function& function) const { return procedures_.contains(&function); }
  bool summarises() const { return summarises_; }
  bool is_mentioned(const Function& function) const { return mentioned_.contains(&function); }
  // Those whose address is taken, in the order of the text.
  const std::vector<const Function*>& addressed() const { return addressed_; }
  // Those of them that fit a call through a pointer.
  std::vector<const Function*> candidates_for(const Expression& call) const;

 private:
  struct Body {
    std::size_t size = 0;  // in statements and operands
    std::vector<const Expression*> calls;
  };

  Body survey(const Statement* statement, std::vector<const Expression*> expressions);
  void choose_procedures(const Unit& unit, const std::vector<Body>& bodies, bool may_summarise);

  Budget& budget_;
  bool summarises_ = false;  // functions that are not recursive
  std::unordered_set<const Function*> procedures_;
  std::unordered_set<const Function*> mentioned_;
  std::vector<const Function*> addressed_;
};

}  // namespace ctlfo::core::ctl::c
