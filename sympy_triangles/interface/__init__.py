"""Pictures and the command line."""
