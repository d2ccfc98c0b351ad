#pragma once

// A compiler goes on after #error, with thousands of errors more. A missing file stops it.
#if __cplusplus < 202002L
#include "ttspin needs C++20: compile with -std=gnu++20, or use its C interface, ttspin.h"
#endif
