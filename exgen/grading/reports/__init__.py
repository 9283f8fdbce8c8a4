"""The reports in which an LMS lists what was typed into its quiz: one module for each LMS, over `quiz`."""
