% The cycle starts with a work block (2.3, 2.4), if it has any that start.
constraint if has_work_and_rest then works(0) /\ not works(-1) else offset = 0 endif;

% Where the demand rises, some work block starts (2.18).
set of int: RISING = {d | d in WEEKDAY where at_work(d) > at_work(d - 1)};
constraint if card(RISING) > 0 then offset = min(RISING) else true endif;

% With constant demand, only weekends tell the days apart (2.19).
bool: days_are_alike = forall(s in SHIFT, d in WEEKDAY)(need(s, d) = need(s, d + 1));

% Thesis 2.4.1.
ann: plan_search = seq_search([
  int_search([offset], input_order, indomain_min),
  int_search(plan, smallest, indomain_min)
]);
