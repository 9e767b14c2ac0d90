from .calibration.fit import calibrate as calibrate
from .calibration.observations import read_observations as read_observations
from .calibration.scores import Calibration as Calibration
from .model import lake_temperature as lake_temperature
from .parameters import Parameters as Parameters
