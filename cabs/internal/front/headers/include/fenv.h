#error "<fenv.h> is not supported: sapa has no floating-point environment"
