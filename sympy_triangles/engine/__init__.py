"""Second layer: exact arithmetic. It reads rules and shapes, and knows nothing of the facade."""
