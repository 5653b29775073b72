# Coordinator to agent, in answer to each status.

uint8 IDLE=0     # No retuning was asked for.
uint8 RETUNED=1
uint8 KEPT=2     # No parameters with a predicted gain were found.
uint8 FAILED=3   # A solve failed; the agent stays as it was.

std_msgs/Header header       # The stamp of the status that this answers.
string subsystem             # The id as the plant knows it, before it is made a ROS name.
int64 step                   # The step of the status that this answers.
uint8 outcome                # One of the constants above.
string detail                # The outcome in words.
float64 optimal_cost         # phi_s, the subsystem's cost in the MPC's optimum; NaN without one.
int64 horizon                # The number of control periods that `optimal_cost` covers.
RuleParameters[] rule_bases  # The new parameters.
float64[] context            # Further figures from the domain's own part of the top layer.
float64 coordination_s       # Wall-clock time of the whole round.
string changed_settings      # JSON: the settings that differ from the run's. Sent when they are new.
