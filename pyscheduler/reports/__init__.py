"""Results for people and for programs: the terminal and files, once for all families."""
