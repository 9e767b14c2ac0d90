from .drivers import yearly_drivers as yearly_drivers
from .idealised import idealised_water as idealised_water
from .idealised import trout_scenarios as trout_scenarios
