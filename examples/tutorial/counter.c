#include <assert.h>
#include <limits.h>
#include <pthread.h>

unsigned value;

void *increment(void *unused) {
  unsigned seen;
  do {
    seen = value;
    if (seen == UINT_MAX)
      return 0;
  } while (!__sync_bool_compare_and_swap(&value, seen, seen + 1));
  assert(value > seen);
  return 0;
}

int main(void) {
  pthread_t thread;
  for (;;)
    pthread_create(&thread, 0, increment, 0);
}
