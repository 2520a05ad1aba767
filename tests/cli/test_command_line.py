"""Exit codes, messages and safe writing, whatever the command."""

import os
import resource
import shutil
import signal
import subprocess

import pytest


@pytest.fixture
def tower(scenarios, tmp_path):
    return shutil.copy(scenarios / "tower.ifc", tmp_path / "tower.ifc")


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "a command is needed"),
        (["shedule", "tower.ifc"], 'the nearest is "schedule"'),
        (["schedule"], "schedule needs FILE"),
        (["schedule", "tower.ifc", "other.ifc"], 'does not expect "other.ifc"'),
        (["schedule", "tower.ifc", "--keep-date"], "the nearest is --keep-dates"),
        (["schedule", "tower.ifc", "--start", "1/3/2027"], '--start: "1/3/2027" is not a date'),
        (["schedule", "tower.ifc", "--lag-calendar", "moon"], "is not one of predecessor|successor"),
        (["schedule", "tower.ifc", "--capacity", "Tower cran=2"], 'the nearest is "Tower crane"'),
        (["schedule", "tower.ifc", "--table", "taks", "-o", "out.ifc"], "this result has: project, tasks"),
        (["schedule", "tower.ifc", "-o", "out.pdf"], "the extension picks the format"),
        (["schedule", "tower.ifc", "-o", "./tower.ifc"], "give --in-place"),
        (["schedule", "tower.ifc", "-o", "out.ifc", "-o", "out.xer"], "XER"),
    ],
)
def test_a_wrong_command_line_is_explained_and_writes_nothing(ifcplan, tower, arguments, message):
    before = tower.read_bytes()
    assert message in ifcplan(*arguments, code=2).stderr
    assert names_in(tower.parent) == ["tower.ifc"]
    assert tower.read_bytes() == before


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "No such file"),
        (b"", "the file is empty"),
        (b"\x89PNG\0\0\0", "this is no IFC"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "XML Format"),
        (b"<html></html>", "neither Primavera P6's nor MS Project's"),
    ],
)
def test_what_is_no_project_is_named(ifcplan, tmp_path, content, message):
    if content is not None:
        (tmp_path / "my plan").write_bytes(content)
    error = ifcplan("schedule", "my plan", code=3).stderr
    assert error.startswith("ifcplan: my plan: ")
    assert message in error


def test_a_missed_finish_and_strict_warnings_give_exit_code_1(ifcplan, tower):
    finish = ifcplan.json("schedule", tower)["project"]["finish"]
    ifcplan("schedule", tower, "--finish-by", finish[:10])
    ifcplan("schedule", tower, "--finish-by", finish[:10] + "T12:00", code=1)
    assert "constraint is missed" in ifcplan("schedule", tower, "--start", "2028-01-10").stderr
    ifcplan("schedule", tower, "--start", "2028-01-10", "--strict", code=1)


def test_in_place_keeps_the_link_and_the_permissions(ifcplan, tower, tmp_path):
    ifcplan("schedule", tower, "-o", "expected.ifc")
    tower.chmod(0o640)
    (tmp_path / "link.ifc").symlink_to(tower)
    ifcplan("schedule", "link.ifc", "--in-place")
    assert (tmp_path / "link.ifc").is_symlink()
    assert tower.read_bytes() == (tmp_path / "expected.ifc").read_bytes()
    assert tower.stat().st_mode & 0o777 == 0o640


@pytest.mark.parametrize("extension", ["ifc", "ifczip", "xml", "json", "csv", "html", "xlsx"])
def test_a_full_disk_leaves_the_old_file_whole(ifcplan, tower, tmp_path, extension):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (4096, 4096))

    target = tmp_path / f"out.{extension}"
    target.write_text("old")
    done = ifcplan("schedule", tower, "-o", target.name, code=4, preexec_fn=limit_file_size)
    assert f"{target.name}: cannot be written" in done.stderr
    assert target.read_text() == "old"
    assert names_in(tmp_path) == [target.name, "tower.ifc"]


def test_a_kill_during_a_write_leaves_the_old_file_whole(ifcplan, tmp_path):
    rows = "".join(f"{number},Task {number},1d\n" for number in range(1, 20001))
    (tmp_path / "plan.csv").write_text("id,name,duration\n" + rows)
    folder = tmp_path / "out"
    folder.mkdir()
    (folder / "plan.json").write_text("old")
    process = subprocess.Popen([ifcplan.binary, "schedule", tmp_path / "plan.csv", "-o", folder / "plan.json"])

    def is_writing():
        try:
            return any(str(folder) in os.readlink(entry) for entry in os.scandir(f"/proc/{process.pid}/fd"))
        except OSError:
            return False

    while process.poll() is None and not is_writing():
        pass
    process.kill()
    killed = process.wait() == -signal.SIGKILL
    text = (folder / "plan.json").read_text()
    assert (killed and text == "old") or ('"Task 20000"' in text and text.rstrip().endswith("}"))


def test_a_missing_folder_is_named(ifcplan, tower):
    assert "missing/out.ifc: cannot be written" in ifcplan("schedule", tower, "-o", "missing/out.ifc", code=4).stderr


def test_a_read_only_folder_is_named(ifcplan, tower, tmp_path):
    folder = tmp_path / "locked"
    folder.mkdir(mode=0o555)
    without_root = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    command = [*without_root, ifcplan.binary, "schedule", tower, "-o", folder / "out.ifc"]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.stderr.startswith("setpriv"):
        pytest.skip("root's right to write anywhere cannot be dropped here")
    assert done.returncode == 4
    assert "out.ifc: cannot be written: Permission denied" in done.stderr


def test_a_closed_pipe_still_gets_the_files_written(ifcplan, tower, tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    command = [ifcplan.binary, "schedule", tower, "--json", "-o", tmp_path / "out.ifc"]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, text=True, check=False)
    os.close(writer)
    assert done.returncode == 4
    assert "standard output cannot be written: Broken pipe" in done.stderr
    assert (tmp_path / "out.ifc").read_text().rstrip().endswith("END-ISO-10303-21;")


def test_paths_locale_and_zone_change_nothing(ifcplan, tower, tmp_path):
    expected = ifcplan("cost", tower, "--json", env={"TZ": "UTC", "LC_ALL": "C"}).stdout
    folder = tmp_path / "chantier d'été №2"
    folder.mkdir()
    shutil.copy(tower, folder / "tour à bâtir.ifc")
    env = {"TZ": "Pacific/Chatham", "LC_ALL": "de_DE.UTF-8"}
    ifcplan("cost", folder / "tour à bâtir.ifc", "-o", folder / "résultat final.json", env=env)
    assert (folder / "résultat final.json").read_text() == expected


def test_a_project_can_come_through_a_pipe(ifcplan, tower):
    assert ifcplan.tasks("schedule", "/dev/stdin", input=tower.read_text()) == ifcplan.tasks("schedule", tower)
