% Excess and shortage from `workforce` (3.7, 3.8), and the search that keeps both small (3.20).

array[SLOT] of var 0..max(most_cover): workforce;
constraint forall(i in SLOT)(workforce[i] in least_cover[i]..most_cover[i]);

array[SLOT] of var int: excess = [max(workforce[i] - demand[i], 0) | i in SLOT];
array[SLOT] of var int: shortage = [max(demand[i] - workforce[i], 0) | i in SLOT];
array[SLOT] of var int: distance = [abs(workforce[i] - demand[i]) | i in SLOT];
var int: cover_cost = excess_cost * sum(excess) + shortage_cost * sum(shortage);

solve :: seq_search([int_search(distance, first_fail, indomain_min), most_workers_first])
  minimize objective;
