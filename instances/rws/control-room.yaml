# Eleven operators on twelve-hour shifts, with free weekends spread as evenly as possible.
problem: rws
version: 1
employees: 11
shifts:
  - {name: Day, start: "07:00", end: "19:00", demand: [3, 3, 3, 3, 3, 3, 3], block: {min: 2, max: 4}}
  - {name: Night, start: "19:00", end: "07:00", demand: [2, 2, 2, 2, 2, 2, 2], block: {min: 2, max: 3}}
work_block: {min: 2, max: 4}
off_block: {min: 2, max: 5}
forbidden:
  - Night Day
  - Night - - Night
objective: weekend-spread
