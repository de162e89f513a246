"""EPQ.TAU and EPQ.COST as named LAMBDA functions, for Excel with nothing installed."""
