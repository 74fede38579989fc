#include "fair/market.hpp"

#include "fair/market_search.hpp"
#include "fair/market_start.hpp"
#include "fair/pareto.hpp"
#include "fair/verify.hpp"
#include "pram/double_double.hpp"

namespace fairpar {

MarketResult market(const Values& values, const MarketBudget& budget) {
  const std::vector<double> weights = approximate_weights(values);
  MarketResult result;
  for (auto search : {search_market<double>, search_market<pram::DoubleDouble>}) {
    if (!search(values, weights, budget, result)) return {.steps = result.steps};
    if (verify(values, {result.owner.data()}).ef1 == kNone &&
        check_pareto(values, result.owner).exchange.empty()) {
      result.status = MarketResult::kChecked;
      return result;
    }
  }
  return {.status = MarketResult::kTooClose, .steps = result.steps};
}

}  // namespace fairpar
