% There are as many work blocks as blocks of days off, and their number is bounded (2.21 to 2.28).

function int: fewest_blocks(int: total, int: longest) =
  if longest = 0 then 1 else (total + longest - 1) div longest endif;

int: blocks_low = max(fewest_blocks(work_days, work_max), fewest_blocks(off_days, off_max));
int: blocks_high = min(work_days div work_min, off_days div off_min);

constraint if not has_work_and_rest then true
  elseif blocks_low > blocks_high then false
  else
    % The thesis's cardinality constraint on the changes, stated on their Booleans.
    sum(day in DAY)(works(day) /\ not works(day - 1)) in blocks_low..blocks_high
    /\ sum(day in DAY)(works(day - 1) /\ not works(day)) in blocks_low..blocks_high
  endif;
