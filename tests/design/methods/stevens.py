"""The ground of Stevens's (1998) worked trajectory."""

STEVENS = {
    "surface_m": [[0, 60], [7, 39], [19, 40], [26, 22], [38, 20], [46, 0], [89, 0]],
    "start_m": [0, 60],
    "start_velocity_m_s": [7, 2],
    "normal_restitution": [0.5, 0.5, 0.5, 0.6, 0.6, 0.4],
    "tangential_restitution": [0.8, 0.8, 0.8, 0.9, 0.9, 0.6],
    "rocks": 1,
    "scatter": 0,
}
IMPACTS_M = [[15.732, 39.728], [26.800, 21.867], [55.642, 0], [65.021, 0]]
