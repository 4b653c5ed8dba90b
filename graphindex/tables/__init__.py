"""Records as the rows of a table: their own columns, the columns that we add, and the writers."""
