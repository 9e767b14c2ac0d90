from .daily import read_forcing as read_forcing
from .points import extract_points as extract_points
from .synthetic.generator import synthetic_climate as synthetic_climate
