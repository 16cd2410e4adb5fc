// Nested loops with a counter that is chosen anew: termination needs a lexicographic ranking function.
//
// holds: AF terminated
// fails: exists b. AG(work <= b)
// holds: forall w. AG(work = w -> AG(work >= w))
extern int __VERIFIER_nondet_int(void);

int work;

int main(void) {
  int jobs = __VERIFIER_nondet_int();
  while (jobs > 0) {
    jobs--;
    for (int size = __VERIFIER_nondet_int(); size > 0; size--) work++;
  }
  return 0;
}
