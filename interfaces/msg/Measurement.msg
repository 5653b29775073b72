# Bridge to agent, once a tick, whether or not a sample came through.

int64 NO_SAMPLE=-1

std_msgs/Header header  # The stamp is the plant's time at `step`.
string subsystem        # The id as the plant knows it, before it is made a ROS name.
int64 step              # The plant's ticks, counted from 0.
int64 sampled_step      # When `state` and `disturbance` were sensed, or NO_SAMPLE.
float64[] state
float64[] disturbance
float64[] actuator      # What the actuator did over the tick just ended; never late or lost.
