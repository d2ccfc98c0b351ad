// Matrix elements as enclosures.
#pragma once

#include "numeric/enclosure.hpp"
#include "ttspin/amplitudes/matrix_element.hpp"

namespace ttspin::detail {

/// Not finite where an axis is lost, as along the beam.
VirtualAmplitude<Enclosure> enclosed_amplitudes(const PointRequest<Enclosure>& request);

/// As amplitudes_in_lanes(), for the nearest numbers.
void nearest_in_blocks(const PointRequest<double>& request, bool checks, void* results,
                       const std::function<void(std::size_t)>& open);

}  // namespace ttspin::detail
