"""Output files: copies of records as they were written, and exports."""
