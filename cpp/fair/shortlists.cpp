#include "fair/shortlists.hpp"

#include <bit>

#include "pram/random.hpp"
#include "pram/simd.hpp"

namespace fairpar {
namespace {

using pram::Ranked;

constexpr Size kSampleRank = 32;  // the threshold is this far down a sample
constexpr Size kSampleRun = 8;    // neighbours that are sampled together: one cache line
constexpr Size kFewOpen = 16;     // with under 1 / 16 of the items open, gathering beats a pass
constexpr Ranked kEverything{1, std::numeric_limits<Index>::max()};

}  // namespace

Shortlists::Shortlists(const Values& values, std::span<const Index> order, Size picks)
    : values_(values),
      order_(order),
      place_(values.n_agents),
      lists_(values.n_agents),
      open_(ceil_div(values.n_items, 64), ~std::uint64_t{0}),
      n_open_(values.n_items),
      full_length_(std::max<Size>(256, values.n_items / 8)) {
  first_length_ = std::min(full_length_, 4 * picks + 48);
  for (Size k = 0; k < std::ssize(order); ++k) place_[order[k]] = k;
  if (n_open_ % 64 != 0) open_.back() >>= 64 - n_open_ % 64;
}

void Shortlists::refill(Index dry_agent) {
  // Agents further off than there are open items may never get a turn.
  std::vector<Index> batch;
  const Size n = std::ssize(order_);
  for (Size k = 0; k < std::min(n, std::max<Size>(64, n_open_)); ++k) {
    const Index agent = order_[(place_[dry_agent] + k) % n];
    const List& list = lists_[agent];
    if (!list.final && 2 * list.next >= std::ssize(list.items)) batch.push_back(agent);
  }
  if (!values_.sparse() && n_open_ * kFewOpen < values_.n_items &&
      n_open_ != std::ssize(open_items_)) {
    open_items_.clear();
    for (Size w = 0; w < std::ssize(open_); ++w) {
      for (auto bits = open_[w]; bits; bits &= bits - 1) {
        open_items_.push_back(w * 64 + std::countr_zero(bits));
      }
    }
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
  const Size m = values_.n_items, length = list.items.empty() ? first_length_ : full_length_;
  Window window{{kMaxValue, kNone}, kEverything};
  if (list.last_offer != kNone)
    window.offered = {values_.at(agent, list.last_offer), list.last_offer};
  if (!values_.sparse() && n_open_ > length + length / 2) {
    window.last = sample_threshold(agent, window.offered, length);
  }

  Array<Ranked>& found = scratch.found;
  found.clear();
  if (values_.sparse()) {
    values_.for_each_valued(agent, [&](Index item, Value value) {
      if (is_open(item)) found.push_back({value, item});
    });
  } else if (!open_items_.empty()) {
    collect_listed(agent, window, found);
  } else if (pram::team_size(m) == 1) {
    collect(agent, window, 0, m, found);
  } else {
    std::vector<Array<Ranked>> parts(ceil_div(m, pram::kGrain));
    pram::parallel_blocks(m, [&](Size begin, Size end) {
      collect(agent, window, begin, end, parts[begin / pram::kGrain]);
    });
    for (const auto& part : parts) found.insert(found.end(), part.begin(), part.end());
  }
  pram::sort_falling(found, scratch.spare);

  list.items.clear();
  list.items.resize(found.size());
  for (std::size_t k = 0; k < found.size(); ++k) list.items[k] = found[k].item;
  list.next = 0;
  list.final = !pram::ahead(window.last, kEverything);
}

// An item that about `length` open ones are ahead of. A poor sample costs time, never the result.
Ranked Shortlists::sample_threshold(Index agent, Ranked offered, Size length) const {
  const bool listed = !open_items_.empty();
  const Size candidates = listed ? std::ssize(open_items_) : values_.n_items;
  const Size rank = std::min(kSampleRank, length / 6), stride = kSampleRun * length / rank;
  Ranked best[kSampleRank];  // a heap, with the worst on top
  Size kept = 0;
  Index items[kBlock];
  Value values[kBlock];
  for (Size from = 0; from < candidates;) {
    Size count = 0;
    for (; from < candidates && count + kSampleRun <= kBlock; from += stride) {
      const Size start = from + pram::random_below(agent, from, stride - kSampleRun + 1);
      for (Size k = start; k < std::min(candidates, start + kSampleRun); ++k) {
        items[count] = listed ? open_items_[k] : k;
        count += is_open(items[count]);
      }
    }
    values_.gather(agent, {items, items + count}, values);
    for (Size k = 0; k < count; ++k) {
      const Ranked entry{values[k], items[k]};
      if ((kept == rank && entry.value <= best[0].value) || !pram::ahead(offered, entry)) continue;
      if (kept == rank) std::pop_heap(best, best + kept--, pram::ahead);
      best[kept++] = entry;
      std::push_heap(best, best + kept, pram::ahead);
    }
  }
  return kept == rank && best[0].value > 0 ? best[0] : kEverything;
}

// Appends the open items of the window in [begin, end), in rising order. `begin` starts a word.
void Shortlists::collect(Index agent, Window window, Size begin, Size end,
                         Array<Ranked>& out) const {
  alignas(64) Value buffer[kBlock];
  pram::Pacer pacer;
  for (Size from = begin; from < end; from += kBlock) {
    const Size count = std::min(kBlock, end - from), size = std::ssize(out);
    const Value* row = values_.block(agent, from, from + count, buffer);
    out.resize(size + count);
    const Ranked* filled =
        pram::vectorized([=, open = &open_[from / 64], to = &out[size]]() mutable {
          for (Size base = 0; base < count; base += 64) {
            const Value least = window.last.value + (from + base > window.last.item);
            std::uint64_t above = 0;
            if (base + 64 <= count) {
              for (std::uint64_t k = 0; k < 64; ++k)
                above |= std::uint64_t{row[base + k] >= least} << k;
            } else {
              for (Size k = base; k < count; ++k)
                above |= std::uint64_t{row[k] >= least} << (k - base);
            }
            for (auto bits = above & open[base / 64]; bits; bits &= bits - 1) {
              const Size k = base + std::countr_zero(bits);
              *to = {row[k], static_cast<Index>(from + k)};
              to += pram::ahead(window.offered, *to);
            }
          }
          return to;
        });
    out.resize(filled - out.data());
    pacer.add(count);
  }
}

void Shortlists::collect_listed(Index agent, Window window, Array<Ranked>& out) const {
  Value values[kBlock];
  for (Size from = 0; from < std::ssize(open_items_); from += kBlock) {
    const Size count = std::min(kBlock, std::ssize(open_items_) - from);
    values_.gather(agent, std::span(open_items_).subspan(from, count), values);
    for (Size k = 0; k < count; ++k) {
      const Ranked entry{values[k], open_items_[from + k]};
      if (!pram::ahead(window.last, entry) && pram::ahead(window.offered, entry)) {
        out.push_back(entry);
      }
    }
  }
}

}  // namespace fairpar
