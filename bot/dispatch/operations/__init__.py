"""One function for each thing that a person does. It changes facts, and records its undoing."""
