"""Entries and rows in exact arithmetic, each by the quickest route that is proved to apply."""
