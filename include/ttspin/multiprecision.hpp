// The library for quad and mp50. Any other fixed-precision Boost.Multiprecision type works too:
// include its header and name it.
#pragma once

#include "ttspin/query/evaluate_multiprecision.hpp"
#include "ttspin/ttspin.hpp"
