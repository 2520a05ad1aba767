"""Makes the sample projects: `python -m scripts.tower [FOLDER]`."""

import sys

from scripts.tower.bill import add_bill
from scripts.tower.building import add_building
from scripts.tower.model import Model
from scripts.tower.programme import add_programme


def main(folder: str = "scenarios") -> None:
    model = Model()
    building = add_building(model)
    add_bill(model, building, add_programme(model, building))
    model.write(f"{folder}/tower.ifc")


if __name__ == "__main__":
    main(*sys.argv[1:])
