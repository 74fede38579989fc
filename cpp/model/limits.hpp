// The limits on who may hold what, as the kernels see them: a class for each kind.
//
// Each is a view of the caller's memory, and converts to false where it limits nothing.
#pragma once

#include "model/pair_sums.hpp"
#include "model/shares.hpp"
#include "pram/random.hpp"

namespace fairpar {

// Pairs that must not be assigned.
class Conflicts {
 public:
  Conflicts() = default;
  explicit Conflicts(Pattern pairs) : pairs_(pairs) {}

  explicit operator bool() const { return static_cast<bool>(pairs_); }
  bool forbids(Size agent, Index item) const { return pairs_.contains(agent, item); }
  Pattern pairs() const { return pairs_; }

 private:
  Pattern pairs_;
};

// The most holders that each item may have.
class Copies {
 public:
  Copies() = default;
  explicit Copies(std::span<const Size> counts) : counts_(counts) {}

  explicit operator bool() const { return !counts_.empty(); }
  Size of(Size item) const { return counts_.empty() ? 1 : counts_[item]; }

 private:
  std::span<const Size> counts_;
};

// How many identical pieces each item stands for. One agent may hold several. Only the checks of
// envy, and the kernels that are named "by kind", know of these; the rest get an item for each
// piece.
class Units {
 public:
  Units() = default;
  explicit Units(std::span<const Size> counts)
      : counts_(counts), total_(std::reduce(counts.begin(), counts.end())) {}

  explicit operator bool() const { return !counts_.empty(); }
  Size of(Size item) const { return counts_.empty() ? 1 : counts_[item]; }
  Size total(Size n_items) const { return counts_.empty() ? n_items : total_; }

 private:
  std::span<const Size> counts_;
  Size total_ = 0;
};

// The most items that each agent may hold.
class Capacities {
 public:
  Capacities() = default;
  explicit Capacities(std::span<const Size> counts) : counts_(counts) {}

  explicit operator bool() const { return !counts_.empty(); }
  Size of(Size agent) const { return counts_.empty() ? kMaxValue : counts_[agent]; }

 private:
  std::span<const Size> counts_;
};

// The fewest items for each agent, or the fewest holders for each item.
class Minimums {
 public:
  Minimums() = default;
  explicit Minimums(std::span<const Size> counts) : counts_(counts) {}

  explicit operator bool() const { return !counts_.empty(); }
  Size of(Size index) const { return counts_.empty() ? 0 : counts_[index]; }

 private:
  std::span<const Size> counts_;
};

// Pairs that must be assigned.
class Forced {
 public:
  Forced() = default;
  explicit Forced(Pattern pairs) : pairs_(pairs) {}

  explicit operator bool() const { return static_cast<bool>(pairs_); }
  Pattern pairs() const { return pairs_; }

 private:
  Pattern pairs_;
};

// Pairs of items that no agent may hold together, listed under both.
class Clashes {
 public:
  Clashes() = default;
  explicit Clashes(Pattern pairs) : pairs_(pairs) {}

  explicit operator bool() const { return static_cast<bool>(pairs_); }
  bool between(Index item, Index other) const { return pairs_.contains(item, other); }

 private:
  Pattern pairs_;
};

// Sets of items, with limits on how many of each one agent holds, and all agents together.
struct Groups {
  static constexpr Size kNoLimit = std::numeric_limits<Index>::max();

  Pattern members{}, by_item{};
  std::span<const Size> at_most{}, at_least{}, total{};
  std::span<const Index> with_minimums{};  // the groups whose at_least is above 0
  bool are_disjoint = true;  // those that limit each agent, and apart from them those with a total

  explicit operator bool() const { return count() > 0; }
  Size count() const { return std::ssize(total); }
  std::span<const Index> of(Index item) const { return by_item.row(item); }
  bool has(Index group, Index item) const { return item != kNone && by_item.contains(item, group); }
  bool limits_agents(Index group) const { return at_most[group] < kNoLimit || at_least[group] > 0; }
};

// A random number for each agent and each item, by which a pair draws its own. It forbids nothing.
struct Tickets {
  const std::uint64_t* of_agent = nullptr;
  const std::uint64_t* of_item = nullptr;

  explicit operator bool() const { return of_agent != nullptr; }
  std::uint64_t of(Size agent, Size item) const {
    return pram::random_bits(of_agent[agent], of_item[item]);
  }
};

struct Limits {
  Conflicts conflicts{};
  Copies copies{};
  Capacities capacities{};
  Minimums min_loads{}, min_copies{};
  Forced forced{};
  Clashes clashes{};
  Groups groups{};
  std::span<const OwnQuota> own_quotas{};  // only the checks of envy know of these
  Units units{};
  Shares shares{};    // they forbid nothing, but travel with the limits
  Tickets tickets{};  // likewise
};

}  // namespace fairpar
