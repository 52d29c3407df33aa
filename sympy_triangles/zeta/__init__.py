"""The named numbers, P_n(x), the exact values that follow from them, and their checks."""
