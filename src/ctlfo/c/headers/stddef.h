/* Common definitions. */
#pragma once
#define _STDDEF_H 1
#include <ctlfo/null.h>
#define offsetof(type, member) __builtin_offsetof(type, member)
typedef __PTRDIFF_TYPE__ ptrdiff_t;
typedef __WCHAR_TYPE__ wchar_t;
typedef struct {
  long long __integer;
  long double __floating;
#ifndef __LP64__
  __float128 __widest;
#endif
} max_align_t;
