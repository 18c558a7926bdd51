"""The exact models. Only workers import them."""
