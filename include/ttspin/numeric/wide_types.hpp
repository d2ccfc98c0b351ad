// The types quad and mp50.
#pragma once

#include <cfloat>

#include <boost/multiprecision/mpfr.hpp>
#if LDBL_MANT_DIG != 113 && defined(__SIZEOF_FLOAT128__)
#include <boost/multiprecision/float128.hpp>
#elif LDBL_MANT_DIG != 113
#include <boost/multiprecision/cpp_bin_float.hpp>
#endif

namespace ttspin {

/// IEEE binary128.
#if LDBL_MANT_DIG == 113
using quad = long double;
#elif defined(__SIZEOF_FLOAT128__)
using quad = boost::multiprecision::float128;
#else
using quad = boost::multiprecision::cpp_bin_float_quad;
#endif

/// 50 decimal digits (168 bits), held on the stack.
using mp50 = boost::multiprecision::number<
    boost::multiprecision::mpfr_float_backend<50, boost::multiprecision::allocate_stack>,
    boost::multiprecision::et_off>;

}  // namespace ttspin
