// Terms.
#include "api/c/handles.hpp"

using namespace ctlfo::c_interface;

ctlfo_status ctlfo_array_sort(ctlfo_context* context, ctlfo_sort index, ctlfo_sort element, ctlfo_sort* sort) {
  return guarded(context, [&](Core& core) {
    given(sort) = static_cast<ctlfo_sort>(ctlfo::array_sort(core.context, sort_of(index), sort_of(element)));
  });
}

ctlfo_status ctlfo_declare_sort(ctlfo_context* context, const char* name, ctlfo_sort* sort) {
  return guarded(context, [&](Core& core) {
    given(sort) = static_cast<ctlfo_sort>(ctlfo::declare_sort(core.context, text_of(name)));
  });
}

ctlfo_status ctlfo_constant_array(ctlfo_context* context, ctlfo_sort sort, ctlfo_term element, ctlfo_term* term) {
  return deliver(context, term, [&](Core& core) { return ctlfo::constant_array(sort_of(sort), core.term(element)); });
}

ctlfo_status ctlfo_apply_function(ctlfo_context* context, const char* name, const ctlfo_sort* sorts,
                                  const ctlfo_term* arguments, size_t count, ctlfo_term* term) {
  return deliver(context, term, [&](Core& core) {
    const std::span all_sorts(&given(sorts), count + 1);
    const ctlfo::Function function(core.context, text_of(name), ctlfo::logic::mapped(all_sorts.first(count), sort_of),
                                   sort_of(all_sorts.back()));
    return function(core.terms(arguments, count));
  });
}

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
