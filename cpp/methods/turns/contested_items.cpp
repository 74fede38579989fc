#include "methods/turns/contested_items.hpp"

#include "model/filter.hpp"

namespace fairpar {
namespace {

using pram::Ranked;

constexpr Size kFewestAgents = 32;
constexpr Size kGroups = 5, kGroupSize = 20;
constexpr Size kSampledItems = 512, kFavourites = kSampledItems / 16, kCompared = 9;

// As a double, in a way that AVX2 can do. It is exact below 2^52.
double roughly(Value value) {
  constexpr Value kMask = (Value{1} << 52) - 1;
  return std::bit_cast<double>((value & kMask) | std::bit_cast<Value>(0x1p52)) - 0x1p52;
}

// For each item, a point that some agent in every one of a few sampled groups reaches.
Array<double> find_thresholds(const Values& values, std::span<const Curve> curves) {
  const Size sampled = std::min(kGroups * kGroupSize, values.n_agents);
  Array<double> thresholds(values.n_items);
  pram::parallel_for(ceil_div(values.n_items, kBlock), 4 * sampled * values.n_items, [&](Size b) {
    const Size begin = b * kBlock, count = std::min(kBlock, values.n_items - begin);
    Value buffer[kBlock];
    double* least = &thresholds[begin];
    std::fill_n(least, count, 1);
    for (Size group = 0; group < kGroups; ++group) {
      double highest[kBlock] = {};
      for (Size s = group; s < sampled; s += kGroups) {
        const Index agent = sampled_agent(s, sampled, values.n_agents);
        const Value* row = values.block(agent, begin, begin + count, buffer);
        pram::vectorized([=, curve = curves[agent], &highest] {
#pragma omp simd
          for (Size k = 0; k < count; ++k) {
            pram::raise(highest[k], curve.point_of(roughly(std::max<Value>(row[k], 0))));
          }
        });
      }
      for (Size k = 0; k < count; ++k) pram::lower(least[k], highest[k]);
    }
    for (Size k = 0; k < count; ++k) least[k] = Value(least[k] / Curve::kStep + 0.5) * Curve::kStep;
  });
  return thresholds;
}

}  // namespace

bool looks_contested(const Values& values) {
  const bool large = values.n_agents >= kFewestAgents && values.n_items >= kSampledItems;
  if (values.sparse() || !large || values.largest >= Curve::kHighest) return false;
  Size bidders[kSampledItems] = {}, shared = 0;
  for (Size s = 0; s < kCompared; ++s) {
    const Size agent = sampled_agent(s, kCompared, values.n_agents);
    Ranked sample[kSampledItems];
    for (Index k = 0; k < kSampledItems; ++k) {
      sample[k] = {values.at(agent, k / 8 * values.n_items / (kSampledItems / 8) + k % 8), k};
    }
    std::ranges::nth_element(sample, sample + kFavourites, pram::ahead);
    for (Size k = 0; k < kFavourites; ++k) {
      if (sample[k].value <= 0) continue;
      shared += bidders[sample[k].item];
      ++bidders[sample[k].item];
    }
  }
  // Two independent agents share a sixteenth of their favourites.
  return 6 * shared > kFavourites * kCompared * (kCompared - 1) / 2;
}

ContestedItems::ContestedItems(const Values& values, const OpenItems& open)
    : values_(values),
      curves_(fit_common_scale(values)),
      lists_(values.n_agents),
      lookups_left_(values.n_entries() / 32) {
  const Array<double> points = find_thresholds(values, curves_);
  struct Scratch {
    Array<Ranked> found, spare;
  };
  pram::PerThread<Scratch> scratch;
  pram::parallel_for(values.n_agents, values.work(), [&](Size i) {
    auto& [found, spare] = scratch.local();
    found.clear();
    auto clears = [curve = curves_[i], point = points.data(), open = open.words().data()]<int W>(
                      const Value* row, Size first, Size count) {
      Value threshold[64];
      count = std::min<Size>(count, 64);
#pragma omp simd
      for (Size k = 0; k < count; ++k) threshold[k] = curve.at(point[first + k]);
      return pram::greater_mask<W>(row, threshold, count) & open[first / 64];
    };
    filter_row(values, i, 0, values.n_items, clears, found);
    pram::sort_falling(found, spare);
    lists_[i].resize(found.size());
    std::ranges::transform(found, lists_[i].rbegin(), &Ranked::item);
  });
  thresholds_.reserve(open.count());
  for (Index j = 0; j < values.n_items; ++j) {
    if (open.has(j)) thresholds_.push_back({Value(points[j] / Curve::kStep), j});
  }
  pram::sort_falling(thresholds_, scratch.local().spare);
}

std::optional<Index> ContestedItems::best(Index agent, const OpenItems& open) {
  if (lookups_left_ < 0) return std::nullopt;
  Array<Index>& list = lists_[agent];
  while (!list.empty() && !open.has(list.back())) list.pop_back();
  Ranked best{0, kNone};
  if (!list.empty()) best = {values_.at(agent, list.back()), list.back()};

  // An item that is not on the list is worth its threshold at most.
  const Curve curve = curves_[agent];
  Size at = first_threshold_, last_read = at;
  auto next_may_win = [&] {
    while (at < std::ssize(thresholds_)) {
      const auto [key, item] = thresholds_[at];
      const Value most = curve.at(key * Curve::kStep);
      if (most < best.value || most == 0) return false;
      if (pram::ahead({most, item}, best)) return true;
      // It would lose a tie, and so would the later items with the same key.
      const auto rest = std::span(thresholds_).subspan(at);
      at += std::ranges::upper_bound(rest, key, std::greater<>(), &Ranked::value) - rest.begin();
      --lookups_left_;
    }
    return false;
  };
  Size read = 0;
  for (Size batch = 1; next_may_win(); batch = std::min<Size>(4 * batch, 64)) {
    Index items[64];  // a batch's cache misses overlap
    Value worth[64];
    Size count = 0;
    while (count < batch && next_may_win()) {
      items[count] = thresholds_[at++].item;
      count += open.has(items[count]);
      last_read = at;
      ++read;
    }
    values_.gather(agent, {items, items + count}, worth);
    for (Size k = 0; k < count; ++k) best = std::min(best, Ranked{worth[k], items[k]}, pram::ahead);
    lookups_left_ -= count;
  }
  const auto front = thresholds_.rend() - first_threshold_;
  const Size tidied = std::min(last_read - first_threshold_, read);
  const auto kept =
      std::remove_if(front - tidied, front, [&](const Ranked& x) { return !open.has(x.item); });
  first_threshold_ = thresholds_.rend() - kept;
  lookups_left_ += values_.n_agents / 8;
  return best.item;
}

}  // namespace fairpar
