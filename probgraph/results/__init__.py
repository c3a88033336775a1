"""What is answered: results, runs, sweeps, intervals and their records. No I/O."""
