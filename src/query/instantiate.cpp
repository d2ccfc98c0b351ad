#include "ttspin/query/evaluate.hpp"

namespace ttspin {

TTSPIN_QUERY_INSTANTIATIONS(, double)
TTSPIN_QUERY_INSTANTIATIONS(, long double)
TTSPIN_QUERY_INSTANTIATIONS(, Ball)

}  // namespace ttspin
