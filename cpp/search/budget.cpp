#include "search/budget.hpp"

#include <algorithm>

namespace fairpar {
namespace {

constexpr Size kProgressWork = 1 << 22;

}  // namespace

double Budget::share_spent() const {
  if (steps >= most_steps || work >= most_work) return 1;
  const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
  if (elapsed.count() >= most_seconds) return 1;
  return std::max(
      {double(steps) / most_steps, double(work) / most_work, elapsed.count() / most_seconds});
}

void Budget::report() {
  if (!progress || work < reported + kProgressWork) return;
  reported = work;
  progress(steps, share_spent());
}

Outcome Budget::on_half(const std::function<Outcome(Budget&)>& search, Size work_cap) {
  Budget half = *this;
  half.most_steps -= std::max<Size>(0, most_steps - steps) / 2;
  half.most_work = work + std::clamp<Size>((most_work - work) / 2, 0, work_cap);
  half.most_seconds *= (1 + share_spent()) / 2;
  auto catch_up = [&] {
    steps = half.steps;
    work = half.work;
  };
  half.progress = [&](Size, double) {
    catch_up();
    report();
  };
  Outcome outcome = search(half);
  catch_up();
  return outcome;
}

}  // namespace fairpar
