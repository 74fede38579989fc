#include "optimum/value_planes.hpp"

#include "pram/masks.hpp"

namespace fairpar {
namespace {

constexpr Size kRowsForTheStep = 32, kItemsForTheStep = 4096;  // which show all but rare values

// The greatest common divisor of some of the values. It stops once that is below `least`.
Value common_step(const Values& values, Value least) {
  Value step = 0;
  const Size rows = std::min(kRowsForTheStep, values.n_agents);
  const Size items = values.sparse() ? values.n_items : std::min(kItemsForTheStep, values.n_items);
  for (Size k = 0; k < rows && (step == 0 || step >= least); ++k) {
    values.for_each_nonzero(k * values.n_agents / rows, 0, items, [&](Index, Value value) {
      if (step != 1) step = std::gcd(step, value);
    });
  }
  return step == 0 ? std::max<Value>(values.largest, 1) : step;
}

// The number whose product with this odd one is 1, modulo 2^64. Each round doubles the right bits.
std::uint64_t inverse_of(std::uint64_t odd) {
  std::uint64_t inverse = odd;
  while (inverse * odd != 1) inverse *= 2 - odd * inverse;
  return inverse;
}

}  // namespace

// False if a value is no multiple of the step. Multiplying by the inverse and rotating divides the
// multiples exactly, and makes all else huge (Granlund and Montgomery, 1994).
bool ValuePlanes::encode(const Problem& problem, Index agent, std::uint8_t* codes) const {
  const Values& values = problem.values();
  const int twos = std::countr_zero(std::uint64_t(step));
  const std::uint64_t inverse = inverse_of(step >> twos), base = lowest * step;
  auto steps_up = [=](std::uint64_t value) {
    const std::uint64_t product = (value - base) * inverse;
    return (product >> twos) | (product << (-twos & 63));
  };
  std::uint64_t all_bits = 0;
  if (values.sparse()) {
    std::fill_n(codes, values.n_items, 1 - lowest);
    values.for_each_nonzero(agent, [&](Index item, Value value) {
      all_bits |= steps_up(value);
      codes[item] = steps_up(value) + 1;
    });
  }
  alignas(64) Value buffer[kBlock];
  for (Size from = 0; from < values.n_items && !values.sparse(); from += kBlock) {
    const Size count = std::min(kBlock, values.n_items - from);
    const Value* row = values.decode(values.row_start(agent) + from, count, buffer);
    const Prefetcher ahead(values, agent, from + kBlock);
    all_bits |= pram::vectorized([=, out = codes + from] {
      std::uint64_t bits = 0;
      auto convert = [&](auto in_steps) {
        for (Size first = 0; first < count; first += 64) {
          const Size end = std::min(first + 64, count);
          for (Size k = first; k < first + 64; k += 8) ahead.fetch(k);
#pragma omp simd reduction(| : bits)
          for (Size k = first; k < end; ++k) {
            const std::uint64_t steps = in_steps(row[k]);
            bits |= steps;
            out[k] = steps + 1;
          }
        }
      };
      if (inverse == 1 && twos == 0) {
        convert([=](std::uint64_t value) { return value - base; });
      } else {
        convert(steps_up);
      }
      return bits;
    });
  }
  for (Index item : problem.limits().conflicts.pairs().row(agent)) codes[item] = 0;
  for (Index item : problem.forced_on(agent)) codes[item] = 0;
  return all_bits < (1u << n_planes_);
}

std::optional<ValuePlanes> ValuePlanes::of(const Problem& problem, Index most_steps) {
  const Values& values = problem.values();
  const Value sides = values.has_negatives + values.has_positives;
  const Value least_step = values.largest / (most_steps / sides + 1) + 1;
  ValuePlanes planes;
  planes.step = common_step(values, least_step);
  if (planes.step < least_step) return std::nullopt;
  planes.lowest = values.has_negatives ? -values.largest / planes.step : 0;
  planes.highest = values.has_positives ? values.largest / planes.step : 0;
  planes.n_planes_ = std::bit_width(unsigned(planes.highest - planes.lowest + 1));
  const Size n = values.n_agents, words = planes.words = ceil_div(values.n_items, 64);
  planes.bits_.resize(n * planes.n_planes_ * words);

  std::atomic<bool> all_fit = true;
  pram::PerThread<std::vector<std::uint8_t>> scratch;
  pram::parallel_for(n, values.work() + 8 * n * words, [&](Size i) {
    if (!all_fit.load(std::memory_order_relaxed)) return;
    std::vector<std::uint8_t>& codes = scratch.local();
    codes.resize(64 * words, 0);
    if (!planes.encode(problem, i, codes.data())) all_fit = false;
    for (int plane = 0; plane < planes.n_planes_; ++plane) {
      std::uint64_t* row = &planes.bits_[(i * planes.n_planes_ + plane) * words];
      for (Size w = 0; w < words; ++w) row[w] = pram::bit_mask(&codes[64 * w], plane);
    }
  });
  return all_fit ? std::optional(std::move(planes)) : std::nullopt;
}

void ValuePlanes::mark_tight(std::span<const Index> agent_prices,
                             std::span<const Index> item_prices, Index least,
                             std::uint64_t* rows) const {
  // The items at each price; and from those, for each agent's price, the codes that are tight, with
  // a last plane for the items that have one.
  const Index cheapest = std::ranges::min(item_prices), dearest = std::ranges::max(item_prices);
  const Index low = std::ranges::min(agent_prices), high = std::ranges::max(agent_prices);
  std::vector<std::uint64_t> at_price((dearest - cheapest + 1) * words, 0);
  for (Size j = 0; j < std::ssize(item_prices); ++j) {
    at_price[(item_prices[j] - cheapest) * words + j / 64] |= std::uint64_t{1} << (j % 64);
  }
  const Size stride = (n_planes_ + 1) * words;
  std::vector<std::uint64_t> wanted((high - low + 1) * stride, 0);
  for (Index own = low; own <= high; ++own) {
    for (Index price = std::max(cheapest, own - highest); price <= std::min(dearest, own - least);
         ++price) {
      const unsigned code = (own - price - lowest + 1) | (1u << n_planes_);
      pram::for_each_bit(code, [&](int plane) {
        std::uint64_t* row = &wanted[(own - low) * stride + plane * words];
        for (Size w = 0; w < words; ++w) row[w] |= at_price[(price - cheapest) * words + w];
      });
    }
  }
  pram::parallel_for(std::ssize(agent_prices), std::ssize(bits_), [&](Size i) {
    pram::vectorized([codes = &bits_[i * n_planes_ * words], row = rows + i * words,
                      tight = &wanted[(agent_prices[i] - low) * stride], count = words,
                      planes = n_planes_] {
      std::copy_n(tight + planes * count, count, row);
      for (Size first = 0; first < planes * count; first += count) {
#pragma omp simd
        for (Size w = 0; w < count; ++w) row[w] &= ~(codes[first + w] ^ tight[first + w]);
      }
    });
  });
}

}  // namespace fairpar
