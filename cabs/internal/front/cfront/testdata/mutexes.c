/* Mutexes that know their owner, and attributes. */
#define _GNU_SOURCE
#include <assert.h>
#include <errno.h>
#include <pthread.h>
#include <threads.h>
pthread_mutex_t nested = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
struct { int before; pthread_mutex_t lock; } strict[2] = {{1, PTHREAD_MUTEX_INITIALIZER}, {2, PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP}};
pthread_cond_t never = PTHREAD_COND_INITIALIZER;

void *intrude(void *mutex) {
    assert(pthread_mutex_trylock(mutex) == EBUSY);
    assert(pthread_mutex_unlock(mutex) == EPERM);
    assert(pthread_cond_wait(&never, mutex) == EPERM);
    return 0;
}

void recurse(pthread_mutex_t *m) {
    assert(pthread_mutex_lock(m) == 0);
    assert(pthread_mutex_lock(m) == 0);
    assert(pthread_mutex_trylock(m) == 0);
    for (int i = 0; i < 3; i++) assert(pthread_mutex_unlock(m) == 0);
    assert(pthread_mutex_unlock(m) == EPERM);
}

void attributes(void) {
    pthread_attr_t a;
    int state;
    size_t size;
    pthread_attr_init(&a);
    pthread_attr_getdetachstate(&a, &state);
    assert(state == PTHREAD_CREATE_JOINABLE);
    assert(pthread_attr_setdetachstate(&a, 7) == EINVAL);
    assert(pthread_attr_setdetachstate(&a, PTHREAD_CREATE_DETACHED) == 0);
    assert(pthread_attr_setguardsize(&a, 8192) == 0);
    assert(pthread_attr_setschedpolicy(&a, SCHED_FIFO) == 0);
    pthread_attr_getdetachstate(&a, &state);
    pthread_attr_getguardsize(&a, &size);
    assert(state == PTHREAD_CREATE_DETACHED && size == 8192);
    pthread_attr_getschedpolicy(&a, &state);
    assert(state == SCHED_FIFO);
    pthread_attr_destroy(&a);
}

int main(void) {
    pthread_mutex_t own = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP, made;
    pthread_mutexattr_t kind;
    int type;
    pthread_mutexattr_init(&kind);
    pthread_mutexattr_gettype(&kind, &type);
    assert(type == PTHREAD_MUTEX_DEFAULT);
    assert(pthread_mutexattr_settype(&kind, 9) == EINVAL);
    pthread_mutexattr_settype(&kind, PTHREAD_MUTEX_RECURSIVE);
    pthread_mutex_init(&made, &kind);
    recurse(&nested), recurse(&own), recurse(&made);
    pthread_mutex_init(&made, 0);
    pthread_mutex_lock(&made);
    assert(pthread_mutex_trylock(&made) == EBUSY);

    pthread_mutex_t *checked = &strict[1].lock;
    assert(pthread_mutex_lock(checked) == 0);
    assert(pthread_mutex_lock(checked) == EDEADLK);
    assert(pthread_mutex_trylock(&strict[0].lock) == 0);
    pthread_t t;
    pthread_create(&t, 0, intrude, checked);
    pthread_join(t, 0);
    assert(pthread_mutex_unlock(checked) == 0);

    mtx_t standard;
    mtx_init(&standard, mtx_plain | mtx_recursive);
    mtx_lock(&standard);
    assert(mtx_trylock(&standard) == thrd_success);
    attributes();
    REACHED;
}
