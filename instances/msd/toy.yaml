# The one-day example TOY of Kletzander (2022). Three shifts cover it exactly.
problem: msd
version: 1
slot_minutes: 180
demand:
  - [1, 1, 4, 3, 5, 5, 2, 3]
shift_types:
  - {name: Early, earliest_start: "06:00", latest_start: "06:00", shortest: "6:00", longest: "12:00"}
  - {name: Late, earliest_start: "12:00", latest_start: "21:00", shortest: "6:00", longest: "12:00"}
weights: {shortage: 1, excess: 1, shifts: 180}
