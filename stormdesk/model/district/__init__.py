"""What holds for the whole district: storm status, standing orders and Maydays."""
