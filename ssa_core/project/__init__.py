"""What the user has chosen, as one immutable value, and everything that is derived from it."""
