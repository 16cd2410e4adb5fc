// Horn systems built in code.
#include "api/c/handles.hpp"

using namespace ctlfo::c_interface;

struct ctlfo_horn {
  std::shared_ptr<Core> core;
  ctlfo::HornSystem system;
  std::vector<ctlfo::Predicate> predicates;
};

ctlfo_status ctlfo_horn_new(ctlfo_context* context, ctlfo_horn** horn) {
  return guarded(context, [&](Core& core) {
    given(horn);
    *horn = new ctlfo_horn{context->core, ctlfo::HornSystem(core.context), {}};
  });
}

void ctlfo_horn_free(ctlfo_horn* horn) { delete horn; }

ctlfo_status ctlfo_horn_declare(ctlfo_horn* horn, const char* name, const ctlfo_sort* sorts, size_t count,
                                int well_founded, size_t* predicate) {
  return guarded(horn, [&](Core& /*core*/) {
    given(predicate);
    const auto list = ctlfo::logic::mapped(std::span(count == 0 ? sorts : &given(sorts), count), sort_of);
    horn->predicates.push_back(well_founded != 0 ? horn->system.declare_well_founded(text_of(name), list)
                                                 : horn->system.declare(text_of(name), list));
    *predicate = horn->predicates.size() - 1;
  });
}

ctlfo_status ctlfo_horn_apply(ctlfo_horn* horn, size_t predicate, const ctlfo_term* arguments, size_t count,
                              ctlfo_term* term) {
  return deliver(horn, term, [&](Core& core) {
    if (predicate >= horn->predicates.size()) throw ctlfo::UsageError("the system has no such predicate");
    return horn->predicates[predicate](core.terms(arguments, count));
  });
}

ctlfo_status ctlfo_horn_add(ctlfo_horn* horn, ctlfo_term constraint) {
  return guarded(horn, [&](Core& core) { horn->system.add(core.term(constraint)); });
}

ctlfo_status ctlfo_horn_solve(ctlfo_horn* horn, ctlfo_result** result) {
  return deliver(horn, result, [&](ctlfo::Context& /*own*/) { return horn->system.solve(); });
}

ctlfo_status ctlfo_horn_interpret(ctlfo_horn* horn, ctlfo_term formula, ctlfo_term* term) {
  return deliver(horn, term, [&](Core& core) { return horn->system.interpret(core.term(formula)); });
}
