// The choice between the two routes of a graph kernel.
#pragma once

namespace fairpar {

enum class Algorithm {
  quickest,  // the least work, which wins on the threads of a real machine
  polylog,   // the paper's polylogarithmic depth, at the price of more work
};

}  // namespace fairpar
