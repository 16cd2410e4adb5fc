// Division by repeated subtraction.
//
// holds: AF terminated
// holds: forall a. n = a && a >= 0 -> AF(terminated && a = 7 * quotient + n && n < 7)
// fails: AF(terminated && n >= 0)
// holds: --assertions
#include <assert.h>

#define DIVISOR 7

int main(void) {
  int n;
  int quotient = 0;
  while (n >= DIVISOR) {
    n -= DIVISOR;
    quotient++;
  }
  assert(n < DIVISOR && quotient >= 0);
  return 0;
}
