# A Command whose values go by name.

std_msgs/Header header  # The stamp of the measurement that this answers.
int64 step              # The step of the measurement that this answers.
string[] name           # The layout's `input`. In lockstep, none says that the measurement was dropped.
float64[] value         # One for each name.
