# A plant that runs day and night: 18 crews, three shifts, and as many free weekends as possible.
problem: rws
version: 1

# The rotation has a week for each crew. Every Monday, each crew moves on to the next week.
employees: 18

shifts:
  - name: D
    start: "06:00"
    end: "14:00"
    demand: [5, 5, 5, 5, 5, 4, 3]  # crews on Monday to Sunday, exactly
    block: {min: 2, max: 6}        # days in a row on this shift
  - name: A
    start: "14:00"
    end: "22:00"
    demand: [5, 5, 5, 5, 4, 3, 3]
    block: {min: 2, max: 5}
  - name: N
    start: "22:00"
    end: "06:00"
    demand: [3, 3, 3, 3, 3, 3, 3]
    block: {min: 2, max: 4}

work_block: {min: 4, max: 6}  # days in a row at work
off_block: {min: 1, max: 4}   # days off in a row

# Sequences that leave too little rest. "-" is one day off.
forbidden:
  - N D
  - N A
  - A D
  - N - D
  - N - A

# none, free-weekends, long-weekends, weekends-then-long, weekend-gap or weekend-spread
objective: free-weekends
