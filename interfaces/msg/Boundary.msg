# One region's coordinator to those of the neighbouring regions, after each round.

std_msgs/Header header  # The stamp of the statuses of that round.
int64 region            # The sender's region, counted from 0.
int64 step              # The step of those statuses.
string[] subsystems     # The sender's subsystems that feed other regions.
float64[] sizes         # How `flows` divides among `subsystems`.
float64[] flows         # Their planned outputs over the horizon.
