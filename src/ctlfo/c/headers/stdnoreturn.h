/* Functions that do not return. */
#pragma once
#define _STDNORETURN_H 1
#define noreturn _Noreturn
