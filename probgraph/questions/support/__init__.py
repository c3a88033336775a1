"""Which values lose their support: the paper's methods, and the whole cascade."""
