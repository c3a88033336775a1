"""What each bundle of reserves is worth, judged on the same outcomes."""
