% Forbidden pairs (2.16) and longer sequences (2.17).

set of int: SEQUENCE = index_set(forbidden_lengths);
array[SEQUENCE] of int: sequence_start =
  [1 + sum(earlier in 1..q - 1)(forbidden_lengths[earlier]) | q in SEQUENCE];

function set of int: banned_after(int: activity) = {
  forbidden_days[sequence_start[q] + 1]
  | q in SEQUENCE where forbidden_lengths[q] = 2 /\ forbidden_days[sequence_start[q]] = activity
};

constraint forall(a in ACTIVITY, b in banned_after(a), day in DAY)(
  clause([], [does(day, a), does(day + 1, b)])
);

constraint forall(q in SEQUENCE where forbidden_lengths[q] > 2, day in DAY)(
  clause([], [does(day + i, forbidden_days[sequence_start[q] + i]) | i in 0..forbidden_lengths[q] - 1])
);
