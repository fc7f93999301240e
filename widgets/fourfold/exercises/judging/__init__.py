"""Reading what a student gave, saying what was made of it, and recording it for the marker."""
