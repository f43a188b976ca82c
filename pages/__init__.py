"""The pages. A regular package, so that no other module named `pages` on the path can hide it."""
