"""What the sets in `topics` share: stories, real studies, recurring questions and hand calculations."""
