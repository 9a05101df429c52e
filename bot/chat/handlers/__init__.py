"""One function for each command. They read, call a rule, and reply."""
