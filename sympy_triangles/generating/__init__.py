"""From proved structure to generating functions, one family a file.

``derivation`` asks the families in turn, and lets through only what has been expanded and
compared with the triangle.
"""
