#pragma once
#define _MATH_H 1
#include <features.h>
#if __FLT_EVAL_METHOD__ == 0
typedef float float_t;
typedef double double_t;
#else
typedef long double float_t, double_t;
#endif
#define INFINITY (1.0f / 0.0f)
#define NAN (0.0f / 0.0f)
#define HUGE_VAL (1.0 / 0.0)
#define HUGE_VALF INFINITY
#define HUGE_VALL (1.0L / 0.0L)
#define M_E 2.7182818284590452354
#define M_LOG2E 1.4426950408889634074
#define M_LOG10E 0.43429448190325182765
#define M_LN2 0.69314718055994530942
#define M_LN10 2.30258509299404568402
#define M_PI 3.14159265358979323846
#define M_PI_2 1.57079632679489661923
#define M_PI_4 0.78539816339744830962
#define M_1_PI 0.31830988618379067154
#define M_2_PI 0.63661977236758134308
#define M_2_SQRTPI 1.12837916709551257390
#define M_SQRT2 1.41421356237309504880
#define M_SQRT1_2 0.70710678118654752440
#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4

int __fpclassifyf(float), __fpclassify(double), __fpclassifyl(long double), __isinfl(long double);
#define fpclassify(x) _Generic((x), float: __fpclassifyf, long double: __fpclassifyl, default: __fpclassify)(x)
#define isnan(x) (fpclassify(x) == FP_NAN)
#define isfinite(x) (fpclassify(x) > FP_INFINITE)
#define isnormal(x) (fpclassify(x) == FP_NORMAL)
#define isinf(x) __isinfl(x)

double acos(double), asin(double), atan(double), cos(double), sin(double), tan(double), acosh(double), asinh(double);
double atanh(double), cosh(double), sinh(double), tanh(double), exp(double), exp2(double), expm1(double), log(double);
double log10(double), log1p(double), log2(double), logb(double), cbrt(double), sqrt(double), fabs(double), erf(double);
double erfc(double), lgamma(double), tgamma(double), ceil(double), floor(double), nearbyint(double), rint(double);
double round(double), trunc(double), atan2(double, double), pow(double, double), hypot(double, double);
double fmod(double, double), remainder(double, double), copysign(double, double), nextafter(double, double);
double fdim(double, double), fmax(double, double), fmin(double, double), frexp(double, int *), ldexp(double, int);
double scalbn(double, int), modf(double, double *), fma(double, double, double), nan(const char *);
float acosf(float), asinf(float), atanf(float), cosf(float), sinf(float), tanf(float), acoshf(float), asinhf(float);
float atanhf(float), coshf(float), sinhf(float), tanhf(float), expf(float), exp2f(float), expm1f(float), logf(float);
float log10f(float), log1pf(float), log2f(float), logbf(float), cbrtf(float), sqrtf(float), fabsf(float), erff(float);
float erfcf(float), lgammaf(float), tgammaf(float), ceilf(float), floorf(float), nearbyintf(float), rintf(float);
float roundf(float), truncf(float), atan2f(float, float), powf(float, float), hypotf(float, float), fmodf(float, float);
float remainderf(float, float), copysignf(float, float), nextafterf(float, float), fdimf(float, float);
float fmaxf(float, float), fminf(float, float), frexpf(float, int *), ldexpf(float, int), scalbnf(float, int);
float modff(float, float *), fmaf(float, float, float), nanf(const char *);
long double cosl(long double), sinl(long double), tanl(long double), expl(long double), logl(long double);
long double log10l(long double), log2l(long double), sqrtl(long double), fabsl(long double), ceill(long double);
long double floorl(long double), roundl(long double), truncl(long double), powl(long double, long double);
long double fmodl(long double, long double), fmaxl(long double, long double), fminl(long double, long double);
int ilogb(double);
long lrint(double), lround(double), lrintf(float), lroundf(float);
long long llrint(double), llround(double);

#pragma sapa unsupported FP_ILOGB0 FP_ILOGBNAN MATH_ERREXCEPT MATH_ERRNO isgreater isgreaterequal isless islessequal
#pragma sapa unsupported islessgreater isunordered math_errhandling signbit
#ifdef __USE_GNU
#pragma sapa unsupported FP_INT_DOWNWARD FP_INT_TONEAREST FP_INT_TONEARESTFROMZERO FP_INT_TOWARDZERO FP_INT_UPWARD
#pragma sapa unsupported FP_LLOGB0 FP_LLOGBNAN HUGE_VAL_F128 HUGE_VAL_F32 HUGE_VAL_F32X HUGE_VAL_F64 HUGE_VAL_F64X
#pragma sapa unsupported MAXFLOAT M_1_PIf M_1_PIf128 M_1_PIf32 M_1_PIf32x M_1_PIf64 M_1_PIf64x M_1_PIl M_2_PIf
#pragma sapa unsupported M_2_PIf128 M_2_PIf32 M_2_PIf32x M_2_PIf64 M_2_PIf64x M_2_PIl M_2_SQRTPIf M_2_SQRTPIf128
#pragma sapa unsupported M_2_SQRTPIf32 M_2_SQRTPIf32x M_2_SQRTPIf64 M_2_SQRTPIf64x M_2_SQRTPIl M_Ef M_Ef128 M_Ef32
#pragma sapa unsupported M_Ef32x M_Ef64 M_Ef64x M_El M_LN10f M_LN10f128 M_LN10f32 M_LN10f32x M_LN10f64 M_LN10f64x
#pragma sapa unsupported M_LN10l M_LN2f M_LN2f128 M_LN2f32 M_LN2f32x M_LN2f64 M_LN2f64x M_LN2l M_LOG10Ef M_LOG10Ef128
#pragma sapa unsupported M_LOG10Ef32 M_LOG10Ef32x M_LOG10Ef64 M_LOG10Ef64x M_LOG10El M_LOG2Ef M_LOG2Ef128 M_LOG2Ef32
#pragma sapa unsupported M_LOG2Ef32x M_LOG2Ef64 M_LOG2Ef64x M_LOG2El M_PI_2f M_PI_2f128 M_PI_2f32 M_PI_2f32x M_PI_2f64
#pragma sapa unsupported M_PI_2f64x M_PI_2l M_PI_4f M_PI_4f128 M_PI_4f32 M_PI_4f32x M_PI_4f64 M_PI_4f64x M_PI_4l M_PIf
#pragma sapa unsupported M_PIf128 M_PIf32 M_PIf32x M_PIf64 M_PIf64x M_PIl M_SQRT1_2f M_SQRT1_2f128 M_SQRT1_2f32
#pragma sapa unsupported M_SQRT1_2f32x M_SQRT1_2f64 M_SQRT1_2f64x M_SQRT1_2l M_SQRT2f M_SQRT2f128 M_SQRT2f32 M_SQRT2f32x
#pragma sapa unsupported M_SQRT2f64 M_SQRT2f64x M_SQRT2l SNAN SNANF SNANF128 SNANF32 SNANF32X SNANF64 SNANF64X SNANL
#pragma sapa unsupported iscanonical iseqsig issignaling issubnormal iszero
#endif
