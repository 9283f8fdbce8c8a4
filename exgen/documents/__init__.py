"""Sheets and pages. Every word that a student reads lives in layouts/, ready for translation."""
