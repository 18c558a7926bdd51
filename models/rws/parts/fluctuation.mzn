% Blocks that must start on one day and others that must end soon after it overlap (2.20).
% This reads the data alone, so it fails while the model is compiled.

constraint forall(
  s in SHIFT where shift_max[s] > 0,
  first in WEEKDAY,
  span in shift_max[s] + 1..2 * shift_min[s] - 1,
  shared in span - shift_min[s]..shift_min[s] - 1
)(
  need(s, first + shared)
    >= need(s, first) - need(s, first - 1) + need(s, first + span - 1) - need(s, first + span)
);
