# Agent to bridge, in answer to each measurement.

std_msgs/Header header  # The stamp of the measurement that this answers.
string subsystem        # The id as the plant knows it, before it is made a ROS name.
int64 step              # The step of the measurement that this answers.
float64[] input         # The control input. For a traffic signal, the index of a stage.
float64 decision_s      # Wall-clock time that the decision took.
bool with_status        # A status was sent for this step too. ROS keeps no order across topics.
