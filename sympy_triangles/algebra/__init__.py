"""Rings, series, radicals, antiderivatives and equations. Nothing here knows a triangle."""
