"""One module for each command of `ssa-lab`: `register` adds its parser and sets what to `run`."""
