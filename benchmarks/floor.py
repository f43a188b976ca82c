"""The least that a click can cost in Streamlit: a bare page where a button redraws a 2,000-point line."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.button("Redraw")
st.plotly_chart(go.Figure(go.Scatter(y=np.random.default_rng().normal(size=2000).cumsum(), mode="lines")))
