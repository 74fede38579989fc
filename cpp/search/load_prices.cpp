#include "search/load_prices.hpp"

namespace fairpar {

LoadPrices::LoadPrices(const Choices& choices)
    : trial(choices.n + 1, 0), choices_(choices), bought_(choices.n + 1), slopes_(choices.n) {}

bool LoadPrices::count_places(const Node& node) {
  fewest_ = choices_.need;
  most_ = choices_.room;
  bids_.assign(choices_.n + 1, 0);
  Size contested = 0;
  for (Size k = node.depth; k < choices_.m; ++k) {
    const auto bids = node.standing.of(k);
    if (bids.size() == 1) {
      --fewest_[bids[0].agent];
      --most_[bids[0].agent];
      continue;
    }
    ++contested;
    for (Bid bid : bids) ++bids_[bid.agent];
  }
  Size needed = 0, places = 0;
  for (Index i = 0; i <= choices_.n; ++i) {
    fewest_[i] = std::max<Size>(fewest_[i] - node.load[i], 0);
    most_[i] = std::min(most_[i] - node.load[i], bids_[i]);
    if (fewest_[i] > most_[i]) return false;
    needed += fewest_[i];
    places += most_[i];
  }
  return needed <= contested && contested <= places;
}

LoadPrices::Refund LoadPrices::close_round(double scale) {
  Refund refund;
  for (Index i = 0; i < choices_.n; ++i) {
    const Size bought = std::exchange(bought_[i], 0);
    Size repaid = std::clamp(bought, fewest_[i], most_[i]);
    if (trial[i] != 0) repaid = trial[i] > 0 ? most_[i] : fewest_[i];
    refund.amount += trial[i] * repaid;
    refund.size += std::abs(trial[i]) * (repaid + bought);
    const double slope = scale * (repaid - bought);
    refund.norm += slope * slope;
    slopes_[i] = scale * slope;
  }
  return refund;
}

// The bound has a corner at a price of 0, so a step stops there.
void LoadPrices::step(double length) {
  for (Index i = 0; i < choices_.n; ++i) {
    const double next = std::clamp(trial[i] - length * slopes_[i], -1e100, 1e100);
    trial[i] = next * trial[i] < 0 && fewest_[i] < most_[i] ? 0 : next;
  }
}

}  // namespace fairpar
