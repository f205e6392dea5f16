#include <assert.h>
#include <pthread.h>
#include <stdlib.h>
_Bool __VERIFIER_nondet_bool(void);
unsigned __VERIFIER_nondet_uint(void);
#define MAYBE __VERIFIER_nondet_bool()
#ifdef SMALL // for a search of all states
#define BELOW(n) MAYBE
#else
#define BELOW(n) (__VERIFIER_nondet_uint() % (n))
#endif
#define LOCK(m) pthread_mutex_lock(&m)
#define UNLOCK(m) pthread_mutex_unlock(&m)
#define MANY(f, g) for (pthread_t t;;) pthread_create(&t, 0, MAYBE ? f : g, 0)
pthread_mutex_t m;
struct node { int value; struct node *next; };
