"""What a document's devices send each other, and what is wrong with it."""
