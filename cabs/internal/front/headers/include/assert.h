/* No guard: each inclusion looks at NDEBUG anew. */
#include <features.h>
#define _ASSERT_H 1
#undef assert
#ifdef NDEBUG
#define assert(e) __sapa_unchecked()
#else
#define assert(e) __sapa_assert(e)
#endif
#undef static_assert
#define static_assert _Static_assert

#pragma sapa unsupported _ASSERT_H_DECLS
#ifdef __USE_GNU
#pragma sapa unsupported assert_perror
#endif
