"""Third layer: from shapes to closed forms, and from terms back to shapes.

Each family of matrices has a module that proposes formulas. ``derivation`` asks them in turn, and
lets through only what ``comparison`` has expanded and compared with the triangle.
"""
