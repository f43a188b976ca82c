"""The Learn page: `course` frames a lesson, and a lesson's `show(step)` returns its series as a project."""
