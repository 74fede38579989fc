#include "methods/turns/shortlists.hpp"

#include "model/filter.hpp"
#include "pram/random.hpp"
#include "pram/tree.hpp"

namespace fairpar {
namespace {

using pram::Ranked;

constexpr Size kLongestRun = 16;    // of neighbours that are sampled together
constexpr Size kFewOpen = 16;       // with under 1 / 16 of the items open, gathering beats a pass
constexpr Size kLongRow = 1 << 20;  // from here on, a list's memory costs more than another pass
constexpr Ranked kEverything{1, std::numeric_limits<Index>::max()};

}  // namespace

Shortlists::Shortlists(const Values& values, const OpenItems& open, std::span<const Index> order,
                       Size picks, const Shares& shares)
    : values_(values),
      order_(order),
      place_(values.n_agents),
      lists_(values.n_agents),
      open_(open),
      shares_(shares),
      picks_(picks),
      full_length_(std::max<Size>(256, values.n_items / (values.n_items < kLongRow ? 8 : 16))) {
  for (Size k = 0; k < std::ssize(order); ++k) place_[order[k]] = k;
}

Size Shortlists::first_length(Index agent) const {
  const Size n = values_.n_agents, picks = Wide{picks_} * n * shares_.of(agent) / shares_.sum(n);
  return std::min(full_length_, 8 * picks + 48);
}

void Shortlists::refill(Index dry_agent) {
  // Agents further off than there are open items may never get a turn. And if a first list has
  // lasted almost to the end, most of the others will last all the way.
  const Size n = std::ssize(order_);
  const bool alone = lists_[dry_agent].builds == 1 && 32 * open_.count() < values_.n_items;
  std::vector<Index> batch;
  for (Size k = 0; k < (alone ? 1 : std::min(n, std::max<Size>(64, open_.count()))); ++k) {
    const Index agent = order_[(place_[dry_agent] + k) % n];
    List& list = lists_[agent];
    while (list.next < std::ssize(list.items) && !open_.has(list.items[list.next])) ++list.next;
    if (!list.final && 2 * list.next >= std::ssize(list.items)) batch.push_back(agent);
  }
  if (!values_.sparse() && open_.count() * kFewOpen < values_.n_items &&
      open_.count() != std::ssize(listed_open_)) {
    if (listed_open_.empty()) {
      for (Size w = 0; w < std::ssize(open_.words()); ++w) {
        pram::for_each_bit(open_.words()[w], [&](int k) { listed_open_.push_back(w * 64 + k); });
      }
    }
    std::erase_if(listed_open_, [&](Index item) { return !open_.has(item); });
  }
  const Size row_work = 4 * ceil_div(values_.work(), values_.n_agents);
  if (std::ssize(batch) < pram::team_size(row_work)) {
    for (Index agent : batch) rebuild(agent, scratch_.local());  // the threads share each row
  } else {
    pram::parallel_for(std::ssize(batch), std::ssize(batch) * row_work,
                       [&](Size k) { rebuild(batch[k], scratch_.local()); });
  }
}

void Shortlists::rebuild(Index agent, Scratch& scratch) {
  List& list = lists_[agent];
  const Size m = values_.n_items, length = list.builds == 0 ? first_length(agent) : full_length_;
  ++list.builds;
  Ranked offered{kMaxValue, kNone}, last = kEverything;
  if (list.last_offer != kNone) offered = {values_.at(agent, list.last_offer), list.last_offer};
  Array<Ranked>& found = scratch.found;
  if (!values_.sparse() && open_.count() > length + length / 2) {
    last = sample_threshold(agent, offered, length, found);
  }

  found.clear();
  if (!values_.sparse()) found.reserve(std::min(open_.count(), length + length / 2));
  if (values_.sparse()) {
    values_.for_each_valued(agent, [&](Index item, Value value) {
      if (open_.has(item)) found.push_back({value, item});
    });
  } else if (!listed_open_.empty()) {
    collect_listed(agent, last, found);
  } else if (pram::team_size(m) == 1) {
    collect(agent, last, 0, m, found);
  } else {
    std::vector<Array<Ranked>> parts(ceil_div(m, pram::kGrain));
    pram::parallel_blocks(m, [&](Size begin, Size end) {
      collect(agent, last, begin, end, parts[begin / pram::kGrain]);
    });
    pram::concatenate(parts, found);
  }
  pram::sort_falling(found, scratch.spare);

  // An item that was offered and declined is still open, but is not offered again.
  const std::span fresh(std::ranges::upper_bound(found, offered, pram::ahead), found.end());
  list.items.clear();
  list.items.resize(fresh.size());
  pram::parallel_blocks(std::ssize(fresh), [&](Size begin, Size end) {
    for (Size k = begin; k < end; ++k) list.items[k] = fresh[k].item;
  });
  list.next = 0;
  list.final = !pram::ahead(last, kEverything);
}

// An item that about `length` open ones are ahead of. A poor sample costs time, never the result.
// Where such items are rare, the best of a short run of neighbours stands for the whole run.
Ranked Shortlists::sample_threshold(Index agent, Ranked offered, Size length,
                                    Array<Ranked>& sample) const {
  const bool listed = !listed_open_.empty();
  const Size candidates = listed ? std::ssize(listed_open_) : values_.n_items;
  const Size rank = std::clamp<Size>(length / 32, 12, 1024);
  const Size run = listed ? 1 : std::clamp<Size>(open_.count() / (6 * length), 1, kLongestRun);
  const Size stride = run * length / rank;
  auto start_of = [&](Size from) {
    return from + pram::random_below(agent, from, stride - run + 1);
  };
  const Prefetcher row(values_, agent, 0);
  sample.clear();
  for (Size from = 0; from < candidates; from += stride) {
    const Size begin = start_of(from), end = std::min(candidates, begin + run);
    if (begin >= end) break;
    if (!listed) {
      const Size coming = start_of(from + 8 * stride);
      for (Size offset : {Size{0}, run / 2, run - 1}) row.fetch(coming + offset);
    }
    const Size first = listed ? listed_open_[begin] : begin;
    Value buffer[kLongestRun], best = 0;
    const Value* worth = values_.block(agent, first, first + (end - begin), buffer);
    for (Size k = 0; k < end - begin; ++k) pram::raise(best, open_.has(first + k) ? worth[k] : 0);
    const Ranked entry{
        best, static_cast<Index>(first + (std::find(worth, worth + (end - begin), best) - worth))};
    if (best > 0 && open_.has(entry.item) && pram::ahead(offered, entry)) sample.push_back(entry);
  }
  if (std::ssize(sample) < rank) return kEverything;
  std::ranges::nth_element(sample, sample.begin() + rank - 1, pram::ahead);
  return sample[rank - 1];
}

// Appends the open items in [begin, end) that are no worse than `last`, or tie with it in its word.
void Shortlists::collect(Index agent, Ranked last, Size begin, Size end, Array<Ranked>& out) const {
  auto select = [last, open = open_.words().data()]<int W>(const Value* row, Size first,
                                                           Size count) {
    const Value threshold = first <= last.item ? last.value - 1 : last.value;
    return pram::greater_mask<W, 0>(row, &threshold, count) & open[first / 64];
  };
  filter_row(values_, agent, begin, end, select, out);
}

void Shortlists::collect_listed(Index agent, Ranked last, Array<Ranked>& out) const {
  Value values[kBlock];
  for (Size from = 0; from < std::ssize(listed_open_); from += kBlock) {
    const Size count = std::min(kBlock, std::ssize(listed_open_) - from);
    values_.gather(agent, std::span(listed_open_).subspan(from, count), values);
    for (Size k = 0; k < count; ++k) {
      const Ranked entry{values[k], listed_open_[from + k]};
      if (!pram::ahead(last, entry)) out.push_back(entry);
    }
  }
}

}  // namespace fairpar
