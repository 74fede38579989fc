#include "search/search.hpp"

#include <deque>
#include <unordered_set>

#include "pram/random.hpp"
#include "search/bounds.hpp"
#include "search/partition.hpp"

namespace fairpar {
namespace {

constexpr Size kMostWorkers = 32, kRoundWork = 100'000;
constexpr Size kMostRemembered = 2'000'000;
constexpr Size kMostStacked = 30'000'000;  // bids in all the open nodes, which bounds the memory

// With few distinct values, many nodes at one depth have the same utilities, and one is enough.
// They are told apart by a hash of 128 bits.
struct StateHash {
  std::size_t operator()(Wide state) const { return static_cast<std::size_t>(state); }
};
using States = std::unordered_set<Wide, StateHash>;

Wide state_of(const Choices& choices, const Node& node) {
  const Index last = choices.repeats[node.depth] ? node.partial.taker[node.depth - 1] : kNone;
  std::uint64_t low = pram::random_bits(node.depth, last), high = pram::random_bits(~low, 1);
  for (Value utility : node.partial.utility) {
    low = pram::random_bits(low, utility);
    high = pram::random_bits(high ^ utility, 2);
  }
  if (choices.limits_loads) {
    for (Index load : node.load) {
      low = pram::random_bits(low, load);
      high = pram::random_bits(high ^ load, 2);
    }
  }
  return Wide(high >> 1) << 64 | low;
}

class Worker {
 public:
  Worker(const Choices& choices, const Aim& aim, const Branching& branching, const States& before)
      : choices_(choices),
        aim_(aim),
        branching_(branching),
        bounds_(choices, aim, branching),
        seen_before_(before),
        remembers_(choices.has_many_ties() && aim.is_about_utilities_alone()) {}

  void start_at_root() {
    frames_.emplace_back().node = branching_.root();
    visit();
  }

  void run(Size most_steps) {
    pram::Pacer pacer;
    while (!is_idle() && steps < most_steps && bounds_.work < kRoundWork && !has_enough()) {
      if (std::ssize(frames_) == open_) frames_.emplace_back();
      Frame &parent = frames_[open_ - 1], &child = frames_[open_];
      const Index agent = parent.children.back();
      parent.children.pop_back();
      child.node = parent.node;
      const Size copied = std::ssize(child.node.standing.bids) + choices_.m + 64;
      bounds_.work += copied;
      pacer.add(copied);
      if (branching_.place(child.node, agent)) visit();
      close_finished();
    }
  }

  bool is_idle() const { return open_ == 0; }
  bool has_enough() const {
    return found && !aim_.enough.empty() &&
           !is_better(choices_.shares, aim_, aim_.enough, best->utility);
  }
  Size take_work() { return std::exchange(bounds_.work, 0); }

  // The depth of the largest branch that it has not begun, or kMaxValue.
  Size spare_depth() const {
    const Size spare = first_with_children();
    const bool keeps_some =
        spare + 1 < open_ || (spare < open_ && frames_[spare].children.size() > 1);
    return keeps_some ? frames_[spare].node.depth : kMaxValue;
  }

  void hand_branch_to(Worker& other) {
    Frame& spare = frames_[first_with_children()];
    if (other.frames_.empty()) other.frames_.emplace_back();
    other.frames_[0] = {spare.node, {spare.children.back()}};
    other.open_ = 1;
    spare.children.pop_back();
  }

  double open_bound() const {
    const Size spare = first_with_children();
    return spare < open_ ? frames_[spare].node.bound : -HUGE_VAL;
  }

  Size stacked() const {
    Size size = 0;
    for (Size f = 0; f < open_; ++f) size += std::ssize(frames_[f].node.standing.bids) + choices_.m;
    return size;
  }

  std::optional<Solution> best;
  bool found = false;  // in this round
  Size steps = 0;
  States seen;

 private:
  struct Frame {
    Node node;
    std::vector<Index> children;  // that are still to be tried
  };

  Size first_with_children() const {
    Size first = 0;
    while (first < open_ && frames_[first].children.empty()) ++first;
    return first;
  }

  void close_finished() {
    while (open_ > 0 && frames_[open_ - 1].children.empty()) --open_;
  }

  // Places the next items for as long as they have one bidder.
  bool advance(Node& node) const {
    while (node.depth < choices_.m && node.standing.of(node.depth).size() == 1) {
      if (!branching_.place(node, node.standing.of(node.depth)[0].agent)) return false;
    }
    return true;
  }

  bool is_new(const Node& node) {
    if (!remembers_) return true;
    const Wide state = state_of(choices_, node);
    bounds_.work += 64;
    return !seen_before_.contains(state) && seen.insert(state).second;
  }

  // Opens the node above the open ones, unless it is a leaf or can be pruned.
  void visit() {
    auto& [node, children] = frames_[open_];
    ++steps;
    if (!advance(node)) return;
    if (node.depth < choices_.m) {
      const auto to_beat = best ? std::span<const Value>(best->utility) : std::span<const Value>{};
      if (!is_new(node) || !bounds_.tighten(node, to_beat) || !advance(node)) return;
    }
    if (node.depth < choices_.m) {
      bounds_.order_children(node, children);
      ++open_;
    } else if (branching_.is_fair(node) &&
               (!best || is_better(choices_.shares, aim_, node.partial.utility, best->utility)) &&
               (!aim_.accepts || aim_.accepts(node.partial, bounds_.work))) {
      best = node.partial;
      found = true;
    }
  }

  const Choices& choices_;
  const Aim& aim_;
  const Branching& branching_;
  Bounds bounds_;
  const States& seen_before_;
  bool remembers_;
  std::deque<Frame> frames_;  // those above the open ones keep their memory for the next use
  Size open_ = 0;
};

void share_out(std::deque<Worker>& workers) {
  for (Worker& idle : workers) {
    if (!idle.is_idle()) continue;
    Worker& donor = *std::ranges::min_element(workers, {}, &Worker::spare_depth);
    if (donor.spare_depth() == kMaxValue) return;
    donor.hand_branch_to(idle);
  }
}

Outcome search_tree(const Choices& choices, const Aim& aim, std::optional<Solution> start,
                    Budget& budget) {
  const Branching branching(choices, aim);
  States seen;
  std::deque<Worker> workers;
  Worker& first = workers.emplace_back(choices, aim, branching, seen);
  first.best = std::move(start);
  if (!pram::finishes_by(budget.cutoff, [&] { first.start_at_root(); })) {
    return {std::move(first.best), false, HUGE_VAL};
  }
  const Size work_at_start = budget.work;
  while (true) {
    Size stacked = 0;
    double bound = -HUGE_VAL;
    for (Worker& worker : workers) {
      budget.steps += std::exchange(worker.steps, 0);
      budget.work += worker.take_work();
      if (worker.has_enough()) {
        return {.best = worker.best, .is_finished = true, .bound = -HUGE_VAL};
      }
      if (std::exchange(worker.found, false) &&
          (!first.best ||
           is_better(choices.shares, aim, worker.best->utility, first.best->utility))) {
        first.best = worker.best;
      }
      if (std::ssize(seen) < kMostRemembered) seen.merge(worker.seen);
      worker.seen.clear();
      stacked += worker.stacked();
      pram::raise(bound, worker.open_bound());
    }
    const bool is_finished = std::ranges::all_of(workers, &Worker::is_idle);
    if (is_finished || budget.is_spent() || stacked > kMostStacked) {
      return {std::move(first.best), is_finished, bound};
    }
    budget.report();

    // The team grows slowly, since a small search is over sooner with the best solution at hand.
    const Size earned = 1 + (budget.work - work_at_start) / (8 * kRoundWork);
    while (std::ssize(workers) < std::min(earned, kMostWorkers)) {
      workers.emplace_back(choices, aim, branching, seen);
    }
    share_out(workers);
    for (Worker& worker : workers) {
      if (&worker != &first) worker.best = first.best;
    }
    const Size count = std::ssize(workers);
    const Size steps_each = 1 + (budget.most_steps - budget.steps - 1) / count;
    const bool is_in_time = pram::finishes_by(budget.cutoff, [&] {
      pram::parallel_for(count, count * kRoundWork, [&](Size w) { workers[w].run(steps_each); });
    });
    if (!is_in_time) return {std::move(first.best), false, bound};
  }
}

// It ignores the limits on the loads, and fails if its result breaks them. It has no bound.
Outcome search_as_partition(const Choices& choices, const Aim& aim,
                            const std::optional<Solution>& start, Budget& budget) {
  std::vector<Value> values;
  for (Size k = 0; k < choices.m; ++k) values.push_back(choices.value(0, k));
  Partition found = search_partitions(values, choices.n, aim, start, budget);
  if (found.best && !choices.keeps_limits(choices.loads_in(*found.best))) {
    return {start, false, HUGE_VAL};
  }
  return {std::move(found.best), found.is_finished, HUGE_VAL};
}

}  // namespace

Outcome search(const Choices& choices, const Aim& aim, std::optional<Solution> start,
               Budget& budget) {
  if (budget.cutoff.has_passed()) return {std::move(start), false, HUGE_VAL};
  if (!is_partitioning(choices, aim)) return search_tree(choices, aim, std::move(start), budget);
  auto partition = [&](Budget& part) { return search_as_partition(choices, aim, start, part); };
  Outcome outcome = choices.limits_loads ? budget.on_half(partition) : partition(budget);
  if (outcome.is_finished) return outcome;
  Budget root_alone = budget.root_alone();
  return search_tree(choices, aim, std::move(outcome.best),
                     choices.limits_loads ? budget : root_alone);
}

}  // namespace fairpar
