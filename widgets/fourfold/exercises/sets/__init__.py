"""From the functions that authors write to the set of problems that one student works on."""
