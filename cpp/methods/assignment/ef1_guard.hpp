// Changes an allocation only in ways that keep EF1.
//
// A change can break EF1 in two ways: some agent objects to a bundle that has gained an item, or
// an agent that has lost value now objects to some bundle. The first is checked down the columns
// of the bundle's items. The second is mostly settled by a running bound on each agent's envy.
//
// Under shares or chores, any change to a bundle may make it look better, and every agent is asked
// about it; that part is in ef1_guard_general.cpp.
//
// Work O(n) a change, or O(the columns' entries) if sparse. Memory: a byte a value while bundles
// are small, and otherwise one copy of the values.
#pragma once

#include <optional>

#include "checks/ef1_ratios.hpp"
#include "model/coarse_columns.hpp"
#include "model/columns.hpp"
#include "model/partial_allocation.hpp"

namespace fairpar {

class Ef1Guard {
 public:
  struct Rivalry {
    Index agent, rival;
  };

  explicit Ef1Guard(const Problem& problem);

  // Starts from an assignment that may not be EF1. What envy each agent then has beyond one item is
  // tolerated: moves may keep it, but not make it worse.
  Ef1Guard(const Problem& problem, Holdings start)
      : Ef1Guard(problem, start, ef1_ratios(problem, start)) {}
  Ef1Guard(const Problem& problem, Holdings start, std::span<const Ef1Ratio> ratios);

  const PartialAllocation& allocation() const { return allocation_; }
  Value value_of(Index agent, Index item) const;

  // Makes all the moves if they make nobody envy beyond one item, keep the clashes and groups,
  // and lower no count below its limit; and otherwise none. If a rivalry is given, that agent's
  // envy of its rival must also fall.
  bool try_moves(std::span<const Move> moves, std::optional<Rivalry> to_relieve = std::nullopt);
  bool try_moves(std::initializer_list<Move> moves) {
    return try_moves({moves.begin(), moves.end()});
  }

  // The same for one pick, where it is known that only the `suspects` could object. After the last
  // such pick, call end_picks.
  bool try_pick(Index agent, Index item, std::span<const Index> suspects);
  void end_picks() { envy_bound_ = bearable_; }

  // Makes the moves whatever they do to EF1.
  void force_moves(std::span<const Move> moves);

  // Does the agent envy some bundle beyond one item?
  bool violates_ef1(Index agent);
  // If so, the holder of the one that it envies most.
  Index rival(Index agent) const { return rival_[agent]; }

  // Tolerates no more than the agent's present envy beyond one item, and returns that.
  Value renew_tolerance(Index agent);
  // Does the same for all, and says whether any is left.
  bool tolerates_envy();

  // The agent could lose this much, or more, and still accept every bundle.
  Value spare_value(Index agent) const {
    return std::max<Value>(0, bearable_[agent] - envy_bound_[agent]);
  }

 private:
  // A bundle's tallies are kept once its items have as many entries as so many full columns.
  static constexpr Size kKeptColumns = 8;
  static constexpr Size kColumnsForCopy = 128;

  // Each agent's sum and best item for one bundle.
  struct Tallies {
    Array<Value> sum, best;
  };

  Size column_size(Index item) const;
  void add_column(Index item, Tallies& tallies) const;
  void remove_column(Index item, Index holder);
  void apply(Move move);
  Value less_best(Index agent, Index holder);
  Value less_best(Index agent, Index holder, Value sum, Value best);
  Value worst_envy(Index agent);
  bool is_accepted(Index holder, bool stays);
  bool is_accepted_by_rows(Index holder, bool stays);
  bool is_roughly_accepted(Index holder, bool stays);
  bool keeps_lower_limits(std::span<const Move> moves) const;
  bool keeps_ef1(std::span<const Move> moves);

  // Under shares or chores, these stand in for less_best, worst_envy and keeps_ef1.
  bool is_general() const { return allocation_.problem().has_shares_or_chores(); }
  Value needed(Index agent, Index holder);
  Value most_needed(Index agent);
  bool keeps_general_ef1(std::span<const Move> moves);

  PartialAllocation allocation_;
  Array<Value> by_item_;                 // dense values, item by item, once they are needed
  std::optional<Columns> columns_;       // or sparse ones
  std::optional<CoarseColumns> coarse_;  // which will do for small bundles
  std::vector<Value> bearable_;    // each agent's utility, plus the envy that is tolerated in it
  std::vector<Size> entries_;      // the entries in the columns of each bundle
  std::vector<Tallies> kept_;      // for the bundles that are too large to sum afresh
  Tallies scratch_;                // all 0 between uses
  std::vector<Value> envy_bound_;  // at least each agent's value for any other bundle less its best
  std::vector<Index> objector_;    // the last agent that objected to each bundle
  std::vector<Index> rival_;       // the bundle that each agent last came nearest to objecting to
  std::vector<Index> touched_;
  Size largest_bundle_ = 0;  // so far
  Size columns_read_ = 0;
  std::vector<Value> worths_, row_;
  pram::Pacer pacer_;
};

}  // namespace fairpar
