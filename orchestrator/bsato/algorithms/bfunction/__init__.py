"""b-functions of polynomials: one file per route, and the planner that chooses among them."""
