# The adjustable numbers of one of an agent's rule bases.

string name
float64[] antecedents  # The parameters of the fuzzy sets.
float64[] consequents  # The parameters of the rules' outputs.
