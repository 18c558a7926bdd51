"""Batches of runs: what to run, where to run it, and what came of it."""
