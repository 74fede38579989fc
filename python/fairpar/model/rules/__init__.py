"""Rules over attributes: their forms, their text, and the sums that they bound."""
