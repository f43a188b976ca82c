"""Forecasting models. Each has `fit(series)`, whose result has `forecast(horizon)`."""
