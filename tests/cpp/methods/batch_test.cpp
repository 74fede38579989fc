#include "methods/batch.hpp"

#include "methods/assignment/max_welfare.hpp"
#include "methods/market/market.hpp"
#include "methods/turns/round_robin.hpp"
#include "support.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("methods");

constexpr BatchBudgets kNoBudgets{kMaxValue, kMaxValue, kMaxValue, kMaxValue};

TEST_CASE("a batch gives each instance the result and the verdicts that it has alone") {
  const Size count = 300, n = 3, m = 7;  // enough work for a team of threads
  const std::vector<Value> cells = Random(1).values(count * n * m, 6);
  const Batch batch{count, n, m, cells.data(), Storage::int64};
  auto alone = [&](std::string_view method, const Problem& problem) {
    if (method == "round_robin") return round_robin(problem, in_order(n));
    return method == "market" ? market(problem).owner : max_welfare(problem);
  };
  on_each_thread_count([&] {
    for (auto method : {"round_robin", "max_welfare", "market"}) {
      const BatchAllocation found = allocate_batch(batch, method, /*complete=*/false, kNoBudgets);
      const BatchVerdicts verdicts = verify_batch(batch, found.owners.data());
      REQUIRE((found.trouble.refused == kNone && found.trouble.failed == kNone));
      for (Size k = 0; k < count; ++k) {
        const Matrix matrix(n, m, {cells.begin() + k * n * m, cells.begin() + (k + 1) * n * m});
        const Owners owner = alone(method, Problem(matrix.dense()));
        CHECK(std::ranges::equal(owner, std::span(found.owners).subspan(k * m, m)));
        CHECK(bool(verdicts.ef1[k]) == matrix.is_ef1(owner));
        CHECK(bool(verdicts.efx[k]) == (std::ranges::max(matrix.envy({owner.data()}, false)) == 0));
      }
    }
  });
}

TEST_CASE("a batch names the first instance that it refuses, on any number of threads") {
  const Size count = 2000, n = 2, m = 5;
  std::vector<double> cells(count * n * m, 1.5);
  cells[1900 * n * m] = -1;
  cells[700 * n * m + 3] = std::nan("");
  const Batch batch{count, n, m, cells.data(), Storage::float64};
  const std::vector<Index> owners(count * m, 0);
  on_each_thread_count([&] {
    CHECK(allocate_batch(batch, "round_robin", true, kNoBudgets).trouble.refused == 700);
    CHECK(verify_batch(batch, owners.data()).trouble.refused == 700);
  });
}

TEST_SUITE_END();
}  // namespace fairpar::test
