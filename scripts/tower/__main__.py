"""Makes the sample projects: `python -m scripts.tower [FOLDER [PROGRAM]]`."""

import sys
from pathlib import Path

from scripts.tower.bill import add_bill
from scripts.tower.building import add_building
from scripts.tower.model import Model
from scripts.tower.programme import add_programme
from scripts.tower.progress import write_progress


def main(folder: str = "scenarios", program: str = "scripts/run") -> None:
    model = Model()
    building = add_building(model)
    add_bill(model, building, add_programme(model, building))
    model.write(f"{folder}/tower.ifc")
    write_progress(program, Path(folder))


if __name__ == "__main__":
    main(*sys.argv[1:])
