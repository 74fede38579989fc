#include "methods/assignment/in_stages.hpp"

#include "methods/lottery/balance.hpp"

namespace fairpar {

HolderLists best_in_stages(const Problem& problem, Holdings start,
                           std::span<const Objective> stages) {
  ChanceNetwork network(problem, Caps(), start);
  for (const Objective& stage : stages) {
    for (Index i = 0; i < network.n; ++i) {
      std::vector<ChanceNetwork::Offer> offers;
      for (Index item : stage.with_bonus.row(i)) {
        if (network.may_list(i, item)) offers.push_back({item, problem.values().at(i, item)});
      }
      network.list(i, offers);
    }
  }
  keep_fullest(network);
  std::vector<Proof> proofs;
  for (const Objective& stage : stages) {
    proofs.push_back({stage});
    raise_to_optimum(network, proofs);
    fix_unless_tight(network, proofs.back());
  }
  return draw(network.to_chances(), 0);  // which leaves nothing to chance
}

}  // namespace fairpar
