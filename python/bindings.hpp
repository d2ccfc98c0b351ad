// What the parts of ttspin._core share.
#pragma once

#include <pybind11/functional.h>
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include <chrono>

#include "ttspin/numeric/interrupt.hpp"

namespace ttspin::python {

namespace py = pybind11;
using Array = py::array_t<double, py::array::c_style | py::array::forcecast>;

/// Lets other threads run, and Ctrl-C end the work.
class Unlocked {
  using Clock = std::chrono::steady_clock;

  Clock::time_point next_look_ = Clock::now();
  py::gil_scoped_release unlocked_;
  InterruptCheck check_{[this] {
    // Waiting for the lock can take milliseconds.
    constexpr std::chrono::milliseconds pause(100);
    if (Clock::now() < next_look_ + pause) return;
    const py::gil_scoped_acquire locked;
    if (PyErr_CheckSignals() != 0) throw py::error_already_set();
    next_look_ = Clock::now();
  }};
};

/// Messages quote people's files, which need not be UTF-8.
inline py::str as_str(const std::string& text) {
  return py::reinterpret_steal<py::str>(
      PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

void bind_checks(py::module_& module);
void bind_events(py::module_& module);

}  // namespace ttspin::python
