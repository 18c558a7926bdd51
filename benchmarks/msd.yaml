# The public shift design instances of Musliu, Schaerf, Slany, Di Gaspero and others.
format: pyscheduler-suite
version: 1
data: msd
published_at: https://www.dbai.tuwien.ac.at/proj/Rota/benchmarks.html
time_limit: 60

groups:
  - {name: set1, files: set1, reference: reference.csv}
  - {name: set2, files: set2, reference: reference.csv}
  - {name: set3, files: set3, reference: reference.csv}
  - {name: set4, files: set4, reference: reference.csv}

  - name: average-length  # the fourth objective, weighted as in thesis 5.3.2
    files: [set3, set4]
    set: {average_length: weighted, weights.average_length: 1000}
    time_limit: 20

  - name: large
    generate:
      - {problem: msd, set: {slot_minutes: 5, shifts: 24}}
      - {problem: msd, set: {slot_minutes: 15, shifts: 24, days: 70}}
