"""Adaptive timing: the rules that decide each second, and the duties that overrule them."""
