"""The other explorers of each lesson: what a method does over all the data that it might meet."""
