#include "ttspin/ttspin.hpp"

namespace ttspin {

template class Production<Ball>;
template void evaluate(const Query&, const InputValues<Ball>&, Evaluation<Ball>&);

}  // namespace ttspin
