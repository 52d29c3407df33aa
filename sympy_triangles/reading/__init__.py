"""From text and files to exact numbers."""
