"""The paper's case study, run again and set beside its claims."""
