# Agent to bridge, in answer to each measurement.

std_msgs/Header header  # The stamp of the measurement that this answers.
string subsystem        # The id as the plant knows it, before it is made a ROS name.
int64 step              # The step of the measurement that this answers.
float64[] input         # The control input. For a signal, a stage, or -1 for its own program.
float64 decision_s      # Wall-clock time that the decision took.
bool with_status        # A status is sent for this step too. ROS keeps no order across topics.

# What the agent had heard, so that a replay can reproduce a run that was free of lockstep.
int64 sequence -1       # Measurements decided on before this one, since the agent last began anew.
int64 tuning_step -1    # The step of the newest tuning that it had accepted, or -1.
string changed_settings # JSON: its settings that differ from the run's. Sent when they are new.
int64 advice_step -1    # The step of the advice that was in force, or -1.
