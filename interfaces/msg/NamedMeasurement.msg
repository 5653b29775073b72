# A Measurement whose values go by name, so that their order cannot matter.
# The agent picks those of its layout, and ignores the rest.

int64 NO_SAMPLE=-1

std_msgs/Header header   # The stamp is the plant's time at `step`.
int64 step               # The plant's ticks, counted from 0.
int64 sampled_step       # When `value` was sensed, or NO_SAMPLE.
string[] name            # Every entry of the layout's `state` and `disturbance`.
float64[] value          # One for each name.
string[] actuator_name   # Every entry of the layout's `actuator`, or none.
float64[] actuator_value # What the actuator did over the tick just ended.
