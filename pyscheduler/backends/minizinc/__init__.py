"""MiniZinc with Chuffed and Gecode: one adapter, and two ways to start the program."""
