// The library for double and long double. <ttspin/multiprecision.hpp> adds quad and mp50.
#pragma once

#include "ttspin/check/check.hpp"
#include "ttspin/check/events.hpp"
#include "ttspin/check/points.hpp"
#include "ttspin/check/sweep.hpp"
#include "ttspin/core.hpp"
#include "ttspin/query/answer.hpp"
#include "ttspin/query/evaluate.hpp"
#include "ttspin/query/param_card.hpp"

/// For a type of your own, to compile the slow templates once.
#define TTSPIN_INSTANTIATIONS(linkage, T) \
  TTSPIN_CORE_INSTANTIATIONS(linkage, T)  \
  TTSPIN_QUERY_INSTANTIATIONS(linkage, T)
