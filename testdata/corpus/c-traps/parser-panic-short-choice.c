// docs/c.md accepts GNU's ?:, and 3 ?: 2 is 3.
#include <assert.h>
int main(void) { assert((3 ?: 2) != 3); }
