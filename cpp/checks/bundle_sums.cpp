#include "checks/bundle_sums.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <numeric>

#include "pram/simd.hpp"

namespace fairpar {
namespace {

// Each item is added to a slot. A bundle usually has one slot, and the items that are in no bundle
// count as one more bundle, the last. A large bundle deals its items over several slots, so that
// an addition need not wait for the one before, and so that a narrow sum cannot overflow.
struct Slots {
  static constexpr Size kInTurn = 8;

  Array<Index> of_item;
  std::vector<Index> first;  // bundle b has the slots [first[b], first[b + 1])

  Size count() const { return first.back(); }

  // No slot gets more than `most_items`, which is a power of two.
  Slots(const Bundles& bundles, Size n_items, Size most_items) : of_item(n_items), first{0} {
    const Holdings holdings = bundles.holdings();
    Size loose = n_items;
    if (!holdings.starts) {
      for (Index b = 0; b < bundles.count(); ++b) loose -= bundles.size(b);
    }
    std::vector<Index> turn_mask;
    for (Index b = 0; b <= bundles.count(); ++b) {
      const Size size = b < bundles.count() ? bundles.size(b) : loose;
      const bool dealt = size > std::min(n_items / kInTurn, most_items);
      turn_mask.push_back(dealt ? kInTurn - 1 : 0);
      first.push_back(first.back() + (dealt ? kInTurn * ceil_div(size, kInTurn * most_items) : 1));
    }
    const int set_bits = std::countr_zero<std::uint64_t>(kInTurn * most_items);
    std::vector<Size> seen(first.size(), 0);
    for (Size j = 0; j < n_items; ++j) {
      const Index holder = holdings.starts ? kNone : holdings.holders[j];
      Index b = holder == kNone ? kNone : bundles.of_agent(holder);
      if (b == kNone) b = bundles.count();
      const Size rank = seen[b]++;
      of_item[j] = first[b] + (rank >> set_bits) * kInTurn + (rank & turn_mask[b]);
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

// Adds the items in [begin, end) for a group of agents. A short group repeats its rows.
template <class Lanes>
void add_items(const Values& values, const Bundles& bundles, const Slots& slots,
               std::span<const Index> group, Size begin, Size end, typename Lanes::Sum* sums) {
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

// Adds one lane of the slots to `sums`, which has a place for each bundle and one for the rest.
template <class Sum>
void collect_lane(const Slots& slots, const Sum* by_slot, int lane, std::span<Value> sums) {
  for (std::size_t b = 0; b < sums.size(); ++b) {
    for (Index s = slots.first[b]; s < slots.first[b + 1]; ++s) sums[b] += by_slot[s][lane];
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
  const Size m = values.n_items, groups = ceil_div(std::ssize(agents), Lanes::kRows);
  const Slots slots(bundles, m, most_items);
  const Size width = slots.count(), work = std::ssize(agents) * (m + width);
  auto group = [&](Size g) {
    const auto rest = agents.subspan(g * Lanes::kRows);
    return rest.first(std::min<std::size_t>(Lanes::kRows, rest.size()));
  };
  auto finish = [&](Size g, const Sum* by_slot, Size parts) {
    std::vector<Value> sums(bundles.count() + 1);
    for (int r = 0; r < std::ssize(group(g)); ++r) {
      std::ranges::fill(sums, 0);
      for (Size p = 0; p < parts; ++p) collect_lane(slots, by_slot + p * width, r, sums);
      report_sums(values, bundles, group(g)[r], sums, visit);
    }
  };

  const Size team = pram::team_size(work);
  if (team == 1 || groups >= 8 * team || m < 16 * width) {
    pram::PerThread<Array<Sum>> scratch;
    pram::parallel_for(groups, work, [&](Size g) {
      Array<Sum>& by_slot = scratch.local();
      by_slot.assign(width, Sum{});
      add_items<Lanes>(values, bundles, slots, group(g), 0, m, by_slot.data());
      finish(g, by_slot.data(), 1);
    });
    return;
  }
  // Too few groups to go round, so the threads share each one's items.
  const Size parts = ceil_div(8 * team, groups);
  Array<Sum> by_slot(groups * parts * width, Sum{});
  pram::parallel_for(groups * parts, work, [&](Size task) {
    const Size p = task % parts;
    add_items<Lanes>(values, bundles, slots, group(task / parts), m * p / parts,
                     m * (p + 1) / parts, &by_slot[task * width]);
  });
  pram::parallel_for(groups, work, [&](Size g) { finish(g, &by_slot[g * parts * width], parts); });
}

// With few agents, a masked sum for each bundle beats looking up each item's slot.
void sum_by_masks(const Values& values, const Bundles& bundles, std::span<const Index> agents,
                  const std::function<void(const AgentSums&)>& visit) {
  using Sums = std::array<Value, Bundles::kFewAgents + 1>;  // the last is the total
  using Table = std::array<Sums, Bundles::kFewAgents>;
  pram::PerThread<Table> tables;
  pram::parallel_blocks(values.n_items, [&](Size begin, Size end) {
    Value buffer[kBlock];
    for (Size from = begin; from < end; from += kBlock) {
      const Size count = std::min(kBlock, end - from);
      const Index* owner = bundles.holdings().holders + from;
      for (Index agent : agents) {
        const Value* row = values.block(agent, from, from + count, buffer);
        pram::vectorized([=, n = bundles.count(), &sums = tables.local()[agent]] {
          sums.back() += std::accumulate(row, row + count, Value{0});
          for (Index b = 0; b < n; ++b) {
            Value sum = 0;
            for (Size k = 0; k < count; ++k) sum += row[k] & -Value{owner[k] == b};
            sums[b] += sum;
          }
        });
      }
    }
  });
  for (Index agent : agents) {
    Sums sums{};
    tables.for_each([&](const Table& table) {
      std::ranges::transform(sums, table[agent], sums.begin(), std::plus<>());
    });
    visit({agent, std::span(sums).first(bundles.count()), sums.back()});
  }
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
