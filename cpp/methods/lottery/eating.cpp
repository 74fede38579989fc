#include "methods/lottery/eating.hpp"

#include <queue>

#include "methods/best_left.hpp"

namespace fairpar {
namespace {

// What nobody values is shared evenly up to so many pairs. Beyond, each agent starts somewhere
// else.
constexpr Size kMostEvenLeftovers = 1'000'000;

// The place of each item, from the one that the agents together value least.
std::vector<Index> places_by_demand(const Values& values) {
  std::vector<double> demand(values.n_items, 0);
  values.for_each_item_range([&](Size begin, Size end) {
    values.for_each_in_range(begin, end, [&](Index, Index j, Value value) { demand[j] += value; });
  });
  std::vector<Index> items = first_indices(values.n_items), places(values.n_items);
  std::ranges::sort(items, {}, [&](Index j) { return std::pair(demand[j], j); });
  for (Index k = 0; k < values.n_items; ++k) places[items[k]] = k;
  return places;
}

class Meal {
 public:
  Meal(const Problem& problem, Size unit)
      : problem_(problem),
        unit_(unit),
        n_(problem.n_agents()),
        eaters_(n_),
        dishes_(problem.n_items()),
        pieces_(n_) {
    for (Index j = 0; j < problem.n_items(); ++j) left_.push_back(problem.copies(j) * unit);
    for (Index i = 0; i < n_; ++i) eaters_[i].room = problem.capacity(i) * unit;
  }

  Chances run() && {
    BestLeft best(problem_.values(), left_, places_by_demand(problem_.values()));
    eat([&](Index i) { return best.next(i); }, [&](Index i) { best.stop(i); });
    has_labels_ = false;
    eat_leftovers();
    Chances chances{.denominator = unit_, .item_labels = std::vector(left_.size(), kNone)};
    for (const std::vector<Piece>& pieces : pieces_) {
      for (const Piece& piece : pieces) {
        chances.items.push_back(piece.item);
        chances.piece_labels.push_back(piece.label);
        chances.amounts.push_back(piece.amount);
      }
      chances.starts.push_back(std::ssize(chances.items));
    }
    return chances;
  }

 private:
  struct Eater {
    Size room, since = 0;
    Index item = kNone;
  };
  // An item, and those who have come to it. `left_` lacks only what those who have gone ate.
  struct Dish {
    std::vector<Index> guests;
    Size count = 0;
    Wide sum_of_arrivals = 0;
  };
  struct Piece {
    Index item, label;
    Size amount;
  };
  // At one time, items end first, then agents have had their fill, and then they choose.
  enum class Happening { item_ends, is_sated, chooses };
  struct Event {
    Size time;
    Happening what;
    Index who;  // an item or an agent
    Index item = kNone;

    auto operator<=>(const Event&) const = default;
  };

  // The last time at which every guest has eaten as long.
  Wide end_of(Index item) const {
    return (left_[item] + dishes_[item].sum_of_arrivals) / dishes_[item].count;
  }

  void foresee_end(Index item) {
    if (dishes_[item].count == 0 || end_of(item) > now_ + unit_) return;  // all leave before
    events_.push({Size(end_of(item)), Happening::item_ends, item});
  }

  void arrive(Index agent, Index item) {
    Eater& eater = eaters_[agent];
    eater.item = item;
    eater.since = now_;
    dishes_[item].guests.push_back(agent);
    ++dishes_[item].count;
    dishes_[item].sum_of_arrivals += now_;
    foresee_end(item);
    if (eater.room < unit_ || problem_.copies(item) > 1) {
      events_.push({now_ + std::min(eater.room, unit_), Happening::is_sated, agent, item});
    }
  }

  void leave(Index agent, Size time) {
    Eater& eater = eaters_[agent];
    const Index item = std::exchange(eater.item, kNone);
    --dishes_[item].count;
    dishes_[item].sum_of_arrivals -= eater.since;
    left_[item] -= time - eater.since;
    eater.room -= time - eater.since;
    // With copies, a draw could give both pieces of a pair, so there it stays whole.
    const Size hour = eater.since / unit_;
    const Size cut = problem_.copies(item) == 1 ? std::min(time, (hour + 1) * unit_) : time;
    auto add = [&](Size label, Size amount) {
      if (amount > 0) pieces_[agent].push_back({item, has_labels_ ? Index(label) : kNone, amount});
    };
    add(hour, cut - eater.since);
    add(hour + 1, time - cut);
    events_.push({time, Happening::chooses, agent});
  }

  // The last crumbs, too few for all, go to those who came first and still may eat.
  void finish(Index item) {
    Dish& dish = dishes_[item];
    Size crumbs = (left_[item] + dish.sum_of_arrivals) % dish.count;
    for (Index agent : std::exchange(dish.guests, {})) {
      const Eater& eater = eaters_[agent];
      if (eater.item != item) continue;
      const bool eats_on = crumbs > 0 && now_ - eater.since < std::min(eater.room, unit_);
      crumbs -= eats_on;
      leave(agent, now_ + eats_on);
    }
  }

  void eat(const std::function<Index(Index)>& next, const std::function<void(Index)>& stop) {
    for (Index i = 0; i < n_; ++i) events_.push({0, Happening::chooses, i});
    pram::Pacer pacer;
    while (!events_.empty()) {
      const auto [time, what, who, item] = events_.top();
      events_.pop();
      pacer.add(64);
      now_ = time;
      if (what == Happening::item_ends) {
        if (dishes_[who].count > 0 && end_of(who) == now_) finish(who);
      } else if (what == Happening::is_sated) {
        if (eaters_[who].item != item) continue;
        leave(who, now_);
        foresee_end(item);
      } else if (eaters_[who].room == 0) {
        stop(who);
      } else if (const Index chosen = next(who); chosen != kNone) {
        arrive(who, chosen);
      }
    }
  }

  void eat_leftovers() {
    std::vector<Index> items;
    for (Index j = 0; j < problem_.n_items(); ++j) {
      if (left_[j] > 0) items.push_back(j);
    }
    const Size count = std::ssize(items);
    const Size hungry = std::ranges::count_if(eaters_, [](const Eater& x) { return x.room > 0; });
    std::vector<Size> passed(n_, 0);
    auto next = [&](Index i) {
      const Size first = hungry * count <= kMostEvenLeftovers ? 0 : i * count / n_;
      while (passed[i] < count) {
        const Index item = items[(first + passed[i]++) % count];
        if (left_[item] > 0 && problem_.allows(i, item) && problem_.values().at(i, item) == 0) {
          return item;
        }
      }
      return kNone;
    };
    eat(next, [](Index) {});
  }

  const Problem& problem_;
  Size unit_, now_ = 0;
  Index n_;
  bool has_labels_ = true;
  std::vector<Size> left_;
  std::vector<Eater> eaters_;
  std::vector<Dish> dishes_;
  std::vector<std::vector<Piece>> pieces_;
  std::priority_queue<Event, std::vector<Event>, std::greater<>> events_;
};

}  // namespace

Chances eating(const Problem& problem, Size denominator) {
  return Meal(problem, denominator).run();
}

bool is_envy_free_in_expectation(const Problem& problem, const Chances& chances) {
  const Size n = problem.n_agents();
  std::atomic<bool> has_envy = false;
  pram::parallel_for(n, 8 * n * std::ssize(chances.items), [&](Size i) {
    std::vector<Value> buffer(problem.n_items());
    const Value* row = problem.values().block(i, 0, problem.n_items(), buffer.data());
    std::vector<std::pair<Value, Size>> pieces;
    auto worth_of = [&](Size holder) {
      pieces.clear();
      for (Size p = chances.starts[holder]; p < chances.starts[holder + 1]; ++p) {
        pieces.emplace_back(row[chances.items[p]], chances.amounts[p]);
      }
      if (problem.capacity(holder) > problem.capacity(i))
        std::ranges::sort(pieces, std::greater<>());
      Size room = problem.capacity(i) * chances.denominator;
      Wide worth = 0;
      for (const auto& [value, amount] : pieces) {
        worth += Wide{value} * std::min(amount, room);
        room -= std::min(amount, room);
      }
      return worth;
    };
    const Wide enough = worth_of(i) + std::reduce(row, row + problem.n_items());
    for (Size other = 0; other < n && !has_envy; ++other) {
      if (worth_of(other) > enough) has_envy = true;
    }
  });
  return !has_envy;
}

}  // namespace fairpar
