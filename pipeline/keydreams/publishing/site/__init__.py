"""Private. A release with a console that queries it in the browser."""
