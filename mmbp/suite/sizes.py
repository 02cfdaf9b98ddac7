"""The 27 sizes and the eight values of k, in the order of the paper."""

from typing import NamedTuple


class Size(NamedTuple):
    n: int
    m: int


SUITE_SEED = 1
SUITE_DIMENSION = 20
PAPER_KS = (1, 2, 3, 4, 5, 10, 15, 20)

SIZES = {
    "010_015": Size(10, 15),
    "010_025": Size(10, 25),
    "010_040": Size(10, 40),
    "020_030": Size(20, 30),
    "020_070": Size(20, 70),
    "020_150": Size(20, 150),
    "030_050": Size(30, 50),
    "030_150": Size(30, 150),
    "030_400": Size(30, 400),
    "050_080": Size(50, 80),
    "050_300": Size(50, 300),
    "050_1000": Size(50, 1000),
    "100_150": Size(100, 150),
    "100_500": Size(100, 500),
    "100_3000": Size(100, 3000),
    "300_500": Size(300, 500),
    "300_2k": Size(300, 2000),
    "300_10k": Size(300, 10000),
    "300_30k": Size(300, 30000),
    "500_1k": Size(500, 1000),
    "500_3k": Size(500, 3000),
    "500_10k": Size(500, 10000),
    "500_60k": Size(500, 60000),
    "1k_1.5k": Size(1000, 1500),
    "1k_10k": Size(1000, 10000),
    "1k_100k": Size(1000, 100000),
    "1k_350k": Size(1000, 350000),
}
