"""What the columns of a table mean: name, category, importance and id."""
