"""A course as a value that is loaded from a folder: ours, or a lecturer's."""
