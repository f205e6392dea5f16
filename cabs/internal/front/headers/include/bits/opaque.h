#pragma once
/* The body of a union of which only the size, in bytes under each data model, and the alignment are public. */
#define __sapa_opaque(lp64, ilp32, aligned_as) { int __words[(__SIZEOF_LONG__ == 8 ? lp64 : ilp32) / 4]; aligned_as __align; }
