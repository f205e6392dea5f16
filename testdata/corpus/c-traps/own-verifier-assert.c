// docs/c.md: __VERIFIER_assert fails if its argument is zero.
void abort(void);
void __VERIFIER_assert(int holds) { if (!holds) { ERROR: abort(); } }
int main(void) { __VERIFIER_assert(0); }
