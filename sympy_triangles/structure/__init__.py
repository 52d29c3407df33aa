"""What can be proved about a definition, and the prover that reads a matrix.

Inside the package ``r`` and ``s`` are the matrix's row and column counted from 0, and ``n`` is
the step, counted from 1.
"""
