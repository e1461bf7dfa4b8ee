"""What users ask for, as functions that return results and print nothing."""
