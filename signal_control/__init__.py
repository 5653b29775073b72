"""Traffic signals as a domain of the two layers."""
