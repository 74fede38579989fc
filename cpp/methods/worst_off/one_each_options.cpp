#include "methods/worst_off/one_each_options.hpp"

#include "pram/radix_sort.hpp"

namespace fairpar {
namespace {

constexpr Size kMostOptions = 60'000'000;  // which take a gigabyte

// Otherwise holding nothing is as good as an item worth 0.
bool needs_worthless_pairs(const Problem& problem) {
  return problem.has_chores() || problem.limits().min_loads || problem.limits().min_copies;
}

}  // namespace

std::optional<OneEachOptions> OneEachOptions::of(const Problem& problem, Holdings start) {
  const Values& values = problem.values();
  const Index n = problem.n_agents(), nothing = problem.n_items();
  const bool needs_zeros = needs_worthless_pairs(problem);
  OneEachOptions all;
  all.shares_ = problem.shares();
  all.lists_.assign(n, {.options = {}, .held = {0, nothing}});
  all.raised_on_.assign(nothing + 1, 0);
  std::vector<Value> utility(n, 0);
  for (Index j = 0; j < nothing; ++j) {
    for (Index i : start.of(j)) {
      utility[i] = values.at(i, j);
      if (utility[i] != 0 || needs_zeros || problem.forces(i, j)) all.held(i) = {utility[i], j};
    }
  }
  const Level lowest = lowest_level(all.shares_, utility);
  std::atomic<Size> listed = 0;
  pram::PerThread<Array<pram::Ranked>> found, spare;
  pram::PerThread<Array<Value>> buffers;
  pram::parallel_for(n, 4 * values.work(), [&](Size i) {
    std::vector<OneEachOption>& options = all.lists_[i].options;
    if (listed > kMostOptions) return;
    if (problem.capacity(i) == 0 || !problem.forced_on(i).empty())
      return options.push_back(all.held(i));
    const Value least = std::max(utility_at(all.shares_, lowest, i), -values.largest);
    Array<pram::Ranked>& ranked = found.local();
    ranked.clear();
    auto add = [&](Index item, Value value) { ranked.push_back({value - least, item}); };
    if (needs_zeros && least <= 0) {
      buffers.local().resize(nothing);
      const Value* row = values.block(i, 0, nothing, buffers.local().data());
      for (Index j = 0; j < nothing; ++j) {
        if (row[j] >= least && problem.allows(i, j)) add(j, row[j]);
      }
    } else {
      values.for_each_if(
          i, 0, nothing, [=](Value value) { return value >= least && value > 0; }, add);
    }
    if (least <= 0 && problem.min_load(i) == 0) add(nothing, 0);
    pram::sort_falling(ranked, spare.local());
    options.reserve(ranked.size());
    for (const auto [above_least, item] : ranked) options.push_back({above_least + least, item});
    listed += std::ssize(options);
  });
  if (listed > kMostOptions) return std::nullopt;
  return all;
}

void OneEachOptions::settle(Level level, std::span<const Index> agents,
                            std::span<const Index> raised,
                            const std::function<bool(Index, const OneEachOption&)>& is_tight) {
  ++date_;
  std::vector<OneEachOption> kept;
  for (Index i : agents) {
    kept.clear();
    for_each(i, level, [&](const OneEachOption& option) {
      if (is_tight(i, option)) kept.push_back(option);
    });
    const Value above = utility_above(shares_, level, i);
    for (OneEachOption& option : kept) option.is_settled |= option.value < above;
    held(i).is_settled |= held(i).value < above;
    std::ranges::stable_partition(kept, &OneEachOption::is_settled);
    lists_[i].options = kept;
    lists_[i].pruned_on = date_;
  }
  for (Index item : raised) raised_on_[item] = date_;
}

}  // namespace fairpar
