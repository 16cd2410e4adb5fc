// The sum of the numbers up to n, by recursion. It is never less than n.
//
// holds: --assertions
// holds: --termination
#include <assert.h>
extern int __VERIFIER_nondet_int(void);

static int sum(int n) { return n <= 0 ? 0 : n + sum(n - 1); }

int main(void) {
  int n = __VERIFIER_nondet_int();
  assert(sum(n) >= n);
}
