"""Counts how many of 1,000 seeded random lists ``guess`` accepts."""

import random

from sympy.abc import z

from sympy_triangles import NoClosedFormError, guess

LARGEST = 1, 1, 1, 2, 9, 100
"""Half of the lists hold only 0 and 1, which agree with a rule most easily."""


def main():
    chance, accepted = random.Random(13), 0
    for count in range(1000):
        largest = LARGEST[count % len(LARGEST)]
        terms = [chance.randint(0, largest) for _ in range(chance.randint(6, 24))]
        try:
            print(terms, guess(terms, z).method)
        except NoClosedFormError:
            continue
        accepted += 1
    print(f"{accepted} of 1000 accepted")


if __name__ == "__main__":
    main()
