#include "optimum/stock.hpp"

#include <algorithm>

namespace fairpar {
namespace {

constexpr auto is_higher_bid = [](const Stock::Bid& a, const Stock::Bid& b) {
  return a.price > b.price;
};

}  // namespace

Stock::Stock(std::span<const Supply> supplies, Size spare, std::vector<Value> prices)
    : prices_(std::move(prices)), spare_(spare) {
  Size total = 0;
  for (const Supply& supply : supplies) total += supply.copies;
  bids_.resize(total);
  Bid* next = bids_.data();
  for (const auto [copies, most_vacant] : supplies) {
    items_.push_back(
        {.bids = next, .unsold_price = 0, .unsold = copies, .most_vacant = most_vacant});
    next += copies;
  }
  reopen();
}

void Stock::reopen() {
  for (std::size_t j = 0; j < items_.size(); ++j) {
    Item& item = items_[j];
    item.unsold += std::exchange(item.held, 0) + std::exchange(item.vacant, 0);
    item.unsold_price = prices_[j];
  }
  vacancies_missing_ = spare_;
  under_floor_.clear();
}

void Stock::update_price(Index j) {
  const Item& item = items_[j];
  prices_[j] = std::min({item.least_bid(), item.unsold ? item.unsold_price : kMaxValue,
                         item.vacant ? floor_ : kMaxValue});
}

Index Stock::sell(Index j, Bid bid) {
  Item& item = items_[j];
  Index loser = kNone;
  if (item.unsold && item.unsold_price == prices_[j]) {
    --item.unsold;
  } else if (item.vacant && floor_ == prices_[j]) {
    --item.vacant;
    ++vacancies_missing_;
  } else {
    loser = item.bids[0].agent;
    std::pop_heap(item.bids, item.bids + item.held--, is_higher_bid);
  }
  item.bids[item.held++] = bid;
  std::push_heap(item.bids, item.bids + item.held, is_higher_bid);
  update_price(j);
  return loser;
}

Index Stock::resell(Index j, const Bid& beaten, Bid bid) {
  Item& item = items_[j];
  const Index loser = std::exchange(item.bids[&beaten - item.bids], bid).agent;
  std::make_heap(item.bids, item.bids + item.held, is_higher_bid);
  update_price(j);
  return loser;
}

Value Stock::price_to_vacate(const Item& item) const {
  if (item.vacant == item.most_vacant) return kMaxValue;
  return item.unsold ? item.unsold_price : item.least_bid();
}

// To just above the price at which enough copies can be had.
void Stock::raise_floor(Value step) {
  std::vector<Value> offers;
  for (const Item& item : items_) {
    const Size room = item.most_vacant - item.vacant, unsold = std::min<Size>(room, item.unsold);
    offers.insert(offers.end(), unsold, item.unsold_price);
    // The top of a heap holds low bids, though not just the lowest, so the floor may overshoot.
    for (Size k = 0; k < std::min<Size>(room - unsold, item.held); ++k) {
      offers.push_back(item.bids[k].price);
    }
  }
  const auto last = offers.begin() + vacancies_missing_ - 1;
  std::ranges::nth_element(offers, last);
  floor_ = std::max(floor_, *last + step);
  for (Index j = 0; j < std::ssize(items_); ++j) {
    if (items_[j].vacant) update_price(j);
    if (price_to_vacate(items_[j]) < floor_) under_floor_.push_back(j);
  }
}

void Stock::buy_vacancies(Value step, std::vector<Loss>& losses) {
  while (vacancies_missing_ > 0) {
    if (under_floor_.empty()) {
      raise_floor(step);
      // Copies far under the floor must go. Among the rest, an unsold one costs nobody a place.
      auto urgency = [&](Index j) {
        return std::pair(price_to_vacate(items_[j]) < floor_ - step, items_[j].unsold > 0);
      };
      std::ranges::stable_sort(under_floor_, {}, urgency);
    }
    const Index j = under_floor_.back();
    Item& item = items_[j];
    if (price_to_vacate(item) >= floor_) {
      under_floor_.pop_back();
      continue;
    }
    if (item.unsold) {
      --item.unsold;
    } else {
      losses.push_back({item.bids[0].agent, j});
      std::pop_heap(item.bids, item.bids + item.held--, is_higher_bid);
    }
    ++item.vacant;
    --vacancies_missing_;
    update_price(j);
  }
}

}  // namespace fairpar
