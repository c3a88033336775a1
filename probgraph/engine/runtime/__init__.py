"""Where the work runs: compiled kernels, threads and a cluster."""
