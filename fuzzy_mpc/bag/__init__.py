"""rosbag2 files: writing a run's topics, and reading them back. Only `node` needs ROS."""
