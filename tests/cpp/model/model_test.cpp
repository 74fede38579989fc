#include <cmath>

#include "model/columns.hpp"
#include "model/grid.hpp"
#include "support.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("model");

TEST_CASE_TEMPLATE("short decimals decode exactly", T, float, double) {
  const auto cents = Random(1).values(3 * 40001, 100000);
  std::vector<T> amounts;
  for (Value value : cents) amounts.push_back(static_cast<T>(value / 100.0));
  on_each_thread_count([&] {
    Values values{3, 40001, amounts.data(), sizeof(T) == 4 ? Storage::float32 : Storage::float64};
    const Grid grid = fit_grid(values);
    CHECK(grid.base == 10);
    CHECK(grid.places == 2);
    CHECK(std::ranges::equal(to_dense(values), cents));
  });
}

TEST_CASE("other floats go on a binary grid, and bad ones are found") {
  std::vector<double> amounts{std::sqrt(2.0), 1e-300, -0.0, 1};
  Values values{1, 4, amounts.data(), Storage::float64};
  const Grid grid = fit_grid(values);
  CHECK(grid.base == 2);
  CHECK(!is_exact(values, grid));
  CHECK(grid.moved_entry == 1);
  CHECK(to_dense(values) == Array<Value>{Value(std::ldexp(amounts[0], 58)), 1, 0, Value{1} << 58});
  for (double bad : {-1e-9, std::nan(""), HUGE_VAL}) {
    amounts[2] = bad;
    CHECK(fit_grid(values).bad_entry == 2);
  }
}

TEST_CASE("floats cannot skip the grid") {
  std::vector<double> amounts{0.1, 0.4, 0.1, 0.4};  // each would count as one unit
  Values values{2, 2, amounts.data(), Storage::float64};
  CHECK_THROWS_AS(Problem{values}, std::invalid_argument);
  CHECK_THROWS_AS(to_dense(values), std::invalid_argument);
  amounts[0] = -0.1;
  CHECK(!fit_grid(values).is_sound());
  CHECK_THROWS_AS(Problem{values}, std::invalid_argument);
  amounts[0] = 0.1;
  CHECK(fit_grid(values).is_sound());
  CHECK(to_dense(Problem(values).values()) == Array<Value>{1, 4, 1, 4});
}

TEST_CASE("conflicts read as 0 by every route") {
  const Matrix matrix(2, 3, {1, 2, 3, 4, 0, 6});
  const Size starts[] = {0, 1, 2};
  const Index barred[] = {1, 0};
  for (const Values& stated : {matrix.dense(), matrix.sparse()}) {
    const Problem problem(stated, {.conflicts = Conflicts({starts, barred})});
    const Values& values = problem.values();
    CHECK(!problem.allows(1, 0));
    CHECK(problem.allows(1, 1));  // though it too is worth 0
    CHECK(to_dense(values) == Array<Value>{1, 0, 3, 0, 0, 6});
    CHECK(values.at(1, 0) == 0);
    CHECK(Columns(values, true).values == Array<Value>{1, 3, 6});
  }
}

TEST_SUITE_END();
}  // namespace fairpar::test
