# Agent to coordinator, after each command, in a run that looks ahead.

std_msgs/Header header  # The stamp of the measurement at `step`.
string subsystem        # The id as the plant knows it, before it is made a ROS name.
int64 step              # The tick that the agent has just decided on.
float64[] values        # Its state, in the domain's own layout; empty if it knows nothing.
bool wants_advice
