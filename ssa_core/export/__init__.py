"""A project's results, to take away: report, tables, figures and script."""
