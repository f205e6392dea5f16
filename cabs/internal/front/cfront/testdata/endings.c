/* What runs as a thread or the process ends. */
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <stdlib.h>
#include <threads.h>
pthread_key_t key;
tss_t plain;
pthread_mutex_t gate;
int history, first = 1, second = 2;

void note(int digit) { history = 10 * history + digit; }

void destroy(void *value) {
    assert(!pthread_getspecific(key));
    note(*(int *)value);
    if (value == &first) pthread_setspecific(key, &second);
}

void *work(void *unused) {
    pthread_mutex_lock(&gate);
    assert(!pthread_getspecific(key) && !tss_get(plain));
    pthread_setspecific(key, &first);
    assert(tss_set(plain, &second) == thrd_success && tss_get(plain) == &second);
    pthread_exit(&second);
}

void last(void) {
    assert(history == 1234);
    REACHED;
}
void late(void) { note(4); }
void early(void) { note(3); atexit(late); }

int main(void) {
    pthread_t t;
    void *result = 0;
    atexit(last);
    atexit(early);
    pthread_key_create(&key, destroy);
    tss_create(&plain, 0);
    pthread_setspecific(key, &second); /* exit runs no destructor */
    pthread_mutex_lock(&gate);
    pthread_create(&t, 0, work, 0);
    struct timespec past = {0, 0};
    assert(pthread_tryjoin_np(t, &result) == EBUSY);
    assert(pthread_timedjoin_np(t, &result, &past) == ETIMEDOUT);
    pthread_mutex_unlock(&gate);
    while (pthread_tryjoin_np(t, &result)) {}
    assert(result == &second && history == 12 && pthread_getspecific(key) == &second);
    tss_delete(plain);
    assert(tss_set(plain, &first) == thrd_error);
    exit(0);
}
