"""Real servers on loopback, for the tests of the larger set-up, the trials and the benchmarks."""
