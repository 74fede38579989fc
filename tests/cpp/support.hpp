// Seeded inputs and plain serial oracles.
#pragma once

#include <doctest/doctest.h>

#include <numeric>
#include <random>

#include "model/holdings.hpp"
#include "model/values.hpp"

namespace fairpar::test {

class Random {
 public:
  explicit Random(unsigned seed) : engine_(seed) {}
  Value below(Value bound) { return engine_() % bound; }

  std::vector<Value> values(Size count, Value bound) {
    std::vector<Value> drawn(count);
    for (Value& value : drawn) value = below(bound);
    return drawn;
  }

 private:
  std::mt19937_64 engine_;
};

template <class Body>
void on_each_thread_count(Body&& body) {
  for (int threads : {1, 2, 5}) {
    CAPTURE(threads);
    pram::set_thread_count(threads);
    body();
  }
}

inline std::vector<Index> in_order(Size count) {
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

// Calls visit(tuple) for every tuple of so many numbers in [0, bound), in dictionary order.
template <class Visit>
void for_each_tuple(Size length, Value bound, Visit&& visit) {
  std::vector<Value> tuple(length, 0);
  while (true) {
    visit(std::as_const(tuple));
    Size k = length - 1;
    for (; k >= 0 && ++tuple[k] == bound; --k) tuple[k] = 0;
    if (k < 0) return;
  }
}

// One matrix, with a dense and a sparse view of it.
struct Matrix {
  Size n, m;
  std::vector<Value> cells, stored{};
  std::vector<Size> starts{0};
  std::vector<Index> items{};

  Matrix(Size agents, Size columns, std::vector<Value> values)
      : n(agents), m(columns), cells(std::move(values)) {
    for (Size i = 0; i < n; ++i) {
      for (Index j = 0; j < m; ++j) {
        if (at(i, j) == 0) continue;
        stored.push_back(at(i, j));
        items.push_back(j);
      }
      starts.push_back(std::ssize(items));
    }
  }

  Value at(Size i, Size j) const { return cells[i * m + j]; }
  Values dense() const { return {n, m, cells.data()}; }
  Values sparse() const {
    return {n, m, stored.data(), Storage::int64, {starts.data(), items.data()}};
  }

  // The greatest envy of each agent, once the best or the least item is taken out of a bundle.
  std::vector<Value> envy(Holdings holdings, bool less_best) const {
    std::vector<Value> worst(n, 0);
    for (Size i = 0; i < n; ++i) {
      std::vector<Value> sum(n, 0), removed(n, less_best ? 0 : kMaxValue / 2);
      for (Size j = 0; j < m; ++j) {
        for (Index k : holdings.of(j)) {
          sum[k] += at(i, j);
          removed[k] = less_best ? std::max(removed[k], at(i, j)) : std::min(removed[k], at(i, j));
        }
      }
      for (Size k = 0; k < n; ++k) worst[i] = std::max(worst[i], sum[k] - removed[k] - sum[i]);
    }
    return worst;
  }

  bool is_ef1(const Owners& owner) const {
    return std::ranges::max(envy({owner.data()}, true)) == 0;
  }
};

// Values with a common part, noise, and zeros, in proportions that the seed decides.
inline Matrix random_matrix(Size n, Size m, unsigned seed) {
  Random random(seed);
  const auto common = random.values(m, seed % 3 == 0 ? 100000 : 1);
  auto cells = random.values(n * m, seed % 2 == 0 ? 10000 : 3);
  for (Size k = 0; k < n * m; ++k) cells[k] = random.below(9) == 0 ? 0 : cells[k] + common[k % m];
  return {n, m, cells};
}

}  // namespace fairpar::test
