"""A place in which tests can install plugins, as their authors would."""

import json
import os
import shlex
import subprocess
import sysconfig
import venv


class Environment:
    """A new virtual environment. It shares this one's packages, to save time."""

    def __init__(self, folder):
        self.work = folder / "work"
        self.work.mkdir()
        home = folder / "venv"
        venv.create(home, symlinks=True)
        (packages,) = home.glob("lib/python*/site-packages")
        sharing = f"import site; site.addsitedir({sysconfig.get_path('purelib')!r})\n"
        (packages / "zz-shared.pth").write_text(sharing)
        for program in ("framework", "pip", "pytest"):
            script, python = home / "bin" / program, shlex.quote(str(home / "bin/python"))
            script.write_text(f'#!/bin/sh\nexec {python} -P -m {program} "$@"\n')
            script.chmod(0o755)
        self._variables = os.environ | {
            "PATH": f"{home / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "FRAMEWORK_BUNDLED_ONLY": "0",
            "PIP_NO_INDEX": "1",
            "PIP_NO_BUILD_ISOLATION": "0",  # pip reads this one backwards
        }

    def run(self, script, status=0):
        done = subprocess.run(
            ["bash", "-ec", script],
            cwd=self.work,
            env=self._variables,
            capture_output=True,
            encoding="utf-8",
            timeout=1500,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def result_of(self, config):
        self.run(f"framework run {config} --out out")
        return json.loads((self.work / "out/result.json").read_text())
