"""What keeps an agent going in a live process, free of ROS."""
