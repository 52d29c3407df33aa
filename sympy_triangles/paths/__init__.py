"""Motzkin paths, permutations and Calabi's polytope. Nothing here uses a triangle."""
