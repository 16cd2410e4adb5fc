// A stack on the heap. `pop` reads the node that it has just freed.
//
// fails: --memory-safety
// holds: --termination
#include <stdlib.h>

struct node {
  int value;
  struct node *next;
};

static void push(struct node **top, int value) {
  struct node *node = malloc(sizeof *node);
  node->value = value;
  node->next = *top;
  *top = node;
}

static int pop(struct node **top) {
  struct node *node = *top;
  *top = node->next;
  free(node);
  return node->value;
}

int main(void) {
  struct node *top = NULL;
  push(&top, 7);
  return pop(&top);
}
