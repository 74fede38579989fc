#include "optimum/auction_start.hpp"

namespace fairpar {
namespace {

constexpr Size kFewestPlaced = 100;  // below this, the flow alone takes under a millisecond
constexpr Size kLongestList = 256;   // of items held: every bid reads the agent's whole list
// Rests and vacancies are bid for one by one, so they may not be too many for each copy placed.
constexpr Size kMostRoom = 8, kMostCopies = 64;
constexpr Size kSampledAgents = 32;  // whose lists are enough to tell crowding from chance

// Each item's greatest value. Where all rank the items much alike, prices end near these.
std::vector<Value> column_maxima(const Values& values) {
  std::vector<Value> maxima(values.n_items, -values.largest);
  values.for_each_item_range([&](Size begin, Size end) {
    alignas(64) Value buffer[kBlock];
    pram::Pacer pacer;
    for (Index i = 0; i < values.n_agents; ++i) {
      const Prefetcher ahead(values, i + 1, 0);
      for (Size from = begin; from < end; from += kBlock) {
        const Size count = std::min(kBlock, end - from);
        const Value* row = values.block(i, from, from + count, buffer);
        pram::vectorized([=, greatest = &maxima[from]] {
          for (Size k = 0; k < count; k += 8) ahead.fetch(from + k);
#pragma omp simd
          for (Size k = 0; k < count; ++k) pram::raise(greatest[k], row[k]);
        });
      }
      pacer.add(end - begin);
    }
  });
  return maxima;
}

// A bonus tells on an item's price only if those who have it could take all its copies.
std::vector<Value> likely_prices(const Problem& problem) {
  Values values = problem.values();
  const Pattern with_bonus = std::exchange(values.with_bonus, {});
  std::vector<Value> prices = column_maxima(values);
  std::vector<Size> takers(problem.n_items(), 0);
  for (Index i = 0; i < problem.n_agents(); ++i) {
    for (Index j : with_bonus.row(i))
      prices[j] += ++takers[j] == problem.copies(j) ? values.bonus : 0;
  }
  return prices;
}

// Whether some agents, spread over the rows, list mostly the same items.
bool is_crowded(const Problem& problem, Candidates& candidates, std::span<const Value> prices) {
  std::vector<Index> sample, listed;
  const Size n = problem.n_agents(), m = problem.n_items(), count = std::min(n, kSampledAgents);
  for (Size k = 0; k < count; ++k) sample.push_back(k * n / count);
  candidates.refill(sample, prices);
  for (Index i : sample) {
    for (const Candidate& other : candidates.of(i).others()) listed.push_back(other.item);
  }
  std::ranges::sort(listed);
  const double distinct = std::unique(listed.begin(), listed.end()) - listed.begin();
  const double by_chance = m * -std::expm1(-double(listed.size()) / m);
  return distinct < by_chance / 2;
}

}  // namespace

bool suits_auction(const Problem& problem, Size placed) {
  Size room = 0, most = 0;
  for (Index i = 0; i < problem.n_agents(); ++i) {
    room += problem.capacity(i);
    pram::raise(most, problem.capacity(i));
  }
  const Size copies = problem.all_copies();
  if (placed < std::min(room, copies) || placed < kFewestPlaced) return false;
  if (problem.values().sparse() && problem.has_chores()) return false;
  if (room > std::numeric_limits<Index>::max()) return false;
  return most <= kLongestList && room <= kMostRoom * placed && copies <= kMostCopies * placed;
}

AuctionTerms::AuctionTerms(const Problem& problem, Size placed) {
  const std::vector<Size> forced = problem.forced_copies();
  Size room = 0;
  for (Index i = 0; i < problem.n_agents(); ++i) {
    const Size fixed = std::ssize(problem.forced_on(i)), most = problem.capacity(i);
    demands.push_back(most - fixed);
    most_rests.push_back(most - std::max(fixed, problem.min_load(i)));
    room += most;
    places += demands.back();
  }
  for (Index j = 0; j < problem.n_items(); ++j) {
    const Size most = problem.copies(j), least = std::max(forced[j], problem.min_copies(j));
    supplies.push_back({Index(most - forced[j]), Index(most - least)});
  }
  supplies.push_back({Index(room - placed), 0});
  spare = problem.all_copies() - placed;
}

std::vector<Value> starting_prices(const Problem& problem, const AuctionTerms& terms,
                                   Candidates& candidates) {
  const Index m = problem.n_items();
  std::vector<Value> prices(m + 1, 0);
  if (!problem.values().sparse() && is_crowded(problem, candidates, prices)) {
    const std::vector<Value> maxima = likely_prices(problem);
    const Value least = std::ranges::min(maxima);
    for (Index j = 0; j < m; ++j) prices[j] = candidates.in_steps(maxima[j] - least);
  }
  for (Index j = 0; j <= m; ++j) {
    if (terms.supplies[j].copies == 0) prices[j] = kPriceLimit;
  }
  return prices;
}

Value usual_depth(const Candidates& candidates, std::span<const Value> prices) {
  std::vector<Value> depths;
  for (Index i = 0; i < candidates.n_agents(); ++i) {
    Value best = kNoGain, worst = -kNoGain;
    for (const auto [value, item] : candidates.of(i).others()) {
      pram::raise(best, value - prices[item]);
      pram::lower(worst, value - prices[item]);
    }
    if (best > kNoGain) depths.push_back(best - worst);
  }
  if (depths.empty()) return candidates.in_steps(1);
  const auto median = depths.begin() + depths.size() / 2;
  std::ranges::nth_element(depths, median);
  return std::max(*median, candidates.in_steps(1));
}

Value gain_at_the_margin(const AuctionTerms& terms, const Candidates& candidates,
                         std::span<const Value> prices, Value least_gain) {
  std::vector<Value> wanted, own;
  for (Index i = 0; i < candidates.n_agents(); ++i) {
    own.assign(terms.demands[i], least_gain);
    for (const auto [value, item] : candidates.of(i).others()) own.push_back(value - prices[item]);
    const auto last = own.begin() + terms.demands[i];
    std::ranges::partial_sort(own, last, std::greater<>());
    wanted.insert(wanted.end(), last - terms.most_rests[i], last);
  }
  const auto margin = wanted.begin() + terms.supplies.back().copies - 1;
  std::ranges::nth_element(wanted, margin);
  return *margin;
}

}  // namespace fairpar
