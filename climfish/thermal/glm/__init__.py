"""The General Lake Model, in place of the built-in one."""
