#include "methods/turns/envy_cycles.hpp"

#include "methods/best_left.hpp"
#include "model/highest_bidders.hpp"

namespace fairpar {
namespace {

constexpr Size kAgentsInATask = 512;
// The values that are laid out by item at once. They stay in the cache, and make a parallel step.
constexpr Size kValuesInATile = 1 << 17;

class EnvyAmongBundles {
 public:
  EnvyAmongBundles(Size n, Size m)
      : n_(n),
        worth_(pram::filled<Value>(n * n, 0)),
        own_(n, 0),
        enviers_(n, 0),
        bundle_of_(first_indices(n)),
        holder_of_(first_indices(n)),
        bundle_with_(m, kNone) {}

  bool is_unenvied(Index agent) const { return enviers_[bundle_of_[agent]] == 0; }

  // `values` has each agent's for the item. Afterwards, some agent is unenvied again.
  void give(Index item, Index agent, const Value* values) {
    const Index bundle = bundle_with_[item] = bundle_of_[agent];
    Value* worth = &worth_[bundle * n_];
    const Rise rise{agent, worth[agent] + values[agent]};
    raise_utilities({&rise, 1});
    std::atomic<Size> enviers = 0;
    for_each_range(n_, [&](Size begin, Size end) {
      enviers += pram::vectorized([=, own = own_.data()] {
        Size count = 0;
        for (Size i = begin; i < end; ++i) count += (worth[i] += values[i]) > own[i];
        return count;
      });
    });
    enviers_[bundle] = enviers;
    while (std::ranges::find(enviers_, 0) == enviers_.end()) trade_round_a_cycle();
  }

  Owners owners() const {
    Owners owner(bundle_with_.size());
    std::ranges::transform(bundle_with_, owner.begin(), [&](Index bundle) {
      return bundle == kNone ? kNone : holder_of_[bundle];
    });
    return owner;
  }

 private:
  struct Rise {
    Index agent;
    Value utility;
  };

  template <class Body>
  void for_each_range(Size work, const Body& body) const {
    if (n_ <= kAgentsInATask) return body(0, n_);
    pram::parallel_for(ceil_div(n_, kAgentsInATask), work, [&](Size task) {
      body(task * kAgentsInATask, std::min(n_, (task + 1) * kAgentsInATask));
    });
  }

  // These agents cease to envy the bundles that are worth no more than their new utilities.
  void raise_utilities(std::span<const Rise> rises) {
    for_each_range(16 * n_ * std::ssize(rises), [&](Size begin, Size end) {
      for (Size bundle = begin; bundle < end; ++bundle) {
        if (enviers_[bundle] == 0) continue;
        for (const Rise& rise : rises) {
          const Value worth = worth_[bundle * n_ + rise.agent];
          enviers_[bundle] -= own_[rise.agent] < worth && worth <= rise.utility;
        }
      }
    });
    for (const Rise& rise : rises) own_[rise.agent] = rise.utility;
  }

  // Every bundle has an envier, so going from each holder to its first envier must close a cycle.
  void trade_round_a_cycle() {
    std::vector<Index> envier_of(n_, kNone);
    Index first = 0;
    for (; envier_of[first] == kNone; first = envier_of[first]) {
      const Value* worth = &worth_[bundle_of_[first] * n_];
      envier_of[first] =
          std::mismatch(worth, worth + n_, own_.begin(), std::less_equal<>()).first - worth;
    }
    std::vector<Rise> rises;
    std::vector<Index> bundles;
    for (Index agent = first; rises.empty() || agent != first; agent = envier_of[agent]) {
      bundles.push_back(bundle_of_[agent]);
      rises.push_back({envier_of[agent], worth_[bundles.back() * n_ + envier_of[agent]]});
    }
    raise_utilities(rises);
    for (std::size_t k = 0; k < rises.size(); ++k) {
      bundle_of_[rises[k].agent] = bundles[k];
      holder_of_[bundles[k]] = rises[k].agent;
    }
    pram::checkpoint();
  }

  Size n_;
  Array<Value> worth_;  // by bundle, and then by agent
  std::vector<Value> own_;
  std::vector<Index> enviers_;  // of each bundle
  std::vector<Index> bundle_of_, holder_of_, bundle_with_;
};

Index keenest_unenvied(const EnvyAmongBundles& envy, std::span<const Value> values) {
  Index keenest = kNone;
  for (Index i = 0; i < std::ssize(values); ++i) {
    if (envy.is_unenvied(i) && (keenest == kNone || values[i] > values[keenest])) keenest = i;
  }
  return keenest;
}

void give_in_order(const Values& values, EnvyAmongBundles& envy) {
  const Size n = values.n_agents, width = std::clamp<Size>(kValuesInATile / n, 8, kBlock);
  Array<Value> tile(n * std::min(width, values.n_items));
  for (Size from = 0; from < values.n_items; from += width) {
    const Size count = std::min(width, values.n_items - from);
    pram::parallel_for(ceil_div(n, 8), n * count, [&](Size task) {  // 8 values fill a cache line
      Value buffer[kBlock];
      for (Size i = 8 * task; i < std::min(n, 8 * task + 8); ++i) {
        const Value* row = values.block(i, from, from + count, buffer);
        for (Size k = 0; k < count; ++k) tile[k * n + i] = row[k];
      }
    });
    for (Size k = 0; k < count; ++k) {
      const std::span<const Value> column(&tile[k * n], n);
      if (std::ranges::none_of(column, [](Value value) { return value > 0; })) continue;
      envy.give(from + k, keenest_unenvied(envy, column), column.data());
    }
    pram::checkpoint();
  }
}

// If no unenvied agent values anything that is left, the first of them takes the first item.
void let_them_pick(const Values& values, EnvyAmongBundles& envy) {
  const Index n = values.n_agents, m = values.n_items;
  const Array<char> is_worthless = find_worthless(values);
  std::vector<Size> left(m);
  std::ranges::transform(is_worthless, left.begin(), std::logical_not<>());
  BestLeft best(values, left, first_indices(m));
  std::vector<Value> column(n);
  pram::Pacer pacer;
  for (Index first_left = 0;;) {
    while (first_left < m && left[first_left] == 0) ++first_left;
    if (first_left == m) return;
    Index agent = kNone, item = kNone;
    for (Index i = 0; i < n && item == kNone; ++i) {
      if (!envy.is_unenvied(i)) continue;
      item = best.next(i);
      if (agent == kNone || item != kNone) agent = i;
    }
    if (item == kNone) item = first_left;
    left[item] = 0;
    pram::parallel_for(ceil_div(n, kAgentsInATask), 64 * n, [&](Size task) {
      const Size end = std::min<Size>(n, (task + 1) * kAgentsInATask);
      for (Size i = task * kAgentsInATask; i < end; ++i) column[i] = values.at(i, item);
    });
    envy.give(item, agent, column.data());
    pacer.add(16 * n);
  }
}

}  // namespace

Owners envy_cycles(const Problem& problem, NextItem next) {
  EnvyAmongBundles envy(problem.n_agents(), problem.n_items());
  (next == NextItem::in_order ? give_in_order : let_them_pick)(problem.values(), envy);
  return envy.owners();
}

}  // namespace fairpar
