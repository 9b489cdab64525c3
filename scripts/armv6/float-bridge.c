/* Lets a hard-float program call armel's libm, which takes its arguments in integer registers.
 * These are the functions to which Rust's floats can compile. */
#define _GNU_SOURCE
#include <dlfcn.h>

#define BRIDGE(result, name, parameters, arguments)                          \
    result name parameters {                                                 \
        static result (*soft) parameters __attribute__((pcs("aapcs")));      \
        if (!soft) soft = dlsym(RTLD_NEXT, #name);                           \
        return soft arguments;                                               \
    }
#define BOTH(shape, name) shape(double, name) shape(float, name##f)

#define ONE(real, name) BRIDGE(real, name, (real x), (x))
#define TWO(real, name) BRIDGE(real, name, (real x, real y), (x, y))
#define THREE(real, name) BRIDGE(real, name, (real x, real y, real z), (x, y, z))
#define SCALE(real, name) BRIDGE(real, name, (real x, int power), (x, power))
#define PAIR(real, name) BRIDGE(void, name, (real x, real *sine, real *cosine), (x, sine, cosine))

BOTH(ONE, sin) BOTH(ONE, cos) BOTH(ONE, tan) BOTH(ONE, asin) BOTH(ONE, acos) BOTH(ONE, atan)
BOTH(ONE, sinh) BOTH(ONE, cosh) BOTH(ONE, tanh) BOTH(ONE, asinh) BOTH(ONE, acosh) BOTH(ONE, atanh)
BOTH(ONE, exp) BOTH(ONE, exp2) BOTH(ONE, exp10) BOTH(ONE, expm1) BOTH(ONE, sqrt) BOTH(ONE, cbrt)
BOTH(ONE, log) BOTH(ONE, log2) BOTH(ONE, log10) BOTH(ONE, log1p)
BOTH(ONE, floor) BOTH(ONE, ceil) BOTH(ONE, trunc) BOTH(ONE, round) BOTH(ONE, roundeven) BOTH(ONE, rint)
BOTH(TWO, pow) BOTH(TWO, atan2) BOTH(TWO, hypot) BOTH(TWO, fmod) BOTH(TWO, fdim)
BOTH(TWO, fmin) BOTH(TWO, fmax) BOTH(TWO, fminimum_num) BOTH(TWO, fmaximum_num)
BOTH(THREE, fma) BOTH(SCALE, ldexp) BOTH(PAIR, sincos)
