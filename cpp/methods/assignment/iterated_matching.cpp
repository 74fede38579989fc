#include "methods/assignment/iterated_matching.hpp"

#include "graph/ranked_matcher.hpp"
#include "optimum/best_matching.hpp"

namespace fairpar {
namespace {

// An auction reads all the values that are left in each round, where ranked lists are sorted once.
// But their paths grow long when many agents want the same items. So auctions take over where there
// are many agents, and few rounds.
constexpr Size kFewestAgentsForAuctions = 200, kMostAuctionRounds = 4;

bool suits_auction_rounds(const Values& values) {
  return !values.sparse() && values.n_agents >= kFewestAgentsForAuctions &&
         values.n_items <= kMostAuctionRounds * values.n_agents;
}

// Goes on while most agents get something, since otherwise many rounds may be left.
void match_by_auctions(const Values& values, Owners& owner) {
  const Size n = values.n_agents;
  std::vector<Index> left = first_indices(values.n_items);
  Array<Value> offered(n * values.n_items);
  pram::PerThread<Array<Value>> buffers;
  for (Size matched = n; 2 * matched > n && !left.empty();) {
    const Size m = std::ssize(left);
    pram::parallel_for(n, values.work(), [&](Size i) {
      Array<Value>& buffer = buffers.local();
      buffer.resize(values.n_items);
      const Value* row = values.block(i, 0, values.n_items, buffer.data());
      for (Size k = 0; k < m; ++k) offered[i * m + k] = row[left[k]];
    });
    const std::vector<Index> choice = heaviest_matching(
        {.n_agents = n, .n_items = m, .data = offered.data(), .largest = values.largest});
    for (Index i = 0; i < n; ++i) {
      if (choice[i] != kNone && offered[i * m + choice[i]] > 0) owner[left[choice[i]]] = i;
    }
    matched = std::erase_if(left, [&](Index j) { return owner[j] != kNone; });
  }
}

void match_by_ranked_lists(const Values& values, Owners& owner) {
  Array<pram::Ranked> entries(values.n_entries());
  std::vector<std::span<pram::Ranked>> lists(values.n_agents);
  pram::PerThread<Array<pram::Ranked>> spare;
  pram::parallel_for(values.n_agents, 8 * values.work(), [&](Size i) {
    pram::Ranked *const begin = entries.data() + values.row_start(i), *end = begin;
    values.for_each_valued(i, [&](Index j, Value value) {
      if (owner[j] == kNone) *end++ = {value, j};
    });
    lists[i] = {begin, end};
    pram::sort_falling(lists[i], spare.local());
  });
  graph::RankedMatcher matcher(std::move(lists), values.n_items);
  for (auto round = matcher.next_round(); !round.empty(); round = matcher.next_round()) {
    for (auto [agent, item] : round) owner[item] = agent;
  }
}

}  // namespace

Owners iterated_matching(const Problem& problem) {
  const Values& values = problem.values();
  Owners owner = pram::filled(values.n_items, kNone);
  if (suits_auction_rounds(values)) match_by_auctions(values, owner);
  if (std::ranges::count(owner, kNone) > 0) match_by_ranked_lists(values, owner);
  return owner;
}

}  // namespace fairpar
