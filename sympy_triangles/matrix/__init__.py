"""First layer: the rule that a user wrote, and the shapes proved about it.

Inside the package ``r`` and ``s`` are the matrix's row and column counted from 0, and ``n`` is
the step, counted from 1.
"""
