"""Templates: from an author's file to fair variants with their keys."""
