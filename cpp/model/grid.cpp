#include "model/grid.hpp"

#include <bit>
#include <cmath>
#include <numeric>

#include "pram/reduce.hpp"
#include "pram/simd.hpp"
#include "pram/wide.hpp"

namespace fairpar {
namespace {

constexpr int kFloatTotalBits = 60;
constexpr int kMaxPlaces = 22;  // 10^22 is the last power of ten that a double holds exactly
constexpr int kNotDecimal = kMaxPlaces + 1;
constexpr double kVisibleError = 1e-6;  // of an agent's total
constexpr double kVisibleMove = 0.01;   // of one value

// Below this many units, no two decimals round to the same float.
template <class T>
constexpr double kShortDecimal = sizeof(T) == 4 ? 0x1p23 : 1e15;

double power_of_ten(int exponent) {
  double power = 1;
  while (exponent-- > 0) power *= 10;
  return power;
}

template <class T>
Size first_bad_entry(const T* data, Size count) {
  return std::find_if(data, data + count, [](T x) { return !(x >= 0) || std::isinf(x); }) - data;
}

template <class T>
Grid fit_integers(const Values& values, const T* data) {
  using Bits = std::make_unsigned_t<T>;  // negative entries come out largest
  auto leaf = [&](Size begin, Size end) {
    return pram::vectorized([=] {
      Bits top = 0;
      for (Size k = begin; k < end; ++k) top = std::max(top, static_cast<Bits>(data[k]));
      return top;
    });
  };
  const Bits top = pram::reduce(values.n_entries(), Bits{0}, leaf,
                                [](Bits a, Bits b) { return std::max(a, b); });
  if (top > static_cast<Bits>(std::numeric_limits<T>::max())) {
    return {.bad_entry = first_bad_entry(data, values.n_entries())};
  }
  const Value largest = top;
  return {.largest = largest, .overflowing = first_overflowing_agent(values, largest)};
}

// Is each entry the float nearest to some whole number divided by `power`? It is if the two are
// within half the gap to the float below it. The exact product saves a division.
template <class T>
bool all_decimal(const T* data, Size count, double power) {
  return pram::vectorized([=] {
    constexpr std::uint64_t kExponent = std::uint64_t{0x7ff} << 52;
    const double half_gap = power * std::numeric_limits<T>::epsilon() / 2;
    auto nearest = [](double x) { return x < 0x1p52 ? (x + 0x1p52) - 0x1p52 : x; };
    Size misses = 0;
    if (power == 1) {
      for (Size k = 0; k < count; ++k) misses += nearest(data[k]) != data[k];
      return misses == 0;
    }
    auto test = [&](double x) {
      const double excess = std::fma(x, power, 0x1p52 - std::fma(x, power, 0x1p52));
      const double scale = std::bit_cast<double>((std::bit_cast<std::uint64_t>(x) - 1) & kExponent);
      return std::bit_cast<Size>(std::fma(scale, half_gap, -std::abs(excess)));
    };
    Size lanes[16] = {}, k = 0;
    for (; k + 16 <= count; k += 16) {
      for (int lane : {0, 8}) prefetch(data, k + lane + 3 * kBlock);
#pragma omp simd
      for (int lane = 0; lane < 16; ++lane) lanes[lane] |= test(data[k + lane]);
    }
    for (; k < count; ++k) misses |= test(data[k]);
    for (Size lane : lanes) misses |= lane;
    return misses >= 0;
  });
}

// What one pass finds in a stretch of a row.
struct Survey {
  double total = 0;  // NaN if some entry is
  double top = 0;
  double least = INFINITY;  // of the entries other than 0

  void merge(const Survey& other) {
    total += other.total;
    top = std::max(top, other.top);
    least = std::min(least, other.least);
  }
};

// A fixed number of lanes fixes the order of the additions on every instruction set.
template <class T>
Survey survey(const T* data, Size count) {
  return pram::vectorized([=] {
    constexpr int kLanes = 16, kWidth = 32 / sizeof(T);
    using Stored = pram::Vector<T, kWidth>;
    const Stored infinity = Stored{} + INFINITY;
    Stored tops[2] = {}, leasts[2] = {infinity, infinity};
    double totals[kLanes] = {};
    Size k = 0;
    for (; k + kLanes <= count; k += kLanes) {
      for (int lane : {0, 8}) prefetch(data, k + lane + 2 * kBlock);
#pragma omp simd
      for (int lane = 0; lane < kLanes; ++lane) totals[lane] += data[k + lane];
#pragma GCC unroll 4
      for (int part = 0; part < kLanes / kWidth; ++part) {
        Stored x;
        pram::load(x, data + k + part * kWidth);
        pram::raise(tops[part % 2], x);
        pram::lower<Stored>(leasts[part % 2], x == 0 ? infinity : x);
      }
    }
    Survey found;
    for (; k < count; ++k) {
      totals[0] += data[k];
      found.merge({0, data[k], data[k] == 0 ? INFINITY : data[k]});
    }
    pram::raise(tops[0], tops[1]);
    pram::lower(leasts[0], leasts[1]);
    for (int lane = 0; lane < kWidth; ++lane) found.merge({0, tops[0][lane], leasts[0][lane]});
    found.total = std::accumulate(totals, totals + kLanes, 0.0);
    return found;
  });
}

// How far rounding to a binary grid moves an agent's values, in all, in units.
template <class T>
double rounding_error(const Values& values, const T* data, Size agent) {
  double error = 0;
  Value buffer[kBlock];
  const Size end = values.row_start(agent + 1);
  for (Size from = values.row_start(agent); from < end; from += kBlock) {
    const Size count = std::min(kBlock, end - from);
    const Value* units = values.decode(from, count, buffer);
    for (Size k = 0; k < count; ++k) {
      error += std::abs(data[from + k] * values.scale[0] * values.scale[1] - units[k]);
    }
  }
  return error;
}

// A piece of a row, among the stored entries.
struct Entries {
  Size begin, end;
};

// The first of them that rounding moves by over kVisibleMove, or kNone.
template <class T>
Size first_moved_entry(const Values& values, const T* data, Entries entries) {
  for (Size k = entries.begin; k < entries.end; ++k) {
    const double exact = data[k] * values.scale[0] * values.scale[1];
    const double rounded = to_units(data[k], values.scale[0], values.scale[1]);
    if (std::abs(rounded - exact) > kVisibleMove * exact) return k;
  }
  return kNone;
}

template <class T>
Grid fit_floats(Values& values, const T* data) {
  const Size n = values.n_agents;
  const Size parts = values.sparse() ? 1 : ceil_div(values.n_items, pram::kGrain);
  std::vector<Survey> surveys(n * parts);
  std::atomic<int> decimal_places = 0;
  std::atomic<bool> bad = false;
  auto entries_of = [&](Size t) {
    const Size begin = values.row_start(t / parts) + t % parts * pram::kGrain;
    const bool is_last = t % parts == parts - 1;
    return Entries{begin, is_last ? values.row_start(t / parts + 1) : begin + pram::kGrain};
  };
  pram::parallel_for(n * parts, values.work(), [&](Size t) {
    const auto [begin, end] = entries_of(t);
    int places = decimal_places.load(std::memory_order_relaxed);
    for (Size from = begin; from < end; from += kBlock) {
      const Size length = std::min(kBlock, end - from);
      const Survey block = survey(data + from, length);
      if (std::isnan(block.total) || block.least < 0 || std::isinf(block.top)) {
        bad = true;
        return;
      }
      surveys[t].merge(block);
      while (places < kNotDecimal && !all_decimal(data + from, length, power_of_ten(places))) {
        places = block.top * power_of_ten(places + 1) < kShortDecimal<T> ? places + 1 : kNotDecimal;
      }
    }
    pram::write_max(decimal_places, places);
  });
  if (bad) return {.bad_entry = first_bad_entry(data, values.n_entries())};

  // The first survey of each row comes to stand for the whole row.
  pram::merge_parts(n, parts, pram::kScalarMerge, [&](Size i, Size into, Size from) {
    surveys[i * parts + into].merge(surveys[i * parts + from]);
  });
  double top = 0, least = INFINITY, heaviest = 0;
  for (Size t = 0; t < n * parts; t += parts) {
    top = std::max(top, surveys[t].top);
    least = std::min(least, surveys[t].least);
    heaviest = std::max(heaviest, surveys[t].total);
    if (std::isinf(heaviest)) return {.overflowing = t / parts};
  }

  Grid grid{.places = decimal_places};
  const double power = power_of_ten(grid.places);
  const bool whole = grid.places == 0 && heaviest < 0.999 * kTotalLimit;
  if (whole || (grid.places < kNotDecimal && top * power < kShortDecimal<T> &&
                heaviest * power < std::ldexp(0.999, kFloatTotalBits))) {
    values.scale[0] = power;
    values.scale[1] = 1;
    grid.largest = std::llround(top * power);
    if (grid.largest < kPlainLimit) values.plain_factor = power;
    return grid;
  }

  // The margin covers the error of the floating-point sum and of rounding each entry.
  grid = {.base = 2, .places = kFloatTotalBits - 2 - std::ilogb(heaviest * 0.500001)};
  if (heaviest < 0x1p-1060) grid.places = 1074;  // the grid of the smallest floats
  values.scale[0] = std::ldexp(1.0, grid.places / 2);
  values.scale[1] = std::ldexp(1.0, grid.places - grid.places / 2);
  grid.largest = std::llround(std::ldexp(top, grid.places));
  const double factor = values.scale[0] * values.scale[1];
  if (grid.largest < kPlainLimit && std::isfinite(factor) && least * factor >= 1) {
    values.plain_factor = factor;
  }
  const Size agent = pram::find_first(n, n, [&](Size i) {
    const double allowed = kVisibleError * std::ldexp(surveys[i * parts].total, grid.places);
    const Size entries = values.row_start(i + 1) - values.row_start(i);
    return entries > allowed && rounding_error(values, data, i) > allowed;
  });
  if (agent < n) grid.distorted = agent;

  // Rounding moves a value by under one unit, so only pieces with small values are read again.
  const Size moved = pram::find_first(n * parts, values.work(), [&](Size t) {
    return std::ldexp(surveys[t].least, grid.places) * kVisibleMove < 1 &&
           first_moved_entry(values, data, entries_of(t)) != kNone;
  });
  if (moved < n * parts) grid.moved_entry = first_moved_entry(values, data, entries_of(moved));
  return grid;
}

}  // namespace

Grid fit_grid(Values& values) {
  const Grid grid = values.with_data([&]<class T>(const T* data) {
    if constexpr (std::is_integral_v<T>) {
      values.scale[0] = values.scale[1] = 1;
      return fit_integers(values, data);
    } else {
      return fit_floats(values, data);
    }
  });
  values.largest = std::max<Value>(grid.largest, 1);
  return grid;
}

Size first_overflowing_agent(const Values& values, Value largest) {
  if (Wide{largest} * values.n_items < kTotalLimit) return kNone;
  auto overflows = [&](Size agent) {
    const Size start = values.row_start(agent);
    auto leaf = [&](Size begin, Size end) {
      Wide total = 0;
      values.with_data([&](const auto* data) {
        for (Size k = start + begin; k < start + end; ++k) {
          total += magnitude(static_cast<Value>(data[k]));
        }
      });
      return total;
    };
    const Size count = values.row_start(agent + 1) - start;
    return pram::reduce(count, Wide{0}, leaf, std::plus<>()) >= kTotalLimit;
  };
  // If the rows are too few to go round, the team takes them in turn, and shares each.
  const bool shares_rows = pram::parts_for(values.n_agents, values.work()) > values.n_agents;
  const Size agent = pram::find_first(values.n_agents, shares_rows ? 0 : values.work(), overflows);
  return agent < values.n_agents ? agent : kNone;
}

bool is_exact(const Values& values, const Grid& grid) {
  if (grid.base == 10) return true;
  return values.with_data([&](const auto* data) {
    auto rounded = [&](Size agent) { return rounding_error(values, data, agent) > 0; };
    return pram::find_first(values.n_agents, values.work(), rounded) == values.n_agents;
  });
}

}  // namespace fairpar
