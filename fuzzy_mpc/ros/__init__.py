"""A run as a ROS 2 graph: its processes, their nodes, and who watches them."""
