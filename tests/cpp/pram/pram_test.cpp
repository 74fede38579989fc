#include "pram/bitonic.hpp"
#include "pram/closure.hpp"
#include "pram/powers.hpp"
#include "pram/radix_sort.hpp"
#include "pram/rational.hpp"
#include "pram/reduce.hpp"
#include "pram/shortest_paths.hpp"
#include "pram/wide_float.hpp"
#include "support.hpp"

namespace fairpar::test {
TEST_SUITE_BEGIN("pram");

TEST_CASE("reductions and scans match the standard library") {
  const auto values = Random(1).values(100003, 1000);
  std::vector<Value> expected(values.size()), found(values.size());
  std::partial_sum(values.begin(), values.end(), expected.begin());
  on_each_thread_count([&] {
    pram::prefix_sum(values, found.data());
    CHECK(found == expected);
    CHECK(static_cast<Value>(pram::sum(values)) == expected.back());
    CHECK(pram::argmin(values) == std::ranges::min_element(values) - values.begin());
    CHECK(pram::max<Value>(values) == std::ranges::max(values));
    std::vector<std::uint8_t> flags(100003, 1);
    CHECK(pram::all(flags));
    flags.back() = 0;
    CHECK(!pram::all(flags));
    CHECK(pram::any(flags));
  });
}

TEST_CASE("an exception leaves a team, and a watch cancels one") {
  on_each_thread_count([] {
    auto fail = [](Size task) {
      if (task == 77) throw std::bad_alloc();
    };
    CHECK_THROWS_AS(pram::parallel_for(100, 1 << 30, fail), std::bad_alloc);
    pram::Watch watch([] { throw std::runtime_error("cancelled"); });
    CHECK_THROWS_AS(pram::parallel_for(Size{1} << 40, Size{1} << 60, [](Size) {}),
                    std::runtime_error);
  });
}

TEST_CASE("the sorts agree with a stable sort") {
  for (Size count : {0, 1, 63, 64, 65, 1000, 5000, 70001, 140000}) {
    for (Value bound : {Value{7}, Value{1} << 30, kMaxValue}) {
      auto values = Random(count).values(count, bound);
      for (Size k = 0; k < count; k += 3) values[k] %= 1000;
      auto order = in_order(count);
      std::ranges::stable_sort(order, std::greater<>(), [&](Index k) { return values[k]; });
      pram::set_thread_count(1 + count % 5);
      CHECK(std::ranges::equal(pram::bitonic_argsort(values, true), order));
      CHECK(std::ranges::equal(pram::bitonic_sort(values, true), order, {}, {},
                               [&](Index k) { return values[k]; }));
      Array<pram::Ranked> entries, spare;
      for (Index k = 0; k < count; ++k) entries.push_back({values[k], k});
      pram::sort_falling(entries, spare);
      CHECK(std::ranges::equal(entries, order, {}, &pram::Ranked::item));
    }
  }
}

TEST_CASE("closure and shortest paths match Floyd-Warshall") {
  constexpr Value kFar = 1000000;
  for (Size n : {1, 9, 130}) {
    Random random(n);
    const auto height = random.values(n, 50);
    std::vector<Value> weights(n * n);
    std::vector<std::uint8_t> edges(n * n);
    for (Size k = 0; k < n * n; ++k) {
      edges[k] = k / n == k % n || random.below(n) == 0;
      weights[k] = edges[k] ? random.below(9) + height[k / n] - height[k % n] : kFar;
    }
    auto expected = weights;
    for (Size k = 0; k < n; ++k) {
      expected[k * n + k] = 0;
      for (Size at = 0; at < n * n; ++at) {
        expected[at] = std::min(expected[at], expected[at / n * n + k] + expected[k * n + at % n]);
      }
    }
    const std::vector<double> floats(weights.begin(), weights.end());
    const std::vector<Value> falling(n * n, -pram::kMaxPathWeight);
    for (Algorithm algorithm : {Algorithm::quickest, Algorithm::polylog}) {
      auto paths = [&](const auto& given) {
        return pram::all_pairs_shortest_paths(given.data(), n, algorithm);
      };
      on_each_thread_count([&] {
        CHECK(std::ranges::equal(paths(weights).distance, expected));
        CHECK(std::ranges::equal(paths(floats).distance, expected));
        CHECK(std::ranges::equal(pram::transitive_closure(edges.data(), n, algorithm), expected, {},
                                 {}, [](Value d) { return d < kFar / 2; }));
      });
      CHECK(!paths(falling).negative_cycle.empty());
    }
  }
}

TEST_CASE("long products of ratios cancel exactly") {
  const auto factors = Random(2).values(30, kTotalLimit);
  pram::Rational product;
  pram::Rational::Scratch scratch;
  for (Value factor : factors) product = product.times(factor, 3);
  CHECK(product.times_exceeds(kTotalLimit, kTotalLimit - 1, product, scratch));
  CHECK(!product.times_exceeds(7, 7, product, scratch));
  for (Value factor : factors) product = product.times(3, factor);
  CHECK(product.numerator() == pram::Digits{1});
  CHECK(product.denominator() == pram::Digits{1});
}

TEST_CASE("products of powers compare as the fractions that they stand for") {
  Random random(4);
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<pram::Power> powers, scaled;
    pram::Rational product;
    pram::Rational::Scratch scratch;
    for (Value base : random.values(1 + trial % 5, trial % 3 ? 6 : kTotalLimit)) {
      const Value exponent = random.below(7) - 3;
      powers.push_back({base + 1, exponent});
      scaled.push_back({base + 1, exponent * Wide{1'000'000'000'000'000'003}});
      for (Value k = 0; k < std::abs(exponent); ++k) {
        product = exponent > 0 ? product.times(base + 1, 1) : product.times(1, base + 1);
      }
    }
    CHECK(pram::product_exceeds_one(powers) == product.times_exceeds(1, 1, {}, scratch));
    CHECK(pram::product_exceeds_one(scaled) == product.times_exceeds(1, 1, {}, scratch));
  }
}

TEST_CASE("products of powers are told apart where no float could") {
  const Value x = Value{1} << 60, share = Value{1} << 59;
  // (x - 1)(x + 1) is 1 less than x^2.
  CHECK(pram::product_exceeds_one({{x, 2 * share}, {x - 1, -share}, {x + 1, -share}}));
  CHECK(!pram::product_exceeds_one({{x, -2 * share}, {x - 1, share}, {x + 1, share}}));
  // These exponents are successive convergents of log2(3), which lie on either side of it.
  CHECK(pram::product_exceeds_one({{3, 267'118'416'222'671'843}, {2, -423'372'672'964'960'618}}));
  CHECK(!pram::product_exceeds_one({{3, 397'560'349'370'386'783}, {2, -630'118'245'525'664'765}}));
}

TEST_CASE("wide floats keep their precision far beyond the range of a double") {
  using pram::WideFloat;
  const WideFloat one(1.0), factor(Value{999'999'999'999'999'989});
  WideFloat power = one;
  for (int k = 0; k < 100; ++k) power = power * factor;
  CHECK(power.exponent() == 5980);  // 100 log2(10^18) is 5979.5
  CHECK((WideFloat{} < one / power && power < WideFloat(HUGE_VAL)));
  for (int k = 0; k < 100; ++k) power = power / factor;
  CHECK((WideFloat(1, -0x1p-96, 0) < power && power < WideFloat(1, 0x1p-96, 0)));
  CHECK((WideFloat(Value{1} << 60) < WideFloat((Value{1} << 60) + 1)));
}

TEST_SUITE_END();
}  // namespace fairpar::test
