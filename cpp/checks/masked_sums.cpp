#include "checks/masked_sums.hpp"

#include <array>

#include "pram/reduce.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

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

}  // namespace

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

}  // namespace fairpar
