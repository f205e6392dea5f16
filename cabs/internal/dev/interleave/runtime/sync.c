/* Locks, conditions, semaphores and barriers, as POSIX has them. What it leaves undefined stops the thread. */
#include "world.h"

/* Each of them begins with this. A mutex keeps its kind where glibc's initialisers put it. */
struct sync { int owner, count, limit, unused, kind; };

enum { SET_UP = -1 }; /* the limit of a semaphore */

static bool unusable(void *object) { return misuse(object, sizeof(int)); }

/* await takes a step on an object once that is ready. */
static struct sync *await(const volatile void *object, bool (*ready)(void *, int)) {
    take((struct step){.ready = ready, .object = (void *)object, .waits = true});
    touch((void *)object, sizeof(int), false);
    return (struct sync *)object;
}

static int initialise(const volatile void *object, int size, struct sync value) {
    take((struct step){});
    touch((void *)object, size, true);
    memcpy((void *)object, &value, size < sizeof value ? size : sizeof value);
    return 0;
}

int pthread_mutexattr_init(pthread_mutexattr_t *attributes) { return *(int *)attributes = PTHREAD_MUTEX_NORMAL, 0; }
int pthread_mutexattr_settype(pthread_mutexattr_t *attributes, int kind) { return *(int *)attributes = kind, 0; }

int pthread_mutex_init(pthread_mutex_t *m, const pthread_mutexattr_t *attributes) {
    return initialise(m, sizeof *m, (struct sync){.kind = attributes ? *(int *)attributes : PTHREAD_MUTEX_NORMAL});
}

static bool mutex_answers(void *object, int thread) {
    struct sync *m = object;
    return unusable(m) || !m->owner || (m->owner == thread + 1 && m->kind != PTHREAD_MUTEX_NORMAL);
}

static int acquire(struct sync *m, int otherwise) {
    if (m->owner && (m->owner != self() + 1 || m->kind != PTHREAD_MUTEX_RECURSIVE)) return otherwise;
    return m->owner = self() + 1, m->count++, 0;
}

static int release(struct sync *m) {
    if (m->owner != self() + 1) return m->kind == PTHREAD_MUTEX_NORMAL ? (stop(UNDEFINED), 0) : EPERM;
    if (--m->count == 0) m->owner = 0;
    return 0;
}

int pthread_mutex_lock(pthread_mutex_t *m) { return acquire(await(m, mutex_answers), EDEADLK); }
int pthread_mutex_trylock(pthread_mutex_t *m) { return acquire(await(m, NULL), EBUSY); }
int pthread_mutex_unlock(pthread_mutex_t *m) { return release(await(m, NULL)); }

static bool has_no_owner(void *lock, int thread) { return unusable(lock) || !((struct sync *)lock)->owner; }

int pthread_spin_init(pthread_spinlock_t *lock, int shared) { return initialise(lock, sizeof *lock, (struct sync){}); }
int pthread_spin_lock(pthread_spinlock_t *lock) { return await(lock, has_no_owner)->owner = self() + 1, 0; }

int pthread_spin_unlock(pthread_spinlock_t *lock) {
    if (await(lock, NULL)->owner != self() + 1) stop(UNDEFINED);
    return *lock = 0;
}

/* The count of a read-write lock has a bit for each reader. */
static bool holds(struct sync *lock, int thread) { return lock->owner == thread + 1 || lock->count & 1 << thread; }
static bool may_read(void *lock, int thread) { return has_no_owner(lock, thread) || holds(lock, thread); }
static bool may_write(void *lock, int thread) { return unusable(lock) || holds(lock, thread) || (has_no_owner(lock, thread) && !((struct sync *)lock)->count); }

static struct sync *not_held(struct sync *lock) {
    if (holds(lock, self())) stop(UNDEFINED);
    return lock;
}

int pthread_rwlock_init(pthread_rwlock_t *lock, const pthread_rwlockattr_t *attributes) { return initialise(lock, sizeof *lock, (struct sync){}); }
int pthread_rwlock_rdlock(pthread_rwlock_t *lock) { return not_held(await(lock, may_read))->count |= 1 << self(), 0; }
int pthread_rwlock_wrlock(pthread_rwlock_t *lock) { return not_held(await(lock, may_write))->owner = self() + 1, 0; }

int pthread_rwlock_unlock(pthread_rwlock_t *object) {
    struct sync *lock = await(object, NULL);
    if (!holds(lock, self())) stop(UNDEFINED);
    return lock->count &= ~(1 << self()), lock->owner = 0;
}

static bool is_positive(void *object, int thread) {
    struct sync *s = object;
    return unusable(s) || s->limit != SET_UP || s->count > 0;
}

static struct sync *set_up(struct sync *s) {
    if (!s->limit) stop(UNDEFINED);
    return s;
}

int sem_init(sem_t *s, int shared, unsigned count) {
    if ((int)count < 0) stop(UNDEFINED);
    return initialise(s, sizeof *s, (struct sync){.count = count, .limit = SET_UP});
}

int sem_wait(sem_t *s) { return set_up(await(s, is_positive))->count--, 0; }
int sem_post(sem_t *s) { return set_up(await(s, NULL))->count++, 0; }

static bool is_awake(void *unused, int thread) { return !world.threads[thread].sleeps_on; }

static void sleep_on(void *object, bool spurious) {
    world.threads[self()].sleeps_on = object;
    take((struct step){.ready = is_awake, .waits = true, .spurious = spurious});
    world.threads[self()].sleeps_on = NULL;
}

static void wake(void *object, int first, int most) {
    for (int i = 0; i < world.started && most > 0; i++) {
        struct thread *t = &world.threads[(first + i) % world.started];
        if (t->sleeps_on == object) t->sleeps_on = NULL, most--;
    }
}

int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *object) {
    struct sync *m = await(object, NULL);
    if (m->owner != self() + 1 || m->count != 1) stop(UNDEFINED);
    release(m);
    sleep_on(condition, true);
    return pthread_mutex_lock(object);
}

int pthread_cond_signal(pthread_cond_t *condition) { return wake(condition, take((struct step){.choices = world.bound + 1}), 1), 0; }
int pthread_cond_broadcast(pthread_cond_t *condition) { return wake(await(condition, NULL), 0, MOST_THREADS), 0; }

int pthread_barrier_init(pthread_barrier_t *barrier, const pthread_barrierattr_t *attributes, unsigned count) {
    if ((int)count <= 0) stop(UNDEFINED);
    return initialise(barrier, sizeof *barrier, (struct sync){.limit = count});
}

int pthread_barrier_wait(pthread_barrier_t *object) {
    struct sync *barrier = set_up(await(object, NULL));
    if (++barrier->count < barrier->limit) return sleep_on(barrier, false), 0;
    barrier->count = 0;
    return wake(barrier, 0, MOST_THREADS), PTHREAD_BARRIER_SERIAL_THREAD;
}
