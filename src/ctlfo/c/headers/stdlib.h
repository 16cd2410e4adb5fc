/* General utilities. */
#pragma once
#define _STDLIB_H 1
#include <ctlfo/null.h>
#include <sys/types.h>
#define EXIT_SUCCESS 0
#define EXIT_FAILURE 1
#define RAND_MAX 2147483647
#define MB_CUR_MAX ((size_t)1)
typedef __WCHAR_TYPE__ wchar_t;
typedef struct {
  int quot, rem;
} div_t;
typedef struct {
  long quot, rem;
} ldiv_t;
typedef struct {
  long long quot, rem;
} lldiv_t;
div_t div(int, int);
ldiv_t ldiv(long, long);
lldiv_t lldiv(long long, long long);
int abs(int), rand(void), atoi(const char*);
long labs(long), random(void), atol(const char*), strtol(const char*, char**, int);
long long llabs(long long), atoll(const char*), strtoll(const char*, char**, int);
unsigned long strtoul(const char*, char**, int);
double atof(const char*), strtod(const char*, char**);
void *malloc(size_t), *calloc(size_t, size_t), *realloc(void*, size_t), *alloca(size_t);
void free(void*), srand(unsigned), srandom(unsigned), abort(void), exit(int), _Exit(int), quick_exit(int);
char* getenv(const char*);
