"""What a notebook does not record, and so must be inferred from its code and its prose."""
