"""Equilibria, Jacobians, stability, cycles, Lyapunov functions and trajectories."""
