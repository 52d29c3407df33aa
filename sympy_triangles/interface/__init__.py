"""Pictures, files and the command line."""
