"""A day in, a plan out."""
