"""The models and methods. Only workers import them."""
