#error "<complex.h> is not supported: sapa has no complex numbers"
