// The best part of a bundle that an agent could hold, within its capacity and its own quotas.
//
// That is a knapsack problem with several constraints. Branch and bound solves it exactly; it is
// exponential at worst, and quick on bundles of the size that a person holds.
#pragma once

#include <optional>

#include "model/problem.hpp"

namespace fairpar {

class HoldablePart {
 public:
  struct Good {
    Index item;
    Value value;  // above 0
  };
  struct Worth {
    Value whole, less_best;  // the second is the least that is left if one good is taken away
  };

  // Nothing, if the agent could hold them all.
  std::optional<Worth> of(const Problem& problem, Index agent, std::span<const Good> goods);

 private:
  // A good takes up some of a room. If it has a kind, it does so only as the first of that kind.
  struct Use {
    Index room, kind;
    Value amount;
  };
  void list_uses(const Problem& problem, Index agent);
  void take(Size good, int sign);
  Value bound_from(Size good) const;
  void search(Size good, Value worth);
  Value best_without(Size good);

  std::vector<Good> goods_;  // from the most valued down
  std::vector<std::vector<Use>> uses_;
  std::vector<Value> room_;  // that is left; the first is the capacity
  std::vector<Size> of_kind_;
  std::vector<Size> taken_, best_taken_;
  Size overfull_ = 0, left_out_ = kNone;
  Value best_ = 0;
  // The room that the goods overfill most, what each takes of it, and their order by value for
  // that.
  Index tightest_ = 0;
  std::vector<Value> size_;
  std::vector<Index> by_density_;
  pram::Pacer pacer_;
};

}  // namespace fairpar
