"""The answers that users get: by proof where there is one, and by a guess only if asked."""
