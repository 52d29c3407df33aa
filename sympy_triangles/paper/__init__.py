"""The paper's statements as checks that can be run."""
