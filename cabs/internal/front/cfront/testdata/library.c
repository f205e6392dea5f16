/* What glibc's functions return when they fail. */
#include <assert.h>
#include <errno.h>
#include <limits.h>
#include <pthread.h>
#include <semaphore.h>
#include <threads.h>
pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
pthread_rwlock_t tables[2] = {PTHREAD_RWLOCK_INITIALIZER, PTHREAD_RWLOCK_INITIALIZER};
pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
once_flag once = ONCE_FLAG_INIT;
int calls;
void count(void) { calls++; }
void *wait_for_mutex(void *unused) { pthread_mutex_lock(&mutex); return unused; }

int main(void) {
    struct timespec past = {0, 0}, invalid = {0, -1};
    pthread_mutex_lock(&mutex);
    assert(pthread_mutex_trylock(&mutex) == EBUSY && pthread_mutex_destroy(&mutex) == EBUSY);
    assert(pthread_mutex_timedlock(&mutex, &past) == ETIMEDOUT && pthread_mutex_timedlock(&mutex, &invalid) == EINVAL);
    assert(pthread_cond_timedwait(&changed, &mutex, &invalid) == EINVAL);

    assert(pthread_rwlock_wrlock(&tables[0]) == 0 && pthread_rwlock_rdlock(&tables[1]) == 0);
    assert(pthread_rwlock_wrlock(&tables[0]) == EDEADLK && pthread_rwlock_rdlock(&tables[0]) == EDEADLK);
    assert(pthread_rwlock_tryrdlock(&tables[0]) == EBUSY && pthread_rwlock_trywrlock(&tables[1]) == EBUSY);
    assert(pthread_rwlock_unlock(&tables[0]) == 0 && pthread_rwlock_rdlock(&tables[0]) == 0);

    static sem_t s;
    assert(sem_init(&s, 0, -1) == -1 && errno == EINVAL && sem_init(&s, 0, 0) == 0);
    assert(sem_trywait(&s) == -1 && errno == EAGAIN && sem_timedwait(&s, &past) == -1 && errno == ETIMEDOUT);
    assert(sem_timedwait(&s, &invalid) == -1 && errno == EINVAL);
    assert(sem_init(&s, 0, INT_MAX) == 0 && sem_post(&s) == -1 && errno == EOVERFLOW);

    static mtx_t m;
    assert(mtx_init(&m, mtx_timed) == thrd_success && mtx_lock(&m) == thrd_success);
    assert(mtx_trylock(&m) == thrd_busy && mtx_timedlock(&m, &past) == thrd_timedout);
    call_once(&once, count), call_once(&once, count);
    assert(calls == 1);

    static pthread_attr_t attributes;
    static pthread_t detached;
    pthread_attr_init(&attributes);
    assert(pthread_attr_setstacksize(&attributes, 100) == EINVAL && pthread_attr_setscope(&attributes, PTHREAD_SCOPE_PROCESS) == ENOTSUP);
    assert(pthread_attr_setdetachstate(&attributes, 7) == EINVAL && pthread_attr_setdetachstate(&attributes, PTHREAD_CREATE_DETACHED) == 0);
    pthread_create(&detached, &attributes, wait_for_mutex, 0);
    assert(pthread_join(detached, 0) == EINVAL && pthread_detach(detached) == EINVAL && pthread_join(pthread_self(), 0) == EDEADLK);
    REACHED;
}
