#include "checks/bundle_sums.hpp"

#include <array>
#include <bit>
#include <cstring>
#include <numeric>

#include "checks/masked_sums.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

// Each item of a stretch is added to a slot. A bundle usually has one slot, and the items that are
// in no bundle count as one more bundle, the last. A large bundle deals its items over several
// slots, so that an addition need not wait for the one before, and so that a narrow sum cannot
// overflow.
struct Slots {
  static constexpr Size kInTurn = 8;

  Size begin = 0, end = 0;         // the items
  const Index* of_item = nullptr;  // counted from `begin`
  std::vector<Index> first;        // bundle b has the slots [first[b], first[b + 1])

  Size count() const { return first.back(); }

  Slots() = default;

  // `slot_of` has room for the stretch. No slot gets more than `most_items`, a power of two.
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
      *slot_of++ = first[b] + (rank >> set_bits) * kInTurn + (rank & turn_mask[b]);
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
      Lanes::add(rows, values.plain_factor, &slots.of_item[from - begin], count, sums);
      pram::checkpoint();
    }
  };
  if constexpr (std::is_same_v<Lanes, ByteLanes>) {
    add_in_place(static_cast<const std::uint8_t*>(values.data));
  } else {
    const Holdings holdings = bundles.holdings();
    const bool floats = values.holds_floats();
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
      Lanes::add(rows, 0, &slots.of_item[from - begin], count, sums);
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

// A tile is a group of agents and a stretch of items.
template <class Lanes>
class TileSums {
 public:
  TileSums(const Values& values, const Bundles& bundles, std::span<const Index> agents,
           Size most_items)
      : values_(values),
        bundles_(bundles),
        agents_(agents),
        most_items_(most_items),
        count_(std::ssize(agents)),
        groups_(ceil_div(count_, Lanes::kRows)),
        stretches_(bundles.stretches().count()),
        width_(bundles.count() + 1),
        work_(count_ * (values.n_items + width_)) {}

  void run(const std::function<void(const AgentSums&)>& visit) {
    auto report = [&](Size k, std::span<Value> sums) {
      report_sums(values_, bundles_, agents_[k], sums, visit);
    };
    if (stretches_ == 1) return for_each_tile([&](Size k, Size, auto sums) { report(k, sums); });

    Array<Value> table(count_ * stretches_ * width_);
    auto part = [&](Size k, Size s) {
      return std::span(table).subspan((k * stretches_ + s) * width_, width_);
    };
    for_each_tile([&](Size k, Size s, auto sums) { std::ranges::copy(sums, part(k, s).begin()); });
    pram::merge_parts(
        count_, stretches_, width_ + pram::kScalarMerge, [&](Size k, Size to, Size from) {
          std::ranges::transform(part(k, to), part(k, from), part(k, to).begin(), std::plus<>());
        });
    pram::parallel_for(count_, work_, [&](Size k) { report(k, part(k, 0)); });
  }

 private:
  // Up to so many groups, one task takes them all, and the slots never leave its cache.
  static constexpr Size kFewGroups = 4;

  using Take = std::function<void(Size k, Size stretch, std::span<Value> sums)>;

  struct Scratch {
    Array<typename Lanes::Sum> by_slot;
    Array<Value> sums;
    Array<Index> slot_of;
  };

  // Hands over the sums of each agents[k] on each stretch.
  void for_each_tile(const Take& take) {
    const pram::Stretches& items = bundles_.stretches();
    if (groups_ <= kFewGroups && stretches_ > 1) {
      return pram::parallel_for(stretches_, work_, [&](Size s) {
        Array<Index>& slot_of = scratch_.local().slot_of;
        slot_of.resize(items.end(s) - items.begin(s));
        const Slots slots(bundles_, s, most_items_, slot_of.data());
        for (Size g = 0; g < groups_; ++g) sum_tile(g, s, slots, take);
      });
    }
    Array<Index> slot_of(values_.n_items);
    std::vector<Slots> slots(stretches_);
    pram::parallel_for(stretches_, stretches_ * pram::kGrain, [&](Size s) {
      slots[s] = Slots(bundles_, s, most_items_, slot_of.data() + items.begin(s));
    });
    pram::parallel_for(groups_ * stretches_, work_, [&](Size task) {
      sum_tile(task / stretches_, task % stretches_, slots[task % stretches_], take);
    });
  }

  void sum_tile(Size group, Size stretch, const Slots& slots, const Take& take) {
    const Size first = group * Lanes::kRows, rows = std::min<Size>(Lanes::kRows, count_ - first);
    Scratch& mine = scratch_.local();
    mine.by_slot.assign(slots.count(), {});
    mine.sums.resize(width_);
    add_items<Lanes>(values_, bundles_, slots, agents_.subspan(first, rows), mine.by_slot.data());
    for (int r = 0; r < rows; ++r) {
      collect_lane(slots, mine.by_slot.data(), r, mine.sums);
      take(first + r, stretch, mine.sums);
    }
  }

  const Values& values_;
  const Bundles& bundles_;
  std::span<const Index> agents_;
  Size most_items_, count_, groups_, stretches_, width_, work_;
  pram::PerThread<Scratch> scratch_;
};

}  // namespace

void sum_bundles(const Values& values, const Bundles& bundles, std::span<const Index> agents,
                 const std::function<void(const AgentSums&)>& visit) {
  if (bundles.are_few()) return sum_by_masks(values, bundles, agents, visit);
  const bool bytes = values.storage == Storage::uint8 && std::endian::native == std::endian::little;
  if (bytes && !bundles.holdings().starts) {
    const Size most_items = 65535 / std::clamp<Value>(values.largest, 1, 255);
    TileSums<ByteLanes>(values, bundles, agents, std::bit_floor<std::uint64_t>(most_items))
        .run(visit);
  } else {
    TileSums<WideLanes>(values, bundles, agents, Size{1} << 32).run(visit);
  }
}

}  // namespace fairpar
