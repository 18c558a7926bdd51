"""Runs engines side by side in their own processes, and checks what they claim."""
