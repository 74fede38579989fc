#include "checks/envy_graph.hpp"

#include "checks/bundle_evaluator.hpp"
#include "checks/bundle_sums.hpp"

namespace fairpar {

EnvyGraph::EnvyGraph(const Problem& problem, Holdings holdings)
    : own_(problem.n_agents()), least_worth_(problem.has_chores() ? -kTotalLimit : 0) {
  const Values& values = problem.values();
  const Size n = values.n_agents;
  const std::vector<Size> sizes = bundle_sizes(problem, holdings);
  const std::vector<Index> agents = first_indices(n);

  if (values.sparse() && !problem.has_chores()) {
    sparse_.resize(n);
    auto keep = [&](Index i, const BundleEvaluator& evaluator, std::span<const BundleValue> seen) {
      own_[i] = evaluator.own();
      for (const BundleValue& bundle : seen) {
        sparse_[i].holders.push_back(bundle.holder);
        sparse_[i].worth.push_back(bundle.whole);
      }
    };
    evaluate_each(problem, holdings, sizes, agents, keep);
    for (const SparseRow& stored : sparse_) n_edges_ += std::ssize(stored.holders);
    return;
  }

  std::vector<Index> column(n, kNone);
  for (Index k = 0; k < n; ++k) {
    if (sizes[k] == 0 && !problem.has_chores()) continue;
    column[k] = std::ssize(holders_);
    holders_.push_back(k);
  }
  const Size width = std::ssize(holders_);
  n_edges_ = n * width;
  dense_.resize(n_edges_);
  auto cleared_row = [&](Size i) {
    return std::fill_n(dense_.data() + i * width, width, 0) - width;
  };
  const bool has_long_rows = item_stretches(problem).count() > 1;
  const Limits& limits = problem.limits();
  if (holdings.starts || limits.capacities || limits.forced || !limits.own_quotas.empty() ||
      (has_long_rows && values.sparse())) {
    auto keep = [&](Index i, const BundleEvaluator& evaluator, std::span<const BundleValue> seen) {
      own_[i] = evaluator.own();
      Value* worth = cleared_row(i);
      for (const BundleValue& bundle : seen) worth[column[bundle.holder]] = bundle.whole;
    };
    evaluate_each(problem, holdings, sizes, agents, keep);
  } else if (has_long_rows) {  // there every agent's bundle is summed, under the agent's number
    sum_bundles(values, Bundles(problem, holdings), agents, [&](const AgentSums& sums) {
      own_[sums.agent] = sums.of_bundle[sums.agent];
      for (Size k = 0; k < width; ++k) dense_[sums.agent * width + k] = sums.of_bundle[holders_[k]];
    });
  } else {
    pram::parallel_for(n, values.work() + n_edges_, [&](Size i) {
      Value* worth = cleared_row(i);
      values.for_each_nonzero(
          i, [worth, owner = holdings.holders, at = column.data()](Index j, Value v) {
            if (owner[j] != kNone) worth[at[owner[j]]] += v;
          });
      own_[i] = column[i] == kNone ? 0 : worth[column[i]];
    });
  }
}

Array<Value> EnvyGraph::to_matrix() const {
  const Size n = n_agents();
  Array<Value> matrix(n * n);
  pram::parallel_for(n, n * n, [&](Size i) {
    std::fill_n(&matrix[i * n], n, -own_[i]);
    const auto [holders, worth] = row(i);
    for (Size k = 0; k < std::ssize(holders); ++k) matrix[i * n + holders[k]] += worth[k];
  });
  return matrix;
}

}  // namespace fairpar
