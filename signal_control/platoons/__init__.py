"""Ring controllers that fall into step with their neighbours, without a common cycle."""
