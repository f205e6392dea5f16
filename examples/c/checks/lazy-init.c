// Double-checked locking: whoever comes first makes the settings, and later threads take no lock.
// check: races,memory
// expect: safe
#include <assert.h>
#include <pthread.h>
#include <stdlib.h>

struct settings { int retries; };

pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
struct settings *_Atomic settings;

struct settings *get_settings(void) {
    if (settings == NULL) {
        pthread_mutex_lock(&lock);
        if (settings == NULL) {
            struct settings *fresh = calloc(1, sizeof *fresh);
            if (fresh == NULL)
                abort();
            fresh->retries = 3;
            settings = fresh;
        }
        pthread_mutex_unlock(&lock);
    }
    return settings;
}

void *worker(void *unused) {
    assert(get_settings()->retries == 3);
    return NULL;
}

int main(void) {
    pthread_t thread;
    for (;;)
        pthread_create(&thread, NULL, worker, NULL);
}
