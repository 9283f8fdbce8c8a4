"""Help for authors: a template to start from, a stress test, a gallery, and schemas for their editor."""
