// Copies a strided matrix into row-major order, a tile at a time. Work O(nm).
#pragma once

#include <cstring>

#include "pram/threads.hpp"

namespace fairpar::pram {

// The steps between rows and between columns of `source` are in bytes.
template <class T>
void copy_row_major(const char* source, Size rows, Size columns, Size row_step, Size column_step,
                    T* out) {
  const Size height = std::clamp<Size>(rows, 1, 256), width = std::max<Size>(32, 4096 / height);
  const Size across = ceil_div(columns, width);
  parallel_for(ceil_div(rows, height) * across, rows * columns, [=](Size tile) {
    const Size top = tile / across * height, left = tile % across * width;
    const Size bottom = std::min(rows, top + height), right = std::min(columns, left + width);
    for (Size i = top; i < bottom; ++i) {
      for (Size j = left; j < right; ++j) {
        std::memcpy(&out[i * columns + j], source + i * row_step + j * column_step, sizeof(T));
      }
    }
  });
}

}  // namespace fairpar::pram
