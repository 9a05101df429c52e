"""A member's message on its way to other members: its draft, its copies and its receipt."""
