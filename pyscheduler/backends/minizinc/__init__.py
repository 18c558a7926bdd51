"""MiniZinc with Chuffed and Gecode: one adapter, and two ways to start the program."""

LARGEST_NUMBER = 500_000_000
"""Chuffed's variables end here, and Gecode's not much later."""
