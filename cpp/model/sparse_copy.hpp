// A sparse copy of a dense matrix in which few values are other than 0, as with bids.
#pragma once

#include <optional>

#include "model/values.hpp"

namespace fairpar {

class SparseCopy {
 public:
  // Nothing unless the matrix is dense, large, mostly 0 and without negative values. A few rows
  // decide, so that any other matrix costs no pass.
  static std::optional<SparseCopy> of(const Values& values);

  // Valid while this copy lives.
  Values values() const;

 private:
  Values original_;
  std::vector<Size> starts_{0};
  Array<Index> items_;
  Array<Value> entries_;
};

}  // namespace fairpar
