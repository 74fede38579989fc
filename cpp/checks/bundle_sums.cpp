#include "checks/bundle_sums.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <numeric>

#include "pram/reduce.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

// Each item of a stretch is added to a slot. A bundle usually has one slot, and the items that are
// in no bundle count as one more bundle, the last. A large bundle deals its items over several
// slots, so that an addition need not wait for the one before, and so that a narrow sum cannot
// overflow.
struct Slots {
  static constexpr Size kInTurn = 8;

  Size begin = 0, end = 0;  // the items
  const Index* of_item = nullptr;
  std::vector<Index> first;  // bundle b has the slots [first[b], first[b + 1])

  Size count() const { return first.back(); }

  Slots() = default;

  // Fills in the stretch's part of `slot_of`. No slot gets more than `most_items`, a power of two.
  Slots(const Bundles& bundles, Size stretch, Size most_items, Index* slot_of)
      : begin(bundles.stretches().begin(stretch)),
        end(bundles.stretches().end(stretch)),
        of_item(slot_of),
        first{0} {
    const Holdings holdings = bundles.holdings();
    std::vector<Size> sizes = bundles.sizes_in(stretch);
    sizes.push_back(end - begin - (holdings.starts ? 0 : std::reduce(sizes.begin(), sizes.end())));
    std::vector<Index> turn_mask;
    for (Size size : sizes) {
      const bool dealt = size > std::min((end - begin) / kInTurn, most_items);
      turn_mask.push_back(dealt ? kInTurn - 1 : 0);
      first.push_back(first.back() + (dealt ? kInTurn * ceil_div(size, kInTurn * most_items) : 1));
    }
    const int set_bits = std::countr_zero<std::uint64_t>(kInTurn * most_items);
    std::vector<Size> seen(first.size(), 0);
    for (Size j = begin, last = end; j < last; ++j) {
      const Index holder = holdings.starts ? kNone : holdings.holders[j];
      Index b = holder == kNone ? kNone : bundles.of_agent(holder);
      if (b == kNone) b = bundles.count();
      const Size rank = seen[b]++;
      slot_of[j] = first[b] + (rank >> set_bits) * kInTurn + (rank & turn_mask[b]);
    }
  }
};

// Four rows of any type, summed in 64 bits.
struct WideLanes {
  static constexpr int kRows = 4;
  using Quad = pram::Vector<Value, kRows>;
  struct alignas(sizeof(Quad)) Sum {  // a vector type alone is only aligned for the baseline
    Quad lanes{};
    Value operator[](int row) const { return lanes[row]; }
  };

  template <class Stored, class Origin = Stored>
  static void load(const Stored* stored, double factor, Quad& out) {
    if constexpr (std::is_same_v<Stored, Value>) {
      pram::load(out, stored);
    } else if constexpr (std::is_same_v<Stored, float>) {
      // Compilers vectorise this only in two steps.
      pram::Vector<float, 4> narrow;
      std::memcpy(&narrow, stored, sizeof narrow);
      const pram::Vector<double, 4> wide{narrow[0], narrow[1], narrow[2], narrow[3]};
      double doubles[4];
      std::memcpy(doubles, &wide, sizeof wide);
      load<double, float>(doubles, factor, out);
    } else {
      Value units[4];
#pragma omp simd simdlen(4)
      for (int k = 0; k < 4; ++k) units[k] = to_plain_units<Stored, Origin>(stored[k], factor);
      std::memcpy(&out, units, sizeof out);
    }
  }

  template <class Stored>
  static void add(std::array<const Stored*, kRows> rows, double factor, const Index* slot_of,
                  Size count, Sum* sums) {
    pram::vectorized([=] {
      Size k = 0;
      for (; k + 8 <= count; k += 8) {
#pragma GCC unroll 4
        for (const Stored* row : rows) prefetch(row, k + 2048 / sizeof(Stored));
#pragma GCC unroll 2
        for (Size j = k; j < k + 8; j += 4) {
          Quad row[kRows], pairs[kRows], item[kRows];
#pragma GCC unroll 4
          for (int r = 0; r < kRows; ++r) load(rows[r] + j, factor, row[r]);
          pram::shuffle<0, 4, 2, 6>(pairs[0], row[0], row[1]);
          pram::shuffle<1, 5, 3, 7>(pairs[1], row[0], row[1]);
          pram::shuffle<0, 4, 2, 6>(pairs[2], row[2], row[3]);
          pram::shuffle<1, 5, 3, 7>(pairs[3], row[2], row[3]);
          pram::shuffle<0, 1, 4, 5>(item[0], pairs[0], pairs[2]);
          pram::shuffle<0, 1, 4, 5>(item[1], pairs[1], pairs[3]);
          pram::shuffle<2, 3, 6, 7>(item[2], pairs[0], pairs[2]);
          pram::shuffle<2, 3, 6, 7>(item[3], pairs[1], pairs[3]);
#pragma GCC unroll 4
          for (int c = 0; c < 4; ++c) sums[slot_of[j + c]].lanes += item[c];
        }
      }
      for (; k < count; ++k) {
        auto at = [&](int r) { return to_plain_units(rows[r][k], factor); };
        sums[slot_of[k]].lanes += Quad{at(0), at(1), at(2), at(3)};
      }
    });
  }
};

// Sixteen rows of bytes, summed in 16 bits.
struct ByteLanes {
  static constexpr int kRows = 16;
  using Bytes = pram::Vector<std::uint8_t, 16>;
  using Shorts = pram::Vector<std::uint16_t, 8>;
  struct alignas(32) Sum {
    Shorts halves[2] = {};
    Value operator[](int row) const { return halves[row / 8][row % 8]; }
  };

  static void interleave(const Bytes& a, const Bytes& b, Bytes& low, Bytes& high) {
    pram::shuffle<0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23>(low, a, b);
    pram::shuffle<8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31>(high, a, b);
  }

  static void add(std::array<const std::uint8_t*, kRows> rows, double, const Index* slot_of,
                  Size count, Sum* sums) {
    pram::vectorized([=] {
      Size k = 0;
      for (; k + 16 <= count; k += 16) {
        Bytes tile[16], next[16];
#pragma GCC unroll 16
        for (int r = 0; r < 16; ++r) std::memcpy(&tile[r], rows[r] + k, 16);
#pragma GCC unroll 4
        for (int r = 0; r < 4; ++r) prefetch(rows[k / 4 % 16 + r], k + 512);
#pragma GCC unroll 4
        for (int round = 0; round < 4; ++round) {  // four perfect shuffles transpose the tile
#pragma GCC unroll 8
          for (int r = 0; r < 8; ++r) {
            interleave(tile[r], tile[r + 8], next[2 * r], next[2 * r + 1]);
          }
#pragma GCC unroll 16
          for (int r = 0; r < 16; ++r) tile[r] = next[r];
        }
#pragma GCC unroll 16
        for (int c = 0; c < 16; ++c) {
          Bytes low, high;
          interleave(tile[c], Bytes{}, low, high);  // on a little-endian machine, this widens
          Sum& sum = sums[slot_of[k + c]];
          sum.halves[0] += reinterpret_cast<Shorts>(low);
          sum.halves[1] += reinterpret_cast<Shorts>(high);
        }
      }
      for (; k < count; ++k) {
        for (int r = 0; r < 16; ++r) sums[slot_of[k]].halves[r / 8][r % 8] += rows[r][k];
      }
    });
  }
};

// Adds the items of a stretch for a group of agents. A short group repeats its rows.
template <class Lanes>
void add_items(const Values& values, const Bundles& bundles, const Slots& slots,
               std::span<const Index> group, typename Lanes::Sum* sums) {
  const Size begin = slots.begin, end = slots.end;
  auto add_in_place = [&]<class Stored>(const Stored* data) {
    for (Size from = begin; from < end; from += pram::kGrain) {
      std::array<const Stored*, Lanes::kRows> rows;
      for (int r = 0; r < Lanes::kRows; ++r) {
        rows[r] = data + values.row_start(group[r % group.size()]) + from;
      }
      const Size count = std::min(pram::kGrain, end - from);
      Lanes::add(rows, values.plain_factor, &slots.of_item[from], count, sums);
      pram::checkpoint();
    }
  };
  if constexpr (std::is_same_v<Lanes, ByteLanes>) {
    add_in_place(static_cast<const std::uint8_t*>(values.data));
  } else {
    const Holdings holdings = bundles.holdings();
    const bool floats = values.storage == Storage::float32 || values.storage == Storage::float64;
    if (!holdings.starts && (!floats || values.plain_factor > 0)) {
      return values.with_data(add_in_place);
    }
    alignas(64) Value buffers[Lanes::kRows][kBlock];
    pram::Pacer pacer;
    for (Size from = begin; from < end; from += kBlock) {
      const Size count = std::min(kBlock, end - from);
      std::array<const Value*, Lanes::kRows> rows;
      for (int r = 0; r < Lanes::kRows; ++r) {
        rows[r] =
            values.decode(values.row_start(group[r % group.size()]) + from, count, buffers[r]);
      }
      Lanes::add(rows, 0, &slots.of_item[from], count, sums);
      pacer.add(count);
      if (!holdings.starts) continue;
      // With copies, the slots above only gave the total, and each holder's bundle gets its share.
      pram::vectorized([&] {
        for (Size k = 0; k < count; ++k) {
          const WideLanes::Quad worth{rows[0][k], rows[1][k], rows[2][k], rows[3][k]};
          for (Index holder : holdings.of(from + k)) {
            const Index b = bundles.of_agent(holder);
            if (b != kNone) sums[slots.first[b]].lanes += worth;
          }
        }
      });
    }
  }
}

// Puts one lane of the slots in `sums`, which has a place for each bundle and one for the rest.
template <class Sum>
void collect_lane(const Slots& slots, const Sum* by_slot, int lane, std::span<Value> sums) {
  for (std::size_t b = 0; b < sums.size(); ++b) {
    Value sum = 0;
    for (Index s = slots.first[b]; s < slots.first[b + 1]; ++s) sum += by_slot[s][lane];
    sums[b] = sum;
  }
}

// The pass reads stored values, so the agent's masked pairs are taken out afterwards.
void report_sums(const Values& values, const Bundles& bundles, Index agent, std::span<Value> sums,
                 const std::function<void(const AgentSums&)>& visit) {
  const Holdings holdings = bundles.holdings();
  Value total = holdings.starts ? sums.back() : std::reduce(sums.begin(), sums.end());
  for (Index item : values.masked.row(agent)) {
    Value buffer;
    const Value stored = *values.decode(values.row_start(agent) + item, 1, &buffer);
    total -= stored;
    for (Index holder : holdings.of(item)) {
      if (bundles.of_agent(holder) != kNone) sums[bundles.of_agent(holder)] -= stored;
    }
  }
  visit({agent, sums.first(bundles.count()), total});
}

template <class Lanes>
void sum_by_slots(const Values& values, const Bundles& bundles, std::span<const Index> agents,
                  Size most_items, const std::function<void(const AgentSums&)>& visit) {
  using Sum = typename Lanes::Sum;
  const Size m = values.n_items, count = std::ssize(agents), groups = ceil_div(count, Lanes::kRows);
  const Size stretches = bundles.stretches().count(), width = bundles.count() + 1;
  const Size work = count * (m + width);
  Array<Index> slot_of(m);
  std::vector<Slots> slots(stretches);
  pram::parallel_for(stretches, stretches * pram::kGrain,
                     [&](Size s) { slots[s] = Slots(bundles, s, most_items, slot_of.data()); });

  // Calls take(k, sums) with the sums over stretch s of each agents[k] in group g.
  pram::PerThread<Array<Sum>> scratch;
  auto sum_tile = [&](Size g, Size s, auto&& take) {
    const Size first = g * Lanes::kRows, rows = std::min<Size>(Lanes::kRows, count - first);
    Array<Sum>& by_slot = scratch.local();
    by_slot.assign(slots[s].count(), Sum{});
    add_items<Lanes>(values, bundles, slots[s], agents.subspan(first, rows), by_slot.data());
    std::vector<Value> sums(width);
    for (int r = 0; r < rows; ++r) {
      collect_lane(slots[s], by_slot.data(), r, sums);
      take(first + r, std::span(sums));
    }
  };
  auto report = [&](Size k, std::span<Value> sums) {
    report_sums(values, bundles, agents[k], sums, visit);
  };
  if (stretches == 1)
    return pram::parallel_for(groups, work, [&](Size g) { sum_tile(g, 0, report); });

  Array<Value> table(count * stretches * width);
  auto part = [&](Size k, Size s) {
    return std::span(table).subspan((k * stretches + s) * width, width);
  };
  pram::parallel_for(groups * stretches, work, [&](Size task) {
    const Size s = task % stretches;
    sum_tile(task / stretches, s,
             [&](Size k, std::span<Value> sums) { std::ranges::copy(sums, part(k, s).begin()); });
  });
  pram::merge_parts(count, stretches, width + pram::kScalarMerge, [&](Size k, Size to, Size from) {
    std::ranges::transform(part(k, to), part(k, from), part(k, to).begin(), std::plus<>());
  });
  pram::parallel_for(count, work, [&](Size k) { report(k, part(k, 0)); });
}

// With few agents, a masked sum for each bundle beats looking up each item's slot.
using FewSums = std::array<Value, Bundles::kFewAgents + 1>;  // the last is the total

// One loop makes all the sums and asks for the values ahead, so that memory never stands idle.
template <int kBundles>
void add_by_masks(const Value* row, const Index* owner, Size count, FewSums& sums) {
  pram::with_lanes([=, &sums]<int W>() {
    constexpr int kLanes = std::max(W, 2), kLine = 8;
    using Lanes = pram::Vector<Value, kLanes>;
    Lanes total{}, held[kBundles] = {};
    Size k = 0;
    for (; k + kLine <= count; k += kLine) {
      prefetch(row, k + kBlock);
      prefetch(owner, k + kBlock);
#pragma GCC unroll 4
      for (Size j = k; j < k + kLine; j += kLanes) {
        Lanes worth;
        pram::Vector<Index, kLanes> holders;
        pram::load(worth, row + j);
        pram::load(holders, owner + j);
        total += worth;
#pragma GCC unroll 4
        for (Index b = 0; b < kBundles; ++b) {
          held[b] += worth & __builtin_convertvector(holders == b, Lanes);
        }
      }
    }
    for (int lane = 0; lane < kLanes; ++lane) {
      sums.back() += total[lane];
      for (Index b = 0; b < kBundles; ++b) sums[b] += held[b][lane];
    }
    for (; k < count; ++k) {
      sums.back() += row[k];
      if (owner[k] != kNone) sums[owner[k]] += row[k];
    }
  });
}

void sum_by_masks(const Values& values, const Bundles& bundles, std::span<const Index> agents,
                  const std::function<void(const AgentSums&)>& visit) {
  using Table = std::array<FewSums, Bundles::kFewAgents>;
  const auto add = std::array{add_by_masks<1>, add_by_masks<2>, add_by_masks<3>,
                              add_by_masks<4>}[bundles.count() - 1];
  auto leaf = [&](Size begin, Size end) {
    Table table{};
    Value buffer[kBlock];
    for (Size from = begin; from < end; from += kBlock) {
      const Size count = std::min(kBlock, end - from);
      for (Index agent : agents) {
        add(values.block(agent, from, from + count, buffer), bundles.holdings().holders + from,
            count, table[agent]);
      }
    }
    return table;
  };
  const Table table =
      pram::reduce(values.n_items, Table{}, leaf, [&](Table sum, const Table& more) {
        for (Index i : agents)
          std::ranges::transform(sum[i], more[i], sum[i].begin(), std::plus<>());
        return sum;
      });
  pram::parallel_for(std::ssize(agents), std::ssize(agents) * values.n_items, [&](Size k) {
    const FewSums& sums = table[agents[k]];
    visit({agents[k], std::span(sums).first(bundles.count()), sums.back()});
  });
}

}  // namespace

void sum_bundles(const Values& values, const Bundles& bundles, std::span<const Index> agents,
                 const std::function<void(const AgentSums&)>& visit) {
  if (bundles.are_few()) return sum_by_masks(values, bundles, agents, visit);
  const bool bytes = values.storage == Storage::uint8 && std::endian::native == std::endian::little;
  if (bytes && !bundles.holdings().starts) {
    const Size most_items = 65535 / std::clamp<Value>(values.largest, 1, 255);
    sum_by_slots<ByteLanes>(values, bundles, agents, std::bit_floor<std::uint64_t>(most_items),
                            visit);
  } else {
    sum_by_slots<WideLanes>(values, bundles, agents, Size{1} << 32, visit);
  }
}

}  // namespace fairpar
