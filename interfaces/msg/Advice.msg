# Coordinator to agent, in answer to each outlook that wants it.

std_msgs/Header header     # The stamp of the outlook that this answers.
string subsystem           # The id as the plant knows it, before it is made a ROS name.
int64 step                 # The step of the outlook that this answers.
int64 until_step           # It lapses after this step, at a latency of one tick.
float64[] offsets          # To the consequents of the agent's rules, in the domain's own layout.
float64 trust              # How far the model has lately been right here; NaN if unknown.
float64[] forecast_errors  # The model's recent errors, in the domain's own layout.
