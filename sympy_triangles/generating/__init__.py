"""From proved structure to candidates for generating functions, one family a file.

``results.derivation`` asks the families in turn, and lets through only what has been expanded and
compared with the triangle.
"""
