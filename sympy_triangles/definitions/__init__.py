"""What the user wrote, one kind a file. Each gives its rows, and says what it proves."""
