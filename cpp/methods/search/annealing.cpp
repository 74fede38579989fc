#include "methods/search/annealing.hpp"

namespace fairpar {
namespace {

// The threshold starts at this part of a usual item, so that a step may undo a small gain and no
// large one. It falls to nothing over so many steps for each value, which tries each move several
// times, and starts again.
constexpr double kFirstThreshold = 0.3;
constexpr Size kStepsToCool = 20;
constexpr Size kThresholdLevels = 1024;

}  // namespace

Annealing::Annealing(const Problem& problem, const Sought& wanted, const Owners& start)
    : problem_(problem),
      wanted_(wanted),
      n_(problem.n_agents()),
      m_(problem.n_items()),
      values_(to_dense(problem.values())),
      owner_(start),
      views_(n_ * n_),
      saved_(2 * n_) {
  for (Index i = 0; i < n_; ++i) {
    double size = 1;
    for (Size j = 0; j < m_; ++j) size += std::abs(values_[i * m_ + j]);
    weights_.push_back(m_ / size);
    shares_.push_back(problem.shares().of(i));
  }
  for (Index holder = 0; holder < n_; ++holder) look_at(holder);
  lack_ = lack();
}

void Annealing::look_at(Index holder) {
  View* views = &views_[holder * n_];
  std::fill_n(views, n_, View{});
  const bool zero_is_good = wanted_.efx && problem_.values().has_positives;
  const bool zero_is_chore = wanted_.efx && !zero_is_good;
  for (Index j = 0; j < m_; ++j) {
    for (Index i = 0; owner_[j] == holder && i < n_; ++i) {
      const double value = values_[i * m_ + j];
      View& view = views[i];
      view.worth += value;
      pram::raise(view.best, value);
      pram::lower(view.worst, value);
      if (value > 0 || (value == 0 && zero_is_good)) pram::lower(view.least_good, value);
      if (value < 0 || (value == 0 && zero_is_chore)) pram::raise(view.lightest_chore, value);
    }
  }
}

double Annealing::envy_beyond_bounds(Index agent, Index holder) const {
  const View &own = views_[agent * n_ + agent], &other = views_[holder * n_ + agent];
  const double ratio = shares_[agent] / shares_[holder], envy = ratio * other.worth - own.worth;
  if (envy <= 0 || wanted_.ef) return envy;
  if (wanted_.efx || wanted_.efx_positive) {
    return envy - std::min(ratio * other.least_good, -own.lightest_chore);
  }
  return envy - std::max(ratio * other.best, -own.worst);
}

double Annealing::lack() const {
  double sum = 0;
  for (Index i = 0; i < n_; ++i) {
    double own = std::max(0.0, wanted_.floors[i] - views_[i * n_ + i].worth);
    for (Index k = 0; k < n_ && wanted_.is_about_envy(); ++k) {
      own += std::max(0.0, envy_beyond_bounds(i, k));
    }
    sum += own * weights_[i];
  }
  return sum;
}

void Annealing::step() {
  const Index item = draw(m_), swapped = draw(2) ? draw(m_) : kNone;
  const Index giver = owner_[item], taker = swapped == kNone ? draw(n_) : owner_[swapped];
  if (giver == kNone || taker == kNone || giver == taker || !problem_.allows(taker, item) ||
      (swapped != kNone && !problem_.allows(giver, swapped))) {
    return;
  }
  auto hand_over = [&](Index of_item, Index of_swapped) {
    owner_[item] = of_item;
    if (swapped != kNone) owner_[swapped] = of_swapped;
  };
  std::copy_n(&views_[giver * n_], n_, &saved_[0]);
  std::copy_n(&views_[taker * n_], n_, &saved_[n_]);
  hand_over(taker, giver);
  look_at(giver);
  look_at(taker);
  const Size period = kStepsToCool * n_ * m_;
  const double heat = kFirstThreshold * double(period - steps_ % period) / period;
  if (const double after = lack();
      after <= lack_ + heat * draw(kThresholdLevels) / kThresholdLevels) {
    lack_ = after;
    return;
  }
  hand_over(giver, taker);
  std::copy_n(&saved_[0], n_, &views_[giver * n_]);
  std::copy_n(&saved_[n_], n_, &views_[taker * n_]);
}

bool Annealing::run(Size work, Budget& budget) {
  const Size step_work = 4 * m_ + n_ * n_ + 16, steps_a_look = ceil_div(pram::kGrain, step_work);
  for (Size left = ceil_div(work, step_work); left > 0 && m_ > 0; --left) {
    step();
    budget.work += step_work;
    if (lack_ == 0) return true;
    if (++steps_ % steps_a_look != 0) continue;
    pram::checkpoint();
    budget.report();
    if (budget.is_spent()) break;
  }
  return false;
}

}  // namespace fairpar
