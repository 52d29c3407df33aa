"""Candidates for formulas of entries and terms, which ``results.formulas`` then checks."""
