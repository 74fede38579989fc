#include "model/signed_grid.hpp"

#include "pram/reduce.hpp"

namespace fairpar {
namespace {

template <class T>
bool any_positive(const T* data, Size count) {
  auto has_one = [=](Size block) {
    const std::span part(data + block * kBlock, std::min(kBlock, count - block * kBlock));
    return pram::vectorized(
               [=] { return std::ranges::count_if(part, [](T x) { return x > 0; }); }) > 0;
  };
  const Size blocks = ceil_div(count, kBlock);
  return pram::find_first(blocks, count, has_one) < blocks;
}

template <class T>
SignedGrid fit_signed_integers(Values& values, const T* data) {
  auto capped_size = [](Value x) { return std::abs(std::max(x, -kTotalLimit)); };
  auto leaf = [&](Size begin, Size end) {
    return pram::vectorized([=] {
      Value top = 0;
      for (Size k = begin; k < end; ++k) top = std::max(top, capped_size(data[k]));
      return top;
    });
  };
  values.largest = pram::reduce(values.n_entries(), Value{0}, leaf, std::ranges::max);
  const Size overflowing = first_overflowing_agent(values, values.largest);
  return {.grid = {.largest = values.largest, .overflowing = overflowing}};
}

template <class T>
SignedGrid fit_signed_floats(Values& values, const T* data) {
  Array<T> sizes(values.n_entries());
  pram::parallel_blocks(values.n_entries(), [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) sizes[k] = std::abs(data[k]);
  });
  Values by_size = values;
  by_size.data = sizes.data();
  SignedGrid fitted{fit_grid(by_size)};
  if (fitted.grid.bad_entry != kNone || fitted.grid.overflowing != kNone) return fitted;
  fitted.is_exact = is_exact(by_size, fitted.grid);
  fitted.units.resize(values.n_entries());
  pram::parallel_blocks(values.n_entries(), [&](Size begin, Size end) {
    Value* units = fitted.units.data();
    by_size.decode(begin, end - begin, units + begin);
    for (Size k = begin; k < end; ++k) units[k] = data[k] < 0 ? -units[k] : units[k];
  });
  values.data = fitted.units.data();
  values.storage = Storage::int64;
  values.largest = by_size.largest;
  return fitted;
}

}  // namespace

SignedGrid fit_signed_grid(Values& values) {
  SignedGrid fitted = values.with_data([&]<class T>(const T* data) {
    values.has_positives = any_positive(data, values.n_entries());
    if constexpr (std::is_integral_v<T>) {
      return fit_signed_integers(values, data);
    } else {
      return fit_signed_floats(values, data);
    }
  });
  values.has_negatives = true;
  return fitted;
}

}  // namespace fairpar
