"""What the lessons of the Learn page compute. Nothing here is public."""
