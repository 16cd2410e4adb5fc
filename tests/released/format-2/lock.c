// A driver's polling loop, which forgets to release its lock on one error path.
//
// fails: AG(locked = 1 -> AF(locked = 0))
// holds: AG(at(poll) -> locked = 1)
// holds: AG(at(poll) -> EF(locked = 0))
// fails: --assertions
#include <assert.h>
extern int __VERIFIER_nondet_int(void);

enum status { OK, BUSY, BROKEN };
int locked;

static void acquire(void) {
  assert(!locked);
  locked = 1;
}

int main(void) {
  for (;;) {
    acquire();
  poll:
    switch (__VERIFIER_nondet_int()) {
      case BROKEN: continue;
      case BUSY:
      default: break;
    }
    locked = 0;
  }
}
