"""The programs that number a leaf and find its group. ``leaves`` chooses among them."""
