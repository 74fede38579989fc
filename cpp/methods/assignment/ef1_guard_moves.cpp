// The part of Ef1Guard that tries moves, and takes them back.
#include "methods/assignment/ef1_guard.hpp"

namespace fairpar {
namespace {

constexpr Size kLookupCost = 16;  // of one value out of order, beside one down a column

}  // namespace

bool Ef1Guard::keeps_ef1(std::span<const Move> moves) {
  auto objects = [&](Index i, Index k) {
    if (i == kNone || k == kNone) return false;
    const Tallies& kept = kept_[k];
    return (kept.sum.empty() ? less_best(i, k) : less_best(i, k, kept.sum[i], kept.best[i])) >
           bearable_[i];
  };
  // Most changes that fail do so for the same reason as the last one, which is quick to see.
  auto fails_as_before = [&](Move move) {
    return (move.to != kNone && objects(objector_[move.to], move.to)) ||
           (move.from != kNone && objects(move.from, rival_[move.from]));
  };
  auto all_accept = [&](Move move) {
    return move.to == kNone || is_accepted(move.to, /*stays=*/false);
  };
  std::vector<std::pair<Index, Value>> tighter;  // bounds that hold if the moves stand
  auto giver_is_content = [&](Move move) {
    if (move.from == kNone || envy_bound_[move.from] <= bearable_[move.from]) return true;
    const Value envy = worst_envy(move.from);
    tighter.emplace_back(move.from, envy);
    return envy <= bearable_[move.from];
  };
  if (std::ranges::any_of(moves, fails_as_before) || !std::ranges::all_of(moves, all_accept) ||
      !std::ranges::all_of(moves, giver_is_content)) {
    return false;
  }
  for (auto [agent, bound] : tighter) envy_bound_[agent] = bound;
  return true;
}

// After the moves: is no count below its lower limit that they have lowered?
bool Ef1Guard::keeps_lower_limits(std::span<const Move> moves) const {
  return std::ranges::all_of(moves, [&](Move move) {
    return move.from == kNone ||
           (allocation_.excess_load(move.from) >= 0 && allocation_.excess_copies(move.item) >= 0);
  });
}

bool Ef1Guard::try_moves(std::span<const Move> moves, std::optional<Rivalry> to_relieve) {
  if (!allocation_.fits(moves)) return false;
  auto envy_to_relieve = [&] {
    const auto [agent, rival] = *to_relieve;
    return less_best(agent, rival) - allocation_.utilities()[agent];
  };
  const Value envy_before = to_relieve ? envy_to_relieve() : 0;
  for (Move move : moves) apply(move);
  if (keeps_lower_limits(moves) && (!to_relieve || envy_to_relieve() < envy_before) &&
      (is_general() ? keeps_general_ef1(moves) : keeps_ef1(moves))) {
    return true;
  }
  for (auto move = moves.rbegin(); move != moves.rend(); ++move) {
    apply({move->item, move->to, move->from});
  }
  return false;
}

bool Ef1Guard::try_pick(Index agent, Index item, std::span<const Index> suspects) {
  const Size size = std::ssize(allocation_.bundle(agent)) + 1;
  const Size cost_of_asking_suspects = kLookupCost * std::ssize(suspects) * size;
  const Size cost_of_asking_all =
      std::min(entries_[agent], kKeptColumns * allocation_.n_agents()) + kLookupCost * kKeptColumns;
  if (is_general() || cost_of_asking_suspects > cost_of_asking_all) {
    return try_moves({{item, kNone, agent}});
  }
  apply({item, kNone, agent});
  auto accepts = [&](Index i) { return less_best(i, agent) <= bearable_[i]; };
  if (std::ranges::all_of(suspects, accepts)) return true;
  apply({item, agent, kNone});
  return false;
}

void Ef1Guard::force_moves(std::span<const Move> moves) {
  for (Move move : moves) apply(move);
  for (Move move : moves) {
    if (move.to != kNone && !is_general()) is_accepted(move.to, /*stays=*/true);
  }
}

}  // namespace fairpar
