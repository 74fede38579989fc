#include "methods/search/find.hpp"

#include "checks/domination.hpp"
#include "checks/pareto.hpp"
#include "checks/verify.hpp"
#include "methods/search/annealing.hpp"
#include "methods/search/optima.hpp"
#include "methods/turns/round_robin.hpp"
#include "methods/unwanted.hpp"

namespace fairpar {
namespace {

// The work of one test of Pareto optimality, and of the first try at the greatest Nash welfare.
constexpr Size kTestWork = 200'000'000, kNashWork = 20'000'000;
// The annealing and the tree take turns, each turn this many times as long as the last.
constexpr Size kTurnGrowth = 16;
// For each value, the work of the first turn: some dozens of moves for each item.
constexpr Size kFirstTurnWork = 2000;

class Finder {
 public:
  Finder(const Problem& problem, const Sought& wanted, Budget& budget)
      : problem_(problem), wanted_(wanted), budget_(budget) {
    wanted_.floors.resize(problem.n_agents(), -kTotalLimit);
    if (wanted.prop) raise_floors_to_shares();
  }

  Found run() && {
    Owners start = round_robin(problem_, first_indices(problem_.n_agents()));
    deal_unallocated(problem_, start);
    if (wanted_.po) return search_among_efficient();
    if (is_fair(start)) return {std::move(start)};
    Annealing annealing(problem_, wanted_, start);
    for (Size work = kFirstTurnWork * problem_.values().work(); !budget_.is_spent();) {
      if (annealing.run(work, budget_) && is_fair(annealing.owners())) return {annealing.owners()};
      Found found;
      budget_.on_half(
          [&](Budget& part) {
            found = search_among_all(part);
            return Outcome{};
          },
          work);
      if (found.is_settled) return found;
      work = std::min(work, kMaxValue / kTurnGrowth) * kTurnGrowth;
    }
    return {.is_settled = false};
  }

 private:
  void raise_floors_to_shares() {
    const Shares& shares = problem_.shares();
    for (Index i = 0; i < problem_.n_agents(); ++i) {
      Wide total = 0;
      problem_.values().for_each_nonzero(i, [&](Index, Value value) { total += value; });
      pram::raise<Value>(wanted_.floors[i],
                         divide_up(total * shares.of(i), shares.sum(problem_.n_agents())));
    }
  }

  bool is_fair(const Owners& owner) const {
    const Verdict verdict = verify_plainly(problem_, {owner.data()});
    return (!wanted_.ef || verdict.ef == kNone) && (!wanted_.ef1 || verdict.ef1 == kNone) &&
           (!wanted_.efx || verdict.efx == kNone) &&
           (!wanted_.efx_positive || verdict.efx_positive == kNone) &&
           std::ranges::equal(verdict.own, wanted_.floors, std::greater_equal<>());
  }

  // The search leaves out the items that are worth 0 to all. They matter to EFX alone, each by
  // itself, so each goes to the first agent with whom the allocation stays fair.
  std::optional<Owners> completed(Owners owner, Size& work) const {
    work += 16 * problem_.values().work();
    if (!is_fair(owner)) return std::nullopt;
    Owners dealt = owner;
    deal_unallocated(problem_, dealt);
    if (!wanted_.efx || dealt == owner || is_fair(dealt)) return dealt;
    for (Index j = 0; j < problem_.n_items(); ++j) {
      if (owner[j] == dealt[j]) continue;
      for (Index i = 0; owner[j] == kNone || !is_fair(owner); ++i) {
        while (i < problem_.n_agents() && !problem_.allows(i, j)) ++i;
        if (i == problem_.n_agents()) return std::nullopt;
        owner[j] = i;
        work += 16 * problem_.values().work();
      }
    }
    return owner;
  }

  bool is_efficient(const Choices& choices, const Solution& solution, Size& work) {
    if (check_pareto(problem_, choices.to_owners(solution)).exchange.empty()) return true;
    Budget budget{.most_work = kTestWork, .cutoff = budget_.cutoff};
    const Outcome outcome = find_dominating(choices, solution.utility, budget);
    work += budget.work;
    if (!outcome.best && !outcome.is_finished) has_doubt_ = true;
    return !outcome.best && outcome.is_finished;
  }

  // The strongest bound on envy that the tree knows, and that the wanted properties imply.
  Envy envy_to_prune_by() const {
    if (wanted_.ef) return Envy::ef;
    if ((wanted_.efx || wanted_.efx_positive) && !problem_.has_chores()) return Envy::efx_positive;
    return wanted_.is_about_envy() ? Envy::ef1 : Envy::any;
  }

  Found search_tree(const Choices& choices, Budget& budget) {
    Aim aim{.goal = Goal::total, .envy = envy_to_prune_by()};
    aim.efficiency = wanted_.po ? Efficiency::po : Efficiency::any;
    for (Value floor : wanted_.floors)
      aim.floors.push_back(floor == -kTotalLimit ? floor : Value(divide_up(floor, choices.unit)));
    aim.enough.assign(choices.n, -kTotalLimit);  // the first solution will do
    aim.accepts = [&](const Solution& solution, Size& work) {
      return completed(choices.to_owners(solution), work) &&
             (!wanted_.po || is_efficient(choices, solution, work));
    };
    const Outcome outcome = search(choices, aim, std::nullopt, budget);
    if (outcome.best) return {completed(choices.to_owners(*outcome.best), budget.work)};
    return {.is_settled = outcome.is_finished && !has_doubt_};
  }

  Found search_among_all(Budget& budget) {
    const Choices thrifty(problem_);
    Found found = search_tree(thrifty, budget);
    if (found.owner || !wanted_.is_about_envy()) return found;
    const Choices all(problem_, {}, Choices::Waste::allowed);
    return all.offers.bids.size() == thrifty.offers.bids.size() ? found : search_tree(all, budget);
  }

  // The greatest Nash welfare is Pareto optimal and EF1, and most often more.
  Found search_among_efficient() {
    const Choices choices(problem_);
    Solution start = fair_start(choices, budget_);
    if (!problem_.has_chores()) {
      auto nash = [&](Budget& part) { return find_max_nash(choices, start, part); };
      start = *budget_.on_half(nash, kNashWork).best;
    }
    std::optional<Owners> owner = completed(choices.to_owners(start), budget_.work);
    if (owner && is_efficient(choices, start, budget_.work)) return {std::move(owner)};
    has_doubt_ = false;
    return search_tree(choices, budget_);
  }

  const Problem& problem_;
  Sought wanted_;
  Budget& budget_;
  std::atomic<bool> has_doubt_ = false;  // some test of Pareto optimality ran out
};

}  // namespace

Found find_allocation(const Problem& problem, const Sought& wanted, Budget& budget) {
  return Finder(problem, wanted, budget).run();
}

}  // namespace fairpar
