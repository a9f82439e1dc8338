"""The paper's extended formulation as sparse rows, and its duals. No solver is imported here."""
