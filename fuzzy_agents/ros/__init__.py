"""The ROS 2 plumbing that all nodes share. `names` and `network` work without ROS."""
