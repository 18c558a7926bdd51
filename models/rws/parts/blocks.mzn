% A block that starts on a day lasts long enough, and ends soon enough (2.5 to 2.8).

predicate bounded_blocks(array[int] of var bool: inside, int: shortest, int: longest) =
  forall(day in DAY, later in 1..shortest - 1)(
    clause([inside[wrap(day - 1, days)], inside[wrap(day + later, days)]], [inside[day]])
  )
  /\ forall(day in DAY where longest > 0)(
    clause(
      [inside[wrap(day - 1, days)]],
      [inside[day]] ++ [inside[wrap(day + later, days)] | later in shortest..longest]
    )
  );

constraint forall(a in ACTIVITY)(
  bounded_blocks(array1d(DAY, [does(day, a) | day in DAY]), block_min(a), block_max(a))
);
constraint bounded_blocks(array1d(DAY, [works(day) | day in DAY]), work_min, work_max);

% A block that fills the cycle never starts, so the rule above misses it. It never ends either.
constraint work_days < days \/ work_max = 0;
constraint forall(a in ACTIVITY)(sum(d in WEEKDAY)(need(a, d)) < days \/ block_max(a) = 0);
