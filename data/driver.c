// A driver that takes bytes from a producer into a queue of one slot, and sends them when the line is ready.
//
// holds: forall v. AG(queue.full = 1 && queue.head = v -> AF(sent = v))
// fails: forall v. AG(queue.head = v -> AF(sent = v))
// holds: --memory-safety
extern int __VERIFIER_nondet_int(void);

struct queue {
  int head;
  int full;
} queue;
int sent = -1;

static void put(struct queue *q, int byte) {
  if (q->full) return;
  q->head = byte;
  q->full = 1;
}

static void flush(struct queue *q, int *line) {
  for (int busy = __VERIFIER_nondet_int(); busy > 0; busy--) continue;
  *line = q->head;
  q->full = 0;
}

int main(void) {
  for (;;) {
    if (__VERIFIER_nondet_int()) put(&queue, __VERIFIER_nondet_int());
    if (queue.full) flush(&queue, &sent);
  }
}
