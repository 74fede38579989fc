#include "methods/units/by_kind.hpp"

#include "methods/assignment/max_welfare.hpp"
#include "methods/units/bulk_turns.hpp"

namespace fairpar {
namespace {

class KindTable {
 public:
  explicit KindTable(const Problem& problem) : problem_(problem) {
    for (Size j = 0; j < problem.n_items(); ++j) ledger_.left.push_back(problem.pieces(j));
    for (Size i = 0; i < problem.n_agents(); ++i) ledger_.room.push_back(problem.capacity(i));
  }

  void give_all(Index item, Index agent) {
    ledger_.taken.push_back({agent, item, ledger_.left[item]});
    ledger_.room[agent] -= std::exchange(ledger_.left[item], 0);
  }

  void pick_goods(std::span<const Index> order) {
    play(ranking(order, /*only_goods=*/true), Direction::forward);
  }

  // As pure_picks does: those who have fewest go first, unless there are chores.
  void pick_leftovers(std::span<const Index> order) {
    std::vector<TurnTaker> pickers = ranking(order, /*only_goods=*/false);
    for (TurnTaker& picker : pickers) picker.turn = problem_.has_chores() ? 0 : load(picker.agent);
    play(std::move(pickers), Direction::forward);
  }

  // As picking_sequence does: a turn for each piece, played backward.
  void pick_chores(std::span<const Index> order) {
    const Size pieces = std::reduce(ledger_.left.begin(), ledger_.left.end());
    PieceLedger turns{{pieces}, std::vector<Size>(problem_.n_agents(), pieces)};
    std::vector<TurnTaker> pickers;
    for (Index agent : order) pickers.push_back({agent, 0, {0}});
    play_in_bulk(std::move(pickers), problem_.shares(), Direction::forward, turns);
    pickers = ranking(order, /*only_goods=*/false);
    for (TurnTaker& picker : pickers) picker.turn = pieces - turns.room[picker.agent];
    play(std::move(pickers), Direction::backward);
    play(ranking(order, /*only_goods=*/false), Direction::forward);  // what conflicts have left
  }

  // As deal_unallocated does: each piece to the agent that has fewest.
  void deal_leftovers() {
    for (Index j = 0; j < problem_.n_items(); ++j) {
      std::vector<TurnTaker> pickers;
      for (Index i = 0; ledger_.left[j] > 0 && i < problem_.n_agents(); ++i) {
        if (problem_.allows(i, j)) pickers.push_back({i, load(i), {j}});
      }
      if (!pickers.empty()) play_in_bulk(std::move(pickers), {}, Direction::forward, ledger_);
    }
  }

  void drop_worthless() {
    const Array<char> is_worthless = find_worthless(problem_.values());
    for (Size j = 0; j < problem_.n_items(); ++j) ledger_.left[j] *= !is_worthless[j];
    std::erase_if(ledger_.taken, [&](const Portion& taken) { return is_worthless[taken.item]; });
  }

  Portions result() && { return std::move(ledger_.taken); }

 private:
  Size load(Index agent) const { return problem_.capacity(agent) - ledger_.room[agent]; }

  void play(std::vector<TurnTaker> pickers, Direction direction) {
    play_in_bulk(std::move(pickers), problem_.shares(), direction, ledger_);
  }

  // Each agent with the items that are left and that it may take. Ties go to the lowest index.
  std::vector<TurnTaker> ranking(std::span<const Index> order, bool only_goods) const {
    const Values& values = problem_.values();
    std::vector<Index> open = first_indices(problem_.n_items());
    std::erase_if(open, [&](Index item) { return ledger_.left[item] == 0; });
    std::vector<TurnTaker> pickers(order.size());
    pram::parallel_for(std::ssize(order), 16 * values.work(), [&](Size k) {
      const Index agent = order[k];
      std::vector<std::pair<Value, Index>> ranked;
      if (only_goods) {
        values.for_each_valued(agent,
                               [&](Index j, Value value) { ranked.emplace_back(-value, j); });
      } else {
        for (Index j : open) {
          if (problem_.allows(agent, j)) ranked.emplace_back(-values.at(agent, j), j);
        }
      }
      std::ranges::sort(ranked, std::greater<>());
      pickers[k] = {agent, 0, {}};
      for (const auto& entry : ranked) pickers[k].wants.push_back(entry.second);
    });
    return pickers;
  }

  const Problem& problem_;
  PieceLedger ledger_;
};

}  // namespace

Portions round_robin_by_kind(const Problem& problem, std::span<const Index> order, bool complete) {
  KindTable table(problem);
  if (problem.limits_loads()) {
    if (!complete) table.drop_worthless();
    table.pick_goods(order);
    table.pick_leftovers(order);
  } else if (problem.has_chores()) {
    const std::vector<Index> reversed(order.rbegin(), order.rend());
    table.pick_goods(reversed);
    table.pick_chores(reversed);
    if (!complete) table.drop_worthless();
  } else {
    table.pick_goods(order);
    if (complete) table.deal_leftovers();
  }
  return std::move(table).result();
}

Portions max_welfare_by_kind(const Problem& problem, bool complete) {
  KindTable table(problem);
  const Owners owner = max_welfare(problem, /*deals_chores=*/complete);
  for (Index j = 0; j < problem.n_items(); ++j) {
    if (owner[j] != kNone) table.give_all(j, owner[j]);
  }
  if (complete) table.deal_leftovers();
  return std::move(table).result();
}

}  // namespace fairpar
