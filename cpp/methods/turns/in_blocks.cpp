#include "methods/turns/in_blocks.hpp"

#include "checks/verify.hpp"
#include "methods/turns/round_robin.hpp"
#include "pram/tree.hpp"

namespace fairpar {
namespace {

using Place = std::uint16_t;  // of an item in its block

// A block has so many items, or so many rounds if that is more: enough to hide the cost of the
// counting sort's table, and to lose under 1% of the welfare.
constexpr Size kItemsInABlock = 8192, kRoundsInABlock = 320;
constexpr Size kMostInABlock = 65'000;  // a Place must hold a little more
// For each agent, in all the blocks together; but no more than this part of the rounds. The envy
// that they must make up is some dozens of items.
constexpr Size kHeldBackEach = 512, kHeldBackPart = 32;
// 16 powers of two, in 128 steps each. The last rank is that of the items worth 0.
constexpr Size kRanks = 2048;
constexpr Size kLookAhead = 4;
constexpr Size kTallyCopies = 4;  // so that an addition need not wait for the one before

Size block_size(Size n) { return ceil_div(std::max(kItemsInABlock, kRoundsInABlock * n), n) * n; }

// Ranks from 0 for the greatest value. The bits of a float rise with it, nearly as its logarithm.
void rank_values(const Value* values, Size count, Place* ranks) {
  Value all_bits = 0;
  for (Size k = 0; k < count; ++k) all_bits |= values[k];
  const int width = std::bit_width(std::uint64_t(all_bits)), shift = std::max(0, width - 30);
  auto bits_of = [](std::int32_t number) {
    return std::bit_cast<std::int32_t>(float(number)) >> 16;
  };
  const std::int32_t top = bits_of(1 << (width - shift));
  const std::uint64_t round_up = (std::uint64_t{1} << shift) - 1;
  for (Size k = 0; k < count; ++k) {
    const std::int32_t number = (values[k] + round_up) >> shift;
    const std::int32_t rank = std::min<std::int32_t>(top - bits_of(number), kRanks - 2);
    ranks[k] = rank + (number == 0);
  }
}

// How many items are skipped is hard to predict, so several are looked up without a branch. With
// two agents, too few are skipped for that to pay.
const Place* first_open(const Place* list, const Place* takers, Place open) {
  for (;; list += kLookAhead) {
    unsigned are_open = 0;
    for (Size k = 0; k < kLookAhead; ++k) are_open |= unsigned(takers[list[k]] == open) << k;
    if (are_open) return list + std::countr_zero(are_open);
  }
}

// One thread's scratch space, and its part of the sums.
class BlockPlayer {
 public:
  // Sets the block's owners, and lists the items that are held back.
  void play(const Values& values, Size first, Size count, bool is_reversed, Size rounds_held,
            Index* owner, Array<Index>& held_back) {
    const Size n = values.n_agents;
    stride_ = count + kLookAhead;
    lists_.resize(n * stride_);
    buffer_.resize(n * count);
    rows_.resize(n);
    for (Index i = 0; i < n; ++i) {
      rows_[i] = values.block(i, first, first + count, &buffer_[i * count]);
      sort_row(i, count, Prefetcher(values, std::min<Size>(i + 1, n - 1), first));
    }
    take_turns(n, count, is_reversed, rounds_held);
    for (Size k = 0; k < count; ++k) {
      if (takers_[k] == n) held_back.push_back(first + k);
    }
    pram::vectorized([&, takers = takers_.data()] {
      for (Size k = 0; k < count; ++k) owner[k] = takers[k] < n ? takers[k] : kNone;
    });
    add_up(n, count);
  }

  std::vector<Value> worth;  // by agent, and then by holder

 private:
  // The list ends with `count`, which stands for no item and is never taken.
  void sort_row(Index agent, Size count, const Prefetcher& next_row) {
    ranks_.resize(count);
    const Place* ranks = ranks_.data();
    pram::vectorized([&] { rank_values(rows_[agent], count, ranks_.data()); });
    Place next[kRanks] = {};
    for (Size k = 0; k < count; ++k) ++next[ranks[k]];
    const Size valued = count - next[kRanks - 1];
    std::exclusive_scan(next, next + kRanks, next, Place{0});
    Place* list = &lists_[agent * stride_];
    for (Size k = 0; k < count; ++k) {
      if (k % 8 == 0) next_row.fetch(k);
      list[next[ranks[k]]++] = k;
    }
    std::fill_n(list + valued, kLookAhead, count);
  }

  // An item's taker is n if it is held back, and n + 1 if it is open.
  void take_turns(Size n, Size count, bool is_reversed, Size rounds_held) {
    const Place open = n + 1;
    takers_.assign(count + 1, open);
    Place* takers = takers_.data();
    struct Player {
      const Place* next;
      Place agent;
    };
    std::vector<Player> playing;
    for (Size i = 0; i < n; ++i) playing.push_back({&lists_[i * stride_], Place(i)});
    if (is_reversed) std::ranges::reverse(playing);
    for (Size round = 0; !playing.empty(); ++round) {
      bool any_passed = false;
      for (Player& player : playing) {
        const Place* next = n > 2 ? first_open(player.next, takers, open) : player.next;
        while (takers[*next] != open) ++next;
        any_passed |= *next == count;
        takers[*next] = *next == count ? open : round < rounds_held ? Place(n) : player.agent;
        player.next = next + (*next != count);
      }
      if (any_passed) std::erase_if(playing, [&](const Player& x) { return *x.next == count; });
    }
  }

  void add_up(Size n, Size count) {
    worth.resize(n * n, 0);
    const Place* takers = takers_.data();
    for (Size i = 0; i < n; ++i) {
      tallies_.assign(kTallyCopies * (n + 2), 0);
      Value* tallies = tallies_.data();
      const Value* row = rows_[i];
      Size k = 0;
      for (; k + kTallyCopies <= count; k += kTallyCopies) {
        for (Size c = 0; c < kTallyCopies; ++c)
          tallies[takers[k + c] * kTallyCopies + c] += row[k + c];
      }
      for (; k < count; ++k) tallies[takers[k] * kTallyCopies] += row[k];
      for (Size t = 0; t < n * kTallyCopies; ++t) worth[i * n + t / kTallyCopies] += tallies[t];
    }
  }

  Size stride_ = 0;
  Array<Place> lists_, ranks_;
  std::vector<Place> takers_;
  Array<Value> buffer_;
  std::vector<const Value*> rows_;
  std::vector<Value> tallies_;
};

// Deals the items that were held back. True if the items dealt here show the whole to be EF1.
bool deal_held_back(const Values& values, std::span<const Index> items, std::vector<Value>& worth,
                    Owners& owner) {
  const Size n = values.n_agents, count = std::ssize(items);
  Array<Value> held(n * count);
  std::vector<std::vector<Index>> lists(n);  // the best last
  pram::parallel_for(n, 64 * n * count, [&](Size i) {
    const Value* row = held.data() + i * count;
    values.gather(i, items, held.data() + i * count);
    lists[i] = first_indices(count);
    std::erase_if(lists[i], [&](Index k) { return row[k] == 0; });
    std::ranges::sort(lists[i], {}, [&](Index k) { return std::pair(row[k], -k); });
  });
  // Envy is measured as a part of the agent's value for all that has been dealt so far.
  std::vector<Value> greatest(n * n, 0), rival(n, 0);
  std::vector<double> scale(n, 1);
  for (Size at = 0; at < n * n; ++at) {
    scale[at / n] += worth[at];
    if (at / n != at % n) pram::raise(rival[at / n], worth[at]);
  }
  auto envy = [&](Index i) { return (rival[i] - worth[i * n + i]) / scale[i]; };
  std::vector<char> is_dealt(count, false);
  std::vector<Index> playing = first_indices(n);
  pram::Pacer pacer;
  while (!playing.empty()) {
    const Index agent = std::ranges::max(playing, {}, envy);
    std::vector<Index>& list = lists[agent];
    while (!list.empty() && is_dealt[list.back()]) list.pop_back();
    if (list.empty()) {
      std::erase(playing, agent);
      continue;
    }
    const Index k = list.back();
    is_dealt[k] = true;
    owner[items[k]] = agent;
    for (Size i = 0; i < n; ++i) {
      worth[i * n + agent] += held[i * count + k];
      pram::raise(greatest[i * n + agent], held[i * count + k]);
      if (i != agent) pram::raise(rival[i], worth[i * n + agent]);
    }
    pacer.add(8 * n);
  }
  for (Size at = 0; at < n * n; ++at) {
    if (worth[at] - greatest[at] > worth[at / n * (n + 1)]) return false;
  }
  return true;
}

}  // namespace

Size count_blocks(const Values& values) {
  const Size size = block_size(values.n_agents);
  const bool suits = !values.sparse() && values.n_agents > 1 && size <= kMostInABlock;
  return suits ? std::max<Size>(1, ceil_div(values.n_items, size)) : 1;
}

InBlocks round_robin_in_blocks(const Problem& problem) {
  const Values& values = problem.values();
  const Size n = values.n_agents, m = values.n_items, size = block_size(n);
  const Size blocks = count_blocks(values);
  if (blocks == 1) return {round_robin(problem, first_indices(n)), 1};
  const Size rounds_held = std::min(ceil_div(kHeldBackEach, blocks), size / n / kHeldBackPart);
  Owners owner(m);
  std::vector<Array<Index>> held_back(blocks);
  pram::PerThread<BlockPlayer> players;
  pram::parallel_for(blocks, 8 * values.work(), [&](Size b) {
    const Size first = b * size, count = std::min(size, m - first);
    players.local().play(values, first, count, b % 2, rounds_held, &owner[first], held_back[b]);
  });
  std::vector<Value> worth(n * n, 0);
  players.for_each([&](const BlockPlayer& player) {
    for (std::size_t at = 0; at < player.worth.size(); ++at) worth[at] += player.worth[at];
  });
  Array<Index> items;
  pram::concatenate(held_back, items);
  if (deal_held_back(values, items, worth, owner) || verify(problem, {owner.data()}).ef1 == kNone) {
    return {std::move(owner), blocks};
  }
  return {round_robin(problem, first_indices(n)), blocks, true};
}

}  // namespace fairpar
