#include "optimum/candidates.hpp"

#include "pram/masks.hpp"
#include "pram/random.hpp"

namespace fairpar {
namespace {

// Items listed beyond those that an agent takes. More save refills, and slow every bid.
constexpr Size kSpareCandidates = 24;

// A threshold lets some more through than are wanted; a list has room for half as many again.
Size most_found(Size wanted) { return wanted + wanted / 2; }

}  // namespace

Candidates::Candidates(const Problem& problem, std::span<const Index> demands, int shift)
    : problem_(problem), demands_(demands), left_(std::max(shift, 0)), right_(std::max(-shift, 0)) {
  auto room_for = [](Index demand) { return demand + most_found(demand + kSpareCandidates); };
  Size total = 0;
  for (Index demand : demands) total += room_for(demand);
  entries_.resize(total);
  Candidate* next = entries_.data();
  for (Index demand : demands) {
    lists_.push_back({.entries = next, .room = Index(room_for(demand))});
    next += lists_.back().room;
  }
}

// Writes the row's gains, and returns one that at least `wanted` of them reach. The items fall into
// classes by their index, so each class's best is a vector maximum, and is a different item.
Value Candidates::threshold_of(Index agent, Size wanted, const Value* prices,
                               Scratch& scratch) const {
  const Values& values = problem_.values();
  const Size m = values.n_items, classes = Size(std::bit_ceil(std::uint64_t(2 * wanted - 1)));
  const Size stretch = std::max(classes, kBlock);
  scratch.gains.resize(m);
  scratch.maxima.assign(classes, kNoGain);
  Value *const gains = scratch.gains.data(), *const maxima = scratch.maxima.data();
  for (Size from = 0; from < m; from += stretch) {
    const Size count = std::min(stretch, m - from);
    const Value* row = values.decode(values.row_start(agent) + from, count, gains + from);
    const Prefetcher ahead(values, agent, from + stretch);
    pram::vectorized([=, left = left_, right = right_, price = prices + from, gain = gains + from] {
      const Value lift = Value{1} << 62;  // AVX2 shifts only unsigned words to the right
      for (Size base = 0; base < count; base += classes) {
        const Size width = std::min(classes, count - base);
        for (Size k = 0; k < width; k += 8) ahead.fetch(base + k);
#pragma omp simd
        for (Size k = 0; k < width; ++k) {
          const std::uint64_t lifted = (row[base + k] << left) + lift;
          gain[base + k] = Value(lifted >> right) - (lift >> right) - price[base + k];
          pram::raise(maxima[k], gain[base + k]);
        }
      }
    });
  }
  const auto forbidden = problem_.limits().conflicts.pairs().row(agent);
  for (Index item : forbidden) gains[item] = kNoGain;
  for (Index item : problem_.forced_on(agent)) gains[item] = kNoGain;
  if (!forbidden.empty() || !problem_.forced_on(agent).empty()) {
    std::fill_n(maxima, classes, kNoGain);
    pram::vectorized([=] {
      for (Size base = 0; base < m; base += classes) {
        const Size width = std::min(classes, m - base);
#pragma omp simd
        for (Size k = 0; k < width; ++k) pram::raise(maxima[k], gains[base + k]);
      }
    });
  }
  std::nth_element(maxima, maxima + wanted - 1, maxima + classes, std::greater<>());
  return maxima[wanted - 1];
}

// Returns the bound on the gains that it leaves off.
Value Candidates::search_dense(Index agent, Size wanted, const Value* prices,
                               Scratch& scratch) const {
  const Value threshold = threshold_of(agent, wanted, prices, scratch);
  const Size m = problem_.n_items(), words = ceil_div(m, 64);
  Value* const gains = scratch.gains.data();
  std::vector<Candidate>& found = scratch.found;
  for (const Candidate& holding : lists_[agent].holdings()) gains[holding.item] = kNoGain;
  // Ties with the threshold are taken from a place of the agent's own, so that agents differ.
  const Size first_word = pram::random_below(refills_, agent, words);
  pram::with_lanes([&]<int W>() {
    const Value just_below = std::max(threshold - 1, kNoGain);
    Size ties_left = wanted;
    for (Size turn = 0, word = first_word; turn < words; ++turn, ++word) {
      const Size base = 64 * (word < words ? word : word - words);
      const Value* bar = ties_left > 0 ? &just_below : &threshold;
      pram::for_each_bit(pram::greater_mask<W, 0>(gains + base, bar, m - base), [&](int k) {
        if (gains[base + k] == threshold && ties_left-- <= 0) return;
        found.push_back({gains[base + k], Index(base + k)});
      });
    }
  });
  return threshold;
}

void Candidates::search_sparse(Index agent, const Value* prices, Scratch& scratch) const {
  const auto holdings = lists_[agent].holdings();
  const bool has_forced = !problem_.forced_on(agent).empty();
  problem_.values().for_each_valued(agent, [&](Index item, Value value) {
    if (has_forced && problem_.forces(agent, item)) return;
    if (std::ranges::find(holdings, item, &Candidate::item) != holdings.end()) return;
    scratch.found.push_back({in_steps(value) - prices[item], item});
  });
}

void Candidates::refill(std::span<const Index> agents, std::span<const Value> prices) {
  const Values& values = problem_.values();
  const Size row_work = (values.sparse() ? 8 : 1) * values.work() / values.n_agents + 1000;
  ++refills_;
  pram::parallel_for(std::ssize(agents), std::ssize(agents) * row_work, [&](Size k) {
    const Index agent = agents[k];
    List& list = lists_[agent];
    Scratch& scratch = scratch_.local();
    std::vector<Candidate>& found = scratch.found;
    const Size wanted = demands_[agent] + kSpareCandidates, most = most_found(wanted);
    found.clear();
    list.left_off = kNoGain;
    if (values.sparse()) {
      search_sparse(agent, prices.data(), scratch);
    } else {
      list.left_off = search_dense(agent, wanted, prices.data(), scratch);
    }
    if (std::ssize(found) > most) {
      std::ranges::nth_element(found, found.begin() + most, std::greater<>(), &Candidate::value);
      list.left_off = found[most].value;
      found.resize(most);
    }
    list.size = list.held;
    for (const auto [gain, item] : found) list.entries[list.size++] = {gain + prices[item], item};
  });
}

}  // namespace fairpar
