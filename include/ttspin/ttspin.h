/* The C interface. It is safe from many threads, and no exception leaves it. It works whatever
 * floating-point traps, rounding mode or flushing to zero the caller has, and leaves them as they
 * were.
 *
 * `options` is NULL or a list such as "pol_e=-80% alpha_s=0.1", with the command's option names.
 * A function that fails writes no result; a batch writes those before its first bad point. */
#ifndef TTSPIN_TTSPIN_H
#define TTSPIN_TTSPIN_H

#include <float.h>  /* NOLINT(modernize-deprecated-headers): this is C */
#include <stddef.h> /* NOLINT(modernize-deprecated-headers) */

#ifdef __cplusplus
extern "C" {
#endif

/* IEEE binary128, which is gfortran's real(16). */
#if LDBL_MANT_DIG == 113
typedef long double ttspin_quad; /* NOLINT(modernize-use-using) */
#elif defined(__SIZEOF_FLOAT128__)
typedef __float128 ttspin_quad; /* NOLINT(modernize-use-using) */
#else
/* This compiler has none, and the functions for quad return TTSPIN_FAILURE. */
#define TTSPIN_NO_QUAD
typedef struct ttspin_quad ttspin_quad; /* NOLINT(modernize-use-using) */
#endif

enum {
  TTSPIN_COEFFICIENT_COUNT = 70,
  TTSPIN_OBSERVABLE_COUNT = 16,
  TTSPIN_POINT_COUNT = 20,
  TTSPIN_HELICITY_COUNT = 6
};

/* Which result of a point. The first three need four momenta, TTSPIN_REAL needs five, and
 * TTSPIN_DENSITY takes either. */
enum { TTSPIN_BORN = 0, TTSPIN_FINITE = 1, TTSPIN_POLE = 2, TTSPIN_REAL = 3, TTSPIN_DENSITY = 4 };

/* What the input of the coefficients is. */
enum { TTSPIN_V = 0, TTSPIN_XI = 1, TTSPIN_SQRT_S = 2 };

enum {
  TTSPIN_OK = 0,
  /* The results are written, but for some the message gives a bound in place of every digit. */
  TTSPIN_UNPROVEN = 1,
  TTSPIN_BAD_INPUT = 2,
  /* A text does not fit; digits + 16 characters always do. */
  TTSPIN_NO_ROOM = 3,
  /* For example, no memory. */
  TTSPIN_FAILURE = 4
};

const char* ttspin_version(void);

/* About this thread's last call: the error, or after TTSPIN_OK any notes. */
const char* ttspin_message(void);

/* Counted from 0. NULL and -1 for what does not exist. */
const char* ttspin_coefficient_name(int index);
int ttspin_coefficient_index(const char* name);

/* The 70 coefficients: at O(alpha_s), or with "order=lo" the Born terms. */
int ttspin_coefficients(int input, double value, const char* options, double* results);
int ttspin_coefficients_quad(int input, const ttspin_quad* value, const char* options,
                             ttspin_quad* results);

/* 16 results: the cross section in fb, then O^{ab} at 4a + b, with (0, t, n, l) = (0, 1, 2, 3).
 * If cos_theta is NULL they are integrated over the angle. */
int ttspin_observables(double sqrt_s, const double* cos_theta, const char* options,
                       double* results);
int ttspin_observables_quad(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                            const char* options, ttspin_quad* results);

/* 6 results, with each helicity along the particle's own momentum: the fractions ++, +-, -+ and --,
 * the correlation, and the antiquark's mean. With these, and with the options min_gluon_energy and
 * max_gluon_energy, the message gives the estimated error. */
int ttspin_helicities(double sqrt_s, const double* cos_theta, const char* options, double* results);
int ttspin_helicities_quad(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                           const char* options, ttspin_quad* results);

/* 20 results at `count` momenta (E, px, py, pz): electron, positron, quark, antiquark, gluon. First
 * come the entries at 4a + b, with |M|^2 at 0, and then the pair's helicities ++, +-, -+ and --.
 * TTSPIN_DENSITY gives the tree's density matrix as generators have it: its upper triangle row by
 * row (11_re, 12_re, 12_im, 13_re ... 44_re), and then its diagonal once more. */
int ttspin_point(int part, int count, const double* momenta, const char* options, double* results);
int ttspin_point_quad(int part, int count, const ttspin_quad* momenta, const char* options,
                      ttspin_quad* results);

/* Options that were read once, a parameter card too. Many threads may share a handle. */
typedef struct ttspin_handle ttspin_handle; /* NOLINT(modernize-use-using) */

/* After an error *handle is NULL. Closing NULL does nothing. */
int ttspin_open(const char* options, ttspin_handle** handle);
void ttspin_close(ttspin_handle* handle);

/* The functions above, with a handle in place of the options. */
int ttspin_coefficients_with(int input, double value, const ttspin_handle* handle, double* results);
int ttspin_coefficients_quad_with(int input, const ttspin_quad* value, const ttspin_handle* handle,
                                  ttspin_quad* results);
int ttspin_observables_with(double sqrt_s, const double* cos_theta, const ttspin_handle* handle,
                            double* results);
int ttspin_observables_quad_with(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                                 const ttspin_handle* handle, ttspin_quad* results);
int ttspin_helicities_with(double sqrt_s, const double* cos_theta, const ttspin_handle* handle,
                           double* results);
int ttspin_helicities_quad_with(const ttspin_quad* sqrt_s, const ttspin_quad* cos_theta,
                                const ttspin_handle* handle, ttspin_quad* results);
int ttspin_point_with(int part, int count, const double* momenta, const ttspin_handle* handle,
                      double* results);
int ttspin_point_quad_with(int part, int count, const ttspin_quad* momenta,
                           const ttspin_handle* handle, ttspin_quad* results);

/* Batches: the same in double for many points, with the bits of the single calls. The inputs and
 * the results of one point follow those of the one before. Unless `written` is NULL, it gets the
 * number of points whose results are written, which after a bad point is that point's index. */
int ttspin_coefficients_batch(int input, size_t points, const double* values,
                              const ttspin_handle* handle, double* results, size_t* written);
int ttspin_observables_batch(size_t points, const double* sqrt_s, const double* cos_theta,
                             const ttspin_handle* handle, double* results, size_t* written);
int ttspin_point_batch(int part, int count, size_t points, const double* momenta,
                       const ttspin_handle* handle, double* results, size_t* written);

/* Proven digits, with every input in `options`, as 70 or 16 strings `width` characters apart. */
int ttspin_proven_coefficients(const char* options, int digits, char* texts, size_t width);
int ttspin_proven_observables(const char* options, int digits, char* texts, size_t width);

/* One result by name: a coefficient, anything that `ttspin eval --all` gives, or a matrix element
 * with its momenta as the options p1_E, p1_x and so on. */
int ttspin_proven(const char* name, const char* options, int digits, char* text, size_t width);

#ifdef __cplusplus
}
#endif

#endif
