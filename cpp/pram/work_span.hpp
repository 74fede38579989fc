// The work and the span of a computation, from traces of it, in the manner of Cilkscale.
//
// The time on P processors is that of the serial stretches, plus for each step the end of a
// schedule in which a free processor takes the next task. Memory bandwidth and the cost of a
// barrier are left out.
#pragma once

#include <span>

#include "pram/trace.hpp"

namespace fairpar::pram {

struct WorkSpan {
  double work = 0;  // seconds on one processor
  double time = 0;  // seconds on all; with kUnbounded, the span
  Size steps = 0;
};

// From one or more runs of the same call. One interrupt would set the span, so each piece counts
// with its least time. Where the runs differ in their steps, the commonest kind counts, and of
// equally common ones the one with the least work.
WorkSpan work_span(std::span<const Trace> runs, Size processors);

}  // namespace fairpar::pram
