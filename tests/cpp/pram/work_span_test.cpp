#include "pram/work_span.hpp"

#include "pram/reduce.hpp"
#include "support.hpp"

using namespace fairpar;
using namespace fairpar::test;

namespace {

// A clock that moves only when a synthetic task says so.
struct FakeTime {
  double now = 0;

  void step(const std::vector<double>& tasks) {
    const Size count = std::ssize(tasks);
    pram::parallel_for(count, count * pram::kGrain, [&](Size k) { now += tasks[k]; });
  }

  pram::WorkSpan cost(const std::function<void()>& call, Size processors, int repeats = 1) {
    std::vector<pram::Trace> runs;
    while (repeats-- > 0) runs.push_back(pram::record_trace(call, processors, [&] { return now; }));
    return pram::work_span(runs, processors);
  }
};

}  // namespace

TEST_SUITE_BEGIN("pram");

TEST_CASE("the time is the serial stretches, and a list schedule of each step") {
  FakeTime time;
  auto call = [&] {
    time.now += 5;
    time.step({4, 1, 1, 1, 1});
    time.now += 2;
    time.step({1, 1, 6});
    time.now += 3;
  };
  for (auto [processors, expected] :
       {std::pair<Size, double>{1, 26}, {2, 21}, {3, 20}, {pram::kUnbounded, 20}}) {
    const pram::WorkSpan cost = time.cost(call, processors);
    CHECK(cost.work == 26);
    CHECK(cost.time == expected);
    CHECK(cost.steps == 2);
  }
}

TEST_CASE("a small step is serial, and so is a step inside a task") {
  FakeTime time;
  auto call = [&] {
    pram::parallel_for(7, 100, [&](Size) { time.now += 1; });
    pram::parallel_for(3, 3 * pram::kGrain, [&](Size) {
      CHECK(pram::team_size(100 * pram::kGrain) == 1);
      time.step({2, 2});
    });
    CHECK(pram::team_size(100 * pram::kGrain) == 64);
    CHECK(pram::team_size(10 * pram::kGrain) == 10);
  };
  const pram::WorkSpan cost = time.cost(call, 64);
  CHECK((cost.work == 19 && cost.time == 11 && cost.steps == 1));
}

TEST_CASE("an interrupt does not count, nor does a first run that takes other steps") {
  FakeTime time;
  int run = 0;
  auto call = [&] {
    std::vector<double> tasks(4, 1);
    tasks[run] = 100;
    if (run++ == 0) time.step({50, 50});
    time.step(tasks);
  };
  const pram::WorkSpan cost = time.cost(call, pram::kUnbounded, 3);
  CHECK((cost.work == 4 && cost.time == 1 && cost.steps == 1));
}

TEST_CASE("a tree keeps the order of its parts, and its span is logarithmic") {
  for (Size levels : {1, 4, 9}) {
    FakeTime time;
    const Size parts = Size{1} << levels;
    std::vector<std::vector<Index>> lists(parts);
    for (Index k = 0; k < parts; ++k) lists[k] = {k};
    auto call = [&] {
      pram::merge_parts(1, parts, pram::kGrain, [&](Size, Size into, Size from) {
        lists[into].insert(lists[into].end(), lists[from].begin(), lists[from].end());
        time.now += 1;
      });
    };
    const pram::WorkSpan cost = time.cost(call, pram::kUnbounded);
    CHECK((cost.work == parts - 1 && cost.time == levels));
    CHECK(lists[0] == in_order(parts));
  }
}

TEST_CASE("reductions and scans are right beyond one node of the tree") {
  on_each_thread_count([] {
    const Size count = 9001 * pram::kGrain + 5;
    auto leaf = [](Size begin, Size end) { return (begin + end - 1) * (end - begin) / 2; };
    CHECK(pram::reduce(count, Size{0}, leaf, std::plus<>()) == count * (count - 1) / 2);
    std::vector<Value> entries = Random(1).values(10000, 100), expected(10000);
    std::exclusive_scan(entries.begin(), entries.end(), expected.begin(), Value{0});
    const Value total = expected.back() + entries.back();
    CHECK(pram::sums_before(entries) == total);
    CHECK(entries == expected);
  });
}

TEST_CASE("an error ends the recording") {
  auto fail = [] {
    pram::parallel_for(4, 4 * pram::kGrain, [](Size) { throw std::runtime_error("stop"); });
  };
  CHECK_THROWS_AS(pram::record_trace(fail, 4), std::runtime_error);
  CHECK(pram::active_recorder() == nullptr);
}

TEST_SUITE_END();
