// Nothing puts b below a, and gcc does not.
#include <assert.h>
int a, b;
int main(void) { assert((unsigned long)&b < (unsigned long)&a); }
