"""Candidates for formulas of entries and terms. ``results.formulas`` compares them with
the terms.
"""
