// For users only: the rest of the library is compiled without them.
#undef TTSPIN_NO_BALL_OPERATORS
#include "ttspin/numeric/ball.hpp"

namespace ttspin {

bool operator==(const Ball& a, const Ball& b) noexcept { return certainly_equal(a, b); }
bool operator<(const Ball& a, const Ball& b) noexcept { return certainly_less(a, b); }
bool operator<=(const Ball& a, const Ball& b) noexcept { return certainly_at_most(a, b); }
bool operator!=(const Ball& a, const Ball& b) noexcept { return a < b || b < a; }

}  // namespace ttspin
