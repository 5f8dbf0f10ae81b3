"""Layer 3, numerics: Markov chains, Poisson sums and knapsacks. Nothing here knows of spares."""
