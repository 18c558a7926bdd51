# The four-week example of Kletzander (2022), small enough to check by eye.
problem: rws
version: 1
employees: 4
shifts:
  - {name: D, start: "06:00", end: "14:00", demand: [1, 1, 1, 1, 1, 1, 1], block: {min: 2, max: 5}}
  - {name: A, start: "14:00", end: "22:00", demand: [1, 1, 1, 1, 1, 1, 0], block: {min: 2, max: 4}}
  - {name: N, start: "22:00", end: "06:00", demand: [1, 1, 1, 1, 1, 1, 1], block: {min: 2, max: 3}}
work_block: {min: 5, max: 7}
off_block: {min: 2, max: 4}
forbidden: [A D, N D, N A]
