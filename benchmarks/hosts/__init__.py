"""A deployment on network namespaces, with faults on the links between them."""
