#include <pthread.h>
#include <stdlib.h>

int hits;

void *visit(void *unused) {
  hits++;
  return 0;
}

int main(int argc, char **argv) {
  pthread_t thread;
  for (int left = argc > 1 ? atoi(argv[1]) : 2; left > 0; left--)
    pthread_create(&thread, 0, visit, 0);
  pthread_exit(0);
}
