/* Mathematics. Floating point is refused where a program depends on it. */
#pragma once
#define _MATH_H 1
#define M_E 2.718281828459045
#define M_LOG2E 1.4426950408889634
#define M_LOG10E 0.4342944819032518
#define M_LN2 0.6931471805599453
#define M_LN10 2.302585092994046
#define M_PI 3.141592653589793
#define M_PI_2 1.5707963267948966
#define M_PI_4 0.7853981633974483
#define M_1_PI 0.3183098861837907
#define M_2_PI 0.6366197723675814
#define M_2_SQRTPI 1.1283791670955126
#define M_SQRT2 1.4142135623730951
#define M_SQRT1_2 0.7071067811865476
#define HUGE_VAL 1e10000
#define HUGE_VALF 1e10000f
#define HUGE_VALL 1e10000L
#define INFINITY 1e10000f
#define NAN (0.0f / 0.0f)
#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define FP_ILOGB0 (-__INT_MAX__ - 1)
#define FP_ILOGBNAN (-__INT_MAX__ - 1)
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling 3
#ifdef __LP64__
typedef float float_t;
typedef double double_t;
#else
typedef long double float_t, double_t;
#endif
double acos(double), asin(double), atan(double), cbrt(double), ceil(double), cos(double), cosh(double), exp(double),
    exp2(double), fabs(double), floor(double), log(double), log10(double), log2(double), round(double), sin(double),
    sinh(double), sqrt(double), tan(double), tanh(double), trunc(double), atan2(double, double), fmax(double, double),
    fmin(double, double), fmod(double, double), hypot(double, double), pow(double, double);
float ceilf(float), fabsf(float), floorf(float), roundf(float), sqrtf(float), powf(float, float);
long lround(double), lrint(double);
