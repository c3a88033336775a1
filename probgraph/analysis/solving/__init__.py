"""Is a solution left? Verdicts, fatal sets and protection."""
