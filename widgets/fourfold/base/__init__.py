"""What every other package builds on: checked counts, and the notes and errors that code acts on."""
