#include <assert.h>

int s = 0;

void thread(void) {
  int l = 1;
  assert(s != l);
  ++s;
}
