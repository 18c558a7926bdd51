% Whenever a work block starts, the days that are left fit the blocks that are left (2.29 to 2.33).

predicate remainder_fits() = let {
  array[DAY] of var 0..off_days: off_so_far;
  array[DAY] of var 1..work_days: work_so_far;
  array[DAY] of var 1..max(1, blocks_high): blocks_so_far;
} in
  off_so_far[0] = 0 /\ work_so_far[0] = 1 /\ blocks_so_far[0] = 1
  /\ forall(day in 1..days - 1)(
    off_so_far[day] = off_so_far[day - 1] + (not works(day))
    /\ work_so_far[day] = work_so_far[day - 1] + works(day)
    /\ blocks_so_far[day] = blocks_so_far[day - 1] + (works(day) /\ not works(day - 1))
  )
  /\ forall(day in 0..days - 2)(
    works(day + 1) /\ not works(day) ->
      fits(off_days - off_so_far[day], blocks_so_far[day], off_min, off_max)
      /\ fits(work_days - work_so_far[day], blocks_so_far[day], work_min, work_max)
  );

predicate fits(var int: days_left, var int: blocks_done, int: shortest, int: longest) =
  (blocks_low - blocks_done) * shortest <= days_left
  /\ (longest = 0 \/ days_left <= (blocks_high - blocks_done) * longest);

constraint if has_work_and_rest then remainder_fits() else true endif;
