"""What every layer uses: checks on arguments, limits, errors, progress and text."""
