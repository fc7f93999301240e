"""What an instructor does with the exercises: marking hand-ins, and printing papers and keys."""
