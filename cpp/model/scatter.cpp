#include "model/scatter.hpp"

#include "pram/threads.hpp"

namespace fairpar {

std::optional<Array<double>> scatter_entries(std::span<const Index> rows,
                                             std::span<const Index> columns,
                                             std::span<const double> values, Size n_rows,
                                             Size n_columns) {
  constexpr Size kMostBands = 8, kBatch = 256;
  const Size count = std::ssize(rows), work = count + n_rows * n_columns;
  const Size bands = std::min<Size>(kMostBands, pram::team_size(work));
  Array<double> dense = pram::filled(n_rows * n_columns, 0.0);
  std::atomic<bool> repeated = false;
  pram::parallel_for(bands, work, [&](Size band) {
    const Size top = n_rows * band / bands, bottom = n_rows * (band + 1) / bands;
    std::vector<bool> seen((bottom - top) * n_columns, false);
    pram::Pacer pacer;
    for (Size from = 0; from < count; from += kBatch) {
      Size mine[kBatch], found = 0;  // picked out without branches, which could not be foreseen
      for (Size k = from; k < std::min(count, from + kBatch); ++k) {
        mine[found] = k;
        found += Size{rows[k] >= top} & Size{rows[k] < bottom};
      }
      for (Size k : std::span(mine, found)) {
        __builtin_prefetch(&dense[rows[k] * n_columns + columns[k]], 1, 2);
      }
      for (Size k : std::span(mine, found)) {
        const Size cell = rows[k] * n_columns + columns[k];
        if (seen[cell - top * n_columns]) repeated = true;
        seen[cell - top * n_columns] = true;
        dense[cell] = values[k];
      }
      pacer.add(kBatch);
    }
  });
  if (repeated) return std::nullopt;
  return dense;
}

}  // namespace fairpar
