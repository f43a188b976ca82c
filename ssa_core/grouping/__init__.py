"""The Grouping value, and the strategies that propose one."""
