// Terms.
#include "api/c/handles.hpp"

using namespace ctlfo::c_interface;

ctlfo_status ctlfo_variable(ctlfo_context* context, const char* name, ctlfo_sort sort, ctlfo_term* term) {
  return deliver(context, term,
                 [&](Core& core) { return ctlfo::variable(core.context, text_of(name), sort_of(sort)); });
}

ctlfo_status ctlfo_constant(ctlfo_context* context, const char* text, ctlfo_term* term) {
  return deliver(context, term, [&](Core& core) {
    const std::string word = text_of(text);
    return word == "true" || word == "false" ? ctlfo::truth(core.context, word == "true")
                                             : ctlfo::number(core.context, word);
  });
}

ctlfo_status ctlfo_apply(ctlfo_context* context, const char* name, const ctlfo_term* operands, size_t count,
                         ctlfo_term* term) {
  return deliver(context, term, [&](Core& core) {
    const std::string word = text_of(name);
    const std::vector<ctlfo::Term> terms = core.terms(operands, count);
    if ((word != "forall" && word != "exists") || terms.empty()) return ctlfo::apply(word, terms);
    return (word == "forall" ? ctlfo::forall : ctlfo::exists)({terms.begin(), terms.end() - 1}, terms.back());
  });
}

ctlfo_status ctlfo_term_text(ctlfo_context* context, ctlfo_term term, const char** text) {
  return guarded(context, [&](Core& core) { given(text) = (core.text = core.term(term).to_string()).c_str(); });
}

ctlfo_status ctlfo_term_integer(ctlfo_context* context, ctlfo_term term, int64_t* value) {
  return guarded(context, [&](Core& core) {
    const auto integer = core.term(term).as_integer();
    if (!integer) throw ctlfo::UsageError("the term is not an integer of at most 64 bits");
    given(value) = *integer;
  });
}

ctlfo_status ctlfo_eliminate_quantifiers(ctlfo_context* context, ctlfo_term formula, ctlfo_term* term) {
  return deliver(context, term, [&](Core& core) { return ctlfo::eliminate_quantifiers(core.term(formula)); });
}

ctlfo_status ctlfo_interpolate(ctlfo_context* context, ctlfo_term first, ctlfo_term second, ctlfo_term* term) {
  return guarded(context, [&](Core& core) {
    const auto interpolant = ctlfo::interpolate(core.term(first), core.term(second));
    given(term) = interpolant ? core.handle(*interpolant) : 0;
  });
}
