"""From numbers to rules. Nothing here is proved."""
