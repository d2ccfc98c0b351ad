// An older path, kept for the programs that use it.
#pragma once

#include "ttspin/amplitudes/currents.hpp"
